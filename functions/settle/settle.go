// Package settle stores a finished match: first its replay, then result and ratings in one atomic write.
package settle

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/checkpoint"
	"github.com/aicodebattle/acb/layers/gz"
	"github.com/aicodebattle/acb/layers/match"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/standing"
	"github.com/aicodebattle/acb/layers/store"
	"github.com/aicodebattle/acb/layers/workflow"
)

// Step settles the match once, however often it runs. For a Ref with an Error it has the match requeued instead.
func Step(ctx context.Context, env *arena.Env, ref workflow.Ref) (workflow.Ref, error) {
	if ref.Error != nil {
		ref.Dropped = true
		return ref, env.FailAttempt(ctx, ref.MatchID, ref.Attempt, reason(ref.Error))
	}
	if ref.Dropped {
		return ref, nil
	}
	// Any attempt may settle: the chunks, and so the result, are the same for all.
	open, err := env.Store.OpenMatch(ctx, ref.MatchID)
	if err == nil {
		err = settle(ctx, env, open, ref.Chunk)
	}
	if err != nil {
		// A twin that came first has deleted the match, and then its chunks.
		if _, gone := env.Store.OpenMatch(ctx, ref.MatchID); !errors.Is(gone, store.ErrNotFound) {
			return ref, err
		}
	}
	if err := checkpoint.Discard(ctx, env.Private, ref.MatchID, ref.Chunk); err != nil {
		env.Log.Warn("checkpoints are left for reap", "match_id", ref.MatchID, "error", err)
	}
	return ref, nil
}

// reason reads what Step Functions gives a catch, or a plain string.
func reason(caught json.RawMessage) string {
	var text string
	var failure struct{ Error, Cause string }
	var lambda struct {
		Message string `json:"errorMessage"`
	}
	switch {
	case json.Unmarshal(caught, &text) == nil:
		return text
	case json.Unmarshal(caught, &failure) == nil && json.Unmarshal([]byte(failure.Cause), &lambda) == nil && lambda.Message != "":
		return lambda.Message
	}
	return string(caught)
}

func settle(ctx context.Context, env *arena.Env, open *store.OpenMatch, chunkCount int) (err error) {
	chunks := make([]*match.Chunk, chunkCount)
	for n := range chunks {
		chunks[n], err = checkpoint.Load(ctx, env.Private, open.ID, n)
		if err != nil {
			return err
		}
	}
	played, faults, err := match.Assemble(open.Header, chunks)
	if err != nil {
		return err
	}
	packed, err := gz.Marshal(played)
	if err != nil {
		return err
	}
	if _, err := env.Public.PutIfAbsent(ctx, published.ReplayKey(open.ID), packed); err != nil {
		return err
	}

	drama := dramaOf(played)
	var record *standing.Match
	err = env.Store.Settle(ctx, open, func(bots []*store.Totals) *standing.Match {
		record = newRecord(open, played, bots, env.Now())
		record.ReplayBytes, record.Interest = len(packed), interest(drama, record, bots)
		excuseHosts(record, open, bots, faults)
		count(record, bots, faults)
		return record
	})
	if err != nil {
		return err
	}
	log := env.Log.With("match_id", open.ID, "condition", record.Condition, "turns", record.Turns)
	if record.Unrated == standing.AllCrashed {
		log.Error("every bot crashed, so the match is not rated")
	} else {
		log.Info("match settled", "places", placings(record))
	}
	return nil
}
