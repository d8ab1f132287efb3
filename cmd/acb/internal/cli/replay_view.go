package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/aicodebattle/acb/internal/author/viewer"
	"github.com/aicodebattle/acb/internal/shared/httpserve"
)

func replayViewCommand() *cobra.Command {
	var addr string
	var noOpen bool
	cmd := &cobra.Command{
		Use:     "view FILE",
		Short:   "Open the viewer on a local replay",
		Example: "  acb replay view match.json.gz",
		Args:    exactly(1, "one FILE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			r, data, err := readReplay(args[0], cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			if err := r.Verify(); err != nil {
				fmt.Fprintf(cmd.ErrOrStderr(), "warning: %s does not verify, so it may not show as it was played: %v\n", args[0], err)
			}
			listener, err := httpserve.Listen(addr)
			if err != nil {
				return err
			}
			defer listener.Close()
			if !httpserve.IsLoopback(listener) {
				return usagef("the viewer serves only this machine: give --addr a loopback address, such as 127.0.0.1:8788")
			}
			page := httpserve.URL(listener) + viewer.Page
			fmt.Fprintln(cmd.OutOrStdout(), page)
			fmt.Fprintln(cmd.ErrOrStderr(), "Open that address to watch. Press Ctrl-C to stop.")
			if !noOpen && isTerminal(cmd.OutOrStdout()) {
				viewer.OpenBrowser(page)
			}
			return httpserve.Run(cmd.Context(), listener, viewer.Handler(data))
		},
	}
	cmd.Flags().StringVar(&addr, "addr", "127.0.0.1:0", "the loopback address to listen on; port 0 chooses a free port")
	cmd.Flags().BoolVar(&noOpen, "no-open", false, "print the address, and do not open a browser")
	return cmd
}
