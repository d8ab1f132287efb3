package cli

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// exactly is cobra.ExactArgs with an error that says what the arguments are.
func exactly(n int, what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != n {
			return usagef("%s takes %s, and was given %s", cmd.CommandPath(), what, plural(len(args), "argument"))
		}
		return nil
	}
}

// checkUnknownSubcommand returns an error if a group's name is followed by a word that is not one of its commands.
func checkUnknownSubcommand(cmd *cobra.Command, args []string) error {
	if !cmd.HasSubCommands() || len(args) == 0 {
		return nil
	}
	if near := cmd.SuggestionsFor(args[0]); len(near) > 0 {
		return usagef("unknown command %q; did you mean %s?", args[0], strings.Join(near, " or "))
	}
	return usagef("unknown command %q", args[0])
}

// refuseHelpForUnknown sets *helpErr when the user asks for help on an unknown command.
// By default, cobra would print the help of the nearest group and exit with 0.
func refuseHelpForUnknown(root *cobra.Command, helpErr *error) {
	show := root.HelpFunc()
	root.SetHelpFunc(func(cmd *cobra.Command, args []string) {
		*helpErr = checkUnknownSubcommand(cmd, cmd.Flags().Args())
		if *helpErr == nil {
			show(cmd, args)
		}
	})
	root.InitDefaultHelpCmd()
	help, _, _ := root.Find([]string{"help"})
	help.Example = "  acb help replay view"
	help.Args = func(_ *cobra.Command, args []string) error {
		cmd, rest, _ := root.Find(args) // A group takes any arguments, so one is always found.
		return checkUnknownSubcommand(cmd, rest)
	}
}

var valueKinds = map[string]string{
	"bool":     "true or false, or no value",
	"duration": "a time with its unit, such as 250ms, 3s or 10m",
	"float64":  "a number, such as 0.25",
	"int":      "a whole number",
	"uint64":   "a whole number from 0 to " + strconv.FormatUint(math.MaxUint64, 10),
}

// explainFlag replaces the errors of Go's parsers with messages that say what the flag takes.
func explainFlag(_ *cobra.Command, err error) error {
	invalid, ok := errors.AsType[*pflag.InvalidValueError](err)
	if !ok {
		return err
	}
	flag := invalid.GetFlag()
	switch kind := flag.Value.Type(); {
	case valueKinds[kind] == "":
		return err
	case kind != "uint64" && errors.Is(err, strconv.ErrRange):
		return usagef("--%s cannot be %.40s, which is far out of its range", flag.Name, invalid.GetValue())
	default:
		return usagef("--%s takes %s, not %.40q", flag.Name, valueKinds[kind], invalid.GetValue())
	}
}

// decimal reads 010 as ten, where pflag would read it as octal.
type decimal struct{ pflag.Value }

var leadingZeros = regexp.MustCompile(`^([+-]?)0+(\d)`)

func (d decimal) Set(text string) error {
	return d.Value.Set(leadingZeros.ReplaceAllString(strings.TrimSpace(text), "$1$2"))
}

func readAsDecimal(flag *pflag.Flag) {
	if strings.Contains(flag.Value.Type(), "int") {
		flag.Value = decimal{flag.Value}
	}
}
