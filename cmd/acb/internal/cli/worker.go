package cli

import (
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/aicodebattle/acb/bots/roster"
	"github.com/aicodebattle/acb/internal/operator/worker"
	"github.com/aicodebattle/acb/internal/shared/httpserve"
)

func workerCommand() *cobra.Command {
	var arena arenaFlag
	var logs logFlags
	w := worker.Worker{House: roster.New()}
	cmd := &cobra.Command{
		Use:   "worker",
		Short: "Play an arena's matches on this machine",
		Long: `Plays leased matches until it is stopped, and then returns the unfinished ones to the arena.
Its key is $ACB_WORKER_KEY, from "acb admin worker add".
A worker receives bots' secrets, so run it only on your own machines.`,
		Example: "  ACB_WORKER_KEY=… acb worker --arena https://arena.example.com --slots 50",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			w.Arena, err = arena.url()
			if err != nil {
				return err
			}
			w.Key = strings.TrimSpace(os.Getenv("ACB_WORKER_KEY"))
			w.Log = logs.logger(cmd)
			switch {
			case w.Arena.Scheme != "https" && !httpserve.IsLoopbackName(w.Arena.Hostname()):
				return usagef("jobs hold bots' secrets, so --arena must be HTTPS or on loopback")
			case w.Key == "":
				return usagef("set $ACB_WORKER_KEY to a key from: acb admin worker add NAME")
			case w.Slots < 1 || w.Slots > 1000:
				return usagef("--slots must be from 1 to 1000")
			}
			w.Log.Info("working", "arena", w.Arena.Redacted(), "slots", w.Slots)
			return w.Run(cmd.Context())
		},
	}
	arena.register(cmd)
	logs.register(cmd)
	logs.registerVerbose(cmd)
	cmd.Flags().IntVar(&w.Slots, "slots", 20, "how many matches to play at the same time")
	return cmd
}
