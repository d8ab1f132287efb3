// Package reap requeues matches that make no progress, retires evolved bots, and clears away what is no longer needed.
package reap

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/checkpoint"
	"github.com/aicodebattle/acb/layers/store"
)

const (
	keepPending  = 7 * 24 * time.Hour
	keepSetAside = 30 * 24 * time.Hour
	// More stale matches than this in one sweep raise an alert.
	manyStale = 10
)

// Run is one sweep. A part that fails does not stop the others.
func Run(ctx context.Context, env *arena.Env) error {
	return errors.Join(requeueStale(ctx, env), retireEvolved(ctx, env), dropExpired(ctx, env), dropOrphans(ctx, env), prune(ctx, env))
}

func requeueStale(ctx context.Context, env *arena.Env) error {
	open, err := env.Store.OpenMatches(ctx)
	if err != nil {
		return err
	}
	now := env.Now()
	stale := slices.DeleteFunc(open, func(m *store.OpenMatch) bool {
		return m.State != store.Running || now.Sub(m.TouchedAt) < env.StaleAfter
	})
	var errs []error
	if len(stale) > manyStale {
		errs = append(errs, env.Store.NoteBadSweep(ctx, store.Sweep{At: now, Stale: len(stale)}))
	}
	for _, m := range stale {
		errs = append(errs, env.FailAttempt(ctx, m.ID, m.Attempt, fmt.Sprintf("no progress for %s", env.StaleAfter)))
	}
	return errors.Join(errs...)
}

func dropExpired(ctx context.Context, env *arena.Env) error {
	now := env.Now()
	bots, botsErr := env.Store.DropUnverified(ctx, now.Add(-keepPending))
	if bots > 0 {
		env.Log.Info("dropped bots that were never verified", "count", bots)
	}
	matches, matchesErr := env.Store.DropSetAside(ctx, now.Add(-keepSetAside))
	for _, m := range matches {
		env.Log.Warn("gave up a match that was set aside", "match_id", m.ID)
	}
	return errors.Join(botsErr, matchesErr, env.Store.DropExpiredCounters(ctx, now))
}

// dropOrphans deletes the chunks that a late step wrote, or that settle could not delete.
func dropOrphans(ctx context.Context, env *arena.Env) error {
	// Read after the chunks are listed, since a match is open before its first chunk is written.
	openMatches := sync.OnceValues(func() ([]*store.OpenMatch, error) { return env.Store.OpenMatches(ctx) })
	return checkpoint.DiscardWhere(ctx, env.Private, func(matchID string) (bool, error) {
		open, err := openMatches()
		return !slices.ContainsFunc(open, func(m *store.OpenMatch) bool { return m.ID == matchID }), err
	})
}
