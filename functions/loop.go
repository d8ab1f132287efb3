package functions

import (
	"context"
	"encoding/json"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/workflow"
)

// Execute is the match workflow as a plain loop, with the retries and the catch that
// Step Functions has. If ctx ends, the match is left to be resumed, and no failure is counted.
func Execute(ctx context.Context, env *arena.Env, ref workflow.Ref) {
	play, settle := Named("play"), Named("settle")
	var err error
	for err == nil && !ref.Finished {
		ref, err = play.retry(ctx, env, ref)
	}
	if err == nil {
		ref, err = settle.retry(ctx, env, ref)
	}
	if err == nil {
		if _, err := Named("enrich").retry(ctx, env, ref); err != nil {
			env.Log.Warn("enrich failed, so the match has no story", "match_id", ref.MatchID, "error", err)
		}
	} else if ctx.Err() == nil {
		ref.Error, _ = json.Marshal(err.Error())
		if _, err := settle.retry(ctx, env, ref); err != nil {
			env.Log.Error("the match is left for reap", "match_id", ref.MatchID, "error", err)
		}
	}
}

func (f Function) retry(ctx context.Context, env *arena.Env, ref workflow.Ref) (workflow.Ref, error) {
	const tries = 3
	for try := 1; ctx.Err() == nil; try++ {
		next := ref
		err := f.Contain(ctx, func(ctx context.Context) (err error) {
			next, err = f.Step(ctx, env, ref)
			return err
		})
		if err == nil {
			return next, nil
		} else if try == tries || ctx.Err() != nil {
			return ref, fmt.Errorf("%s: %w", f.Name, err)
		}
		env.Log.Warn("a step failed, and is tried again", "match_id", ref.MatchID, "step", f.Name, "error", err)
		select {
		case <-ctx.Done():
		case <-time.After(time.Duration(try*try) * 100 * time.Millisecond):
		}
	}
	return ref, ctx.Err()
}

// Contain runs work in this process as Lambda would: it applies the function's Timeout, and turns a panic into an error.
func (f Function) Contain(ctx context.Context, work func(context.Context) error) (err error) {
	ctx, cancel := context.WithTimeout(ctx, f.Timeout)
	defer cancel()
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return work(ctx)
}
