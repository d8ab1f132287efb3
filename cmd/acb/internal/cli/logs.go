package cli

import (
	"log/slog"

	"github.com/spf13/cobra"
)

// logFlags are those of the commands that run unattended.
type logFlags struct{ json, verbose bool }

func (f *logFlags) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.json, "log-json", false, "log a JSON object a line, in place of key=value")
}

// registerVerbose is for the commands that play the ladder's matches, as no other has more to say.
func (f *logFlags) registerVerbose(cmd *cobra.Command) {
	cmd.Flags().BoolVarP(&f.verbose, "verbose", "v", false, "also log each start and each chunk")
}

func (f *logFlags) logger(cmd *cobra.Command) *slog.Logger {
	options := &slog.HandlerOptions{}
	if f.verbose {
		options.Level = slog.LevelDebug
	}
	if f.json {
		return slog.New(slog.NewJSONHandler(cmd.ErrOrStderr(), options))
	}
	return slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), options))
}
