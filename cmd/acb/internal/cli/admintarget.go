package cli

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"strings"

	"github.com/spf13/cobra"

	"github.com/aicodebattle/acb/internal/operator/local"
	"github.com/aicodebattle/acb/layers/arena"
)

// adminTarget is the arena that the operator's commands work on.
type adminTarget struct {
	data        string
	cloud, json bool
}

func (t *adminTarget) register(cmd *cobra.Command) {
	cmd.PersistentFlags().StringVar(&t.data, "data", defaultData, "the data `DIR` of acb serve, which may be running")
	cmd.PersistentFlags().BoolVar(&t.cloud, "cloud", false, "work on the cloud arena of the current AWS account and region")
	cmd.PersistentFlags().BoolVar(&t.json, "json", false, "print the result as JSON")
}

// outcome is the output of a task. value is printed with --json, and text is printed without it.
type outcome struct {
	value any
	text  string
}

type adminTask func(cmd *cobra.Command, env *arena.Env, args []string) (outcome, error)

// command wraps a task in a command. The task's outcome is printed even if it also returns an error.
func (t *adminTarget) command(use, short, example string, args int, task adminTask) *cobra.Command {
	takes := cmp.Or(strings.Join(strings.Fields(use)[1:], " "), "only flags")
	return &cobra.Command{
		Use: use, Short: short, Example: "  acb admin " + example, Args: exactly(args, takes),
		RunE: func(cmd *cobra.Command, args []string) error { return t.run(cmd, args, false, task) },
	}
}

func (t *adminTarget) open(cmd *cobra.Command, mayCreate bool) (env *arena.Env, closeEnv func() error, err error) {
	switch {
	case t.cloud && cmd.Flags().Changed("data"):
		return nil, nil, usagef("give --cloud or --data, not both")
	case t.cloud:
		accounts, err := openCloud(cmd)
		if err == nil {
			env, err = accounts.Env(cmd.Context())
		}
		return env, func() error { return nil }, err
	case !mayCreate && !local.Exists(t.data):
		return nil, nil, fmt.Errorf("there is no arena in %s: name the folder of acb serve with --data, or give --cloud", t.data)
	}
	return local.Open(cmd.Context(), t.data, slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), nil)))
}

func (t *adminTarget) run(cmd *cobra.Command, args []string, mayCreate bool, task adminTask) error {
	env, closeEnv, err := t.open(cmd, mayCreate)
	if err != nil {
		return err
	}
	result, err := task(cmd, env, args)
	if t.json && result.value != nil {
		err = errors.Join(err, printJSON(cmd, result.value))
	} else if result.text != "" {
		fmt.Fprintln(cmd.OutOrStdout(), result.text)
	}
	return errors.Join(err, closeEnv())
}
