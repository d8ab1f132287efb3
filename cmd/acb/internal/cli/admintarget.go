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
	cmd.PersistentFlags().BoolVar(&t.json, "json", false, "print the outcome as JSON")
}

// outcome is what a task has to say: value as JSON, or else text.
type outcome struct {
	value any
	text  string
}

type adminTask func(cmd *cobra.Command, env *arena.Env, args []string) (outcome, error)

// command makes a task a command. An outcome is printed even beside an error.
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
	said, err := task(cmd, env, args)
	if t.json && said.value != nil {
		err = errors.Join(err, printJSON(cmd, said.value))
	} else if said.text != "" {
		fmt.Fprintln(cmd.OutOrStdout(), said.text)
	}
	return errors.Join(err, closeEnv())
}
