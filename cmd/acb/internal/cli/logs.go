package cli

import (
	"log/slog"

	"github.com/spf13/cobra"
)

// logFlags are the flags of the commands that run unattended.
type logFlags struct{ json, verbose bool }

func (f *logFlags) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.json, "log-json", false, "log one JSON object per line, instead of key=value pairs")
}

// registerVerbose is only for the commands that play the ladder's matches, because no others write debug logs.
func (f *logFlags) registerVerbose(cmd *cobra.Command) {
	cmd.Flags().BoolVarP(&f.verbose, "verbose", "v", false, "also log the start of each match, and each chunk that is played")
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
