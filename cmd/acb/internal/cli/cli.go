// Package cli is acb's commands: their flags, their wiring and what they print.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/aicodebattle/acb/engine"
)

func commands() []*cobra.Command {
	return []*cobra.Command{
		serveCommand(),
		playCommand(),
		duelCommand(),
		leagueCommand(),
		checkCommand(),
		newCommand(),
		botCommand(),
		hostCommand(),
		replayCommand(),
		registerCommand(), verifyCommand(), statusCommand(), updateCommand(), rotateCommand(), challengeCommand(),
		workerCommand(),
		evolveCommand(),
		adminCommand(),
		cloudCommand(),
		mapCommand(),
		completionCommand(), versionCommand(),
	}
}

// Run runs one command line, and returns its exit code: 1 if the work failed, 2 for bad usage.
func Run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := group("acb", "AI Code Battle: an arena for bots, and the tools to write them",
		"  acb serve\n  acb play swarm gatherer --out match.json.gz", commands()...)
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetArgs(append([]string{}, args...))
	root.SetOut(stdout)
	root.SetErr(&lockedWriter{to: stderr})
	root.SetFlagErrorFunc(explainFlag)
	addVersionFlag(root)
	var started bool
	var refusal error
	refuseHelpForUnknown(root, &refusal)
	eachCommand(root, func(cmd *cobra.Command) {
		markStart(cmd, &started)
		cmd.InitDefaultHelpFlag() // Else "acb --help play" would take play for the flag's value.
		cmd.LocalFlags().VisitAll(readAsDecimal)
		addCompletions(cmd)
	})

	cmd, err := root.ExecuteContextC(ctx)
	var usage usageError
	switch err = cmp.Or(err, refusal); {
	case err == nil:
		return 0
	case errors.Is(err, errReported):
	case !started || errors.As(err, &usage) || errors.As(err, new(engine.OptionError)):
		fmt.Fprintf(stderr, "acb: %v\nRun '%s --help' for its usage.\n", err, cmd.CommandPath())
		return 2
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, "acb: interrupted")
	default:
		fmt.Fprintln(stderr, "acb:", err)
	}
	return 1
}

// eachCommand visits a command and all below it.
func eachCommand(cmd *cobra.Command, visit func(*cobra.Command)) {
	visit(cmd)
	for _, child := range cmd.Commands() {
		eachCommand(child, visit)
	}
}

// markStart tells a command's own errors from cobra's, which are all about usage.
func markStart(cmd *cobra.Command, started *bool) {
	if run := cmd.RunE; run != nil {
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			*started = true
			return run(cmd, args)
		}
	}
}

// errReported makes a command exit with 1 after it has printed its own verdict.
var errReported = errors.New("already reported")

// group is a command that only holds others.
func group(name, short, example string, children ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{
		Use: name, Short: short, Example: example, Args: cobra.ArbitraryArgs, SuggestionsMinimumDistance: 2,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return usagef("name a command\n\n%s", strings.TrimSpace(cmd.UsageString()))
			}
			return checkLeftOver(cmd, args)
		},
	}
	cmd.AddCommand(children...)
	return cmd
}
