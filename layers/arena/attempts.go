package arena

import (
	"context"
	"errors"

	"github.com/aicodebattle/acb/layers/store"
	"github.com/aicodebattle/acb/layers/workflow"
)

// FailAttempt records that one run of a match has failed. The match is queued again, or set aside if it has
// failed MaxFailures times without progress. FailAttempt does nothing if the attempt has already ended.
func (e *Env) FailAttempt(ctx context.Context, matchID string, attempt int, reason string) error {
	m, err := e.Store.Fail(ctx, matchID, attempt, reason, e.MaxFailures, e.Now())
	log := e.Log.With("match_id", matchID, "attempt", attempt, "reason", reason)
	switch {
	case errors.Is(err, store.ErrConflict):
		return nil
	case err != nil:
	case m.State == store.Aside:
		log.Error("match set aside")
	default:
		log.Warn("match requeued")
	}
	return err
}

// StartAttempt starts the workflow that plays a claimed match. If the workflow does not start,
// StartAttempt records the attempt as failed.
func (e *Env) StartAttempt(ctx context.Context, m *store.OpenMatch) error {
	err := e.Workflow.Start(ctx, workflow.Ref{MatchID: m.ID, Attempt: m.Attempt, Chunk: m.Chunks})
	if err != nil && ctx.Err() == nil {
		failErr := e.FailAttempt(ctx, m.ID, m.Attempt, "the workflow did not start: "+err.Error())
		return errors.Join(err, failErr)
	}
	return err
}
