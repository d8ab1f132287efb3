package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/aicodebattle/acb/internal/author/checkup"
)

func checkCommand() *cobra.Command {
	var f botFlags
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "check BOT",
		Short: "Test a bot against the protocol, and say how to fix each error",
		Long:  "Tests a bot against the protocol, and says how to fix each error. Exits with 1 if it finds an error.\n\n" + botHelp(),
		Example: `  acb check http://127.0.0.1:8080
  acb check "exec:python3 bot.py" --json`,
		Args: exactly(1, "one BOT"),
		RunE: func(cmd *cobra.Command, args []string) error {
			plan, err := f.plan(cmd, args)
			if err != nil {
				return err
			}
			report, err := checkup.Run(cmd.Context(), plan.Game, plan.Bots[0], plan.Timeout)
			if err != nil {
				return err
			}
			if asJSON {
				err = printJSON(cmd, report)
			} else {
				printCheckup(cmd.OutOrStdout(), report)
			}
			if err == nil && !report.OK {
				return errReported
			}
			return err
		},
	}
	f.register(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the findings as JSON")
	return cmd
}

func printCheckup(w io.Writer, report checkup.Report) {
	for _, name := range report.Passed {
		fmt.Fprintln(w, "ok      ", name)
	}
	list := func(label string, findings []checkup.Finding) {
		for _, finding := range findings {
			fmt.Fprintf(w, "%-8s %s.\n         Fix: %s\n", label, printable(finding.Problem), finding.Fix)
		}
	}
	list("warning", report.Warnings)
	list("ERROR", report.Faults)
	if report.OK {
		fmt.Fprintln(w, "\nThe bot follows the protocol.")
		return
	}
	fmt.Fprintf(w, "\nFound %s.", plural(len(report.Faults), "error"))
	if len(report.Skipped) > 0 {
		fmt.Fprintf(w, " Not checked until the bot is fixed: %s.", strings.Join(report.Skipped, ", "))
	}
	fmt.Fprintln(w)
}
