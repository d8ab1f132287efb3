// Command lambda is every function of a cloud arena, and every house bot: its environment says which.
// The CDK stack builds it.
package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"os"
	"runtime/debug"
	"slices"
	"time"

	"github.com/aws/aws-lambda-go/lambda"
	"github.com/aws/aws-sdk-go-v2/service/sfn"

	"github.com/aicodebattle/acb/bots/roster"
	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/internal/operator/cloudenv"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/deployment"
	"github.com/aicodebattle/acb/layers/workflow"
	"github.com/aicodebattle/acb/layers/workflow/stepfunctions"
)

func main() {
	log := slog.New(slog.NewJSONHandler(os.Stdout, nil))
	h, err := newHost(log)
	if err != nil {
		log.Error("the function cannot start", "error", err)
		os.Exit(1)
	}
	debug.SetMemoryLimit(int64(h.MemoryMB) << 20 * 3 / 4)
	h.prefetch()
	lambda.Start(h.handler())
}

// host runs one function. Lambda gives it one call at a time.
type host struct {
	functions.Lambda
	cloud    *cloudenv.Cloud
	workflow workflow.Starter
	// bots keeps modules loaded between calls. It was made for botsEnv.
	bots    http.Handler
	botsEnv *arena.Env
}

func newHost(log *slog.Logger) (h *host, err error) {
	name, all := os.Getenv(deployment.FunctionVariable), functions.Lambdas(roster.New())
	i := slices.IndexFunc(all, func(l functions.Lambda) bool { return l.Name == name })
	if i < 0 {
		return nil, fmt.Errorf("$%s is %q, which is no function's name", deployment.FunctionVariable, name)
	}
	h = &host{Lambda: all[i]}
	h.cloud, err = cloudenv.Open(context.Background(), log)
	if err != nil {
		return nil, err
	}
	if h.Needs.Has(deployment.Workflow) {
		arn := os.Getenv(deployment.StateMachineVariable)
		if arn == "" {
			return nil, errors.New("$" + deployment.StateMachineVariable + " is not set")
		}
		h.workflow = stepfunctions.Machine{Client: sfn.NewFromConfig(h.cloud.AWS), ARN: arn}
	}
	return h, nil
}

// prefetch uses the start-up phase, which has a whole core, and 10 seconds at most.
func (h *host) prefetch() {
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Second)
	defer cancel()
	if err := h.cloud.Parameters.Fetch(ctx, h.Needs.Parameters()...); err != nil {
		h.cloud.Log.Warn("the parameters are left for the first call", "error", err)
	}
}

func (h *host) handler() any {
	switch {
	case h.Bot != nil:
		return buffered(h.serveBot)
	case h.Bots != nil:
		return buffered(h.serveBots)
	case h.HasURL():
		return buffered(h.serveAPI)
	case h.Run != nil:
		return func(ctx context.Context) error {
			return h.with(ctx, h.Run)
		}
	}
	return func(ctx context.Context, ref workflow.Ref) (next workflow.Ref, err error) {
		err = h.with(ctx, func(ctx context.Context, env *arena.Env) (err error) {
			next, err = h.Step(ctx, env, ref)
			return err
		})
		return next, err
	}
}

// with ends work a little before Lambda would kill it, so that the error says what was slow.
func (h *host) with(ctx context.Context, work func(context.Context, *arena.Env) error) error {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-time.Second))
		defer cancel()
	}
	env, err := h.cloud.Env(ctx)
	if err != nil {
		return err
	}
	env.Workflow = h.workflow
	return work(ctx, env)
}
