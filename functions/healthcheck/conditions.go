package healthcheck

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/standing"
	"github.com/aicodebattle/acb/layers/store"
)

const (
	// sampled is the most matches of the last hour that are looked at.
	sampled = 100
	// A bot that has been down this long is abandoned, and says nothing about the arena.
	abandoned = 7 * 24 * time.Hour
)

// conditions judges the arena, which has been watched since a time. One that cannot be judged now is left out.
func conditions(ctx context.Context, env *arena.Env, bots []*store.Bot, since time.Time) ([]arena.Condition, error) {
	now := env.Now()
	all := []arena.Condition{failingBots(bots, now)}
	judges := []func(context.Context) ([]arena.Condition, error){
		func(ctx context.Context) ([]arena.Condition, error) { return ofMatches(ctx, env, bots, since) },
		func(ctx context.Context) ([]arena.Condition, error) { return ofQueue(ctx, env, since) },
		func(ctx context.Context) ([]arena.Condition, error) { return ofStorage(ctx, env) },
	}
	if env.MoreAlerts != nil {
		judges = append(judges, env.MoreAlerts)
	}
	var errs []error
	for _, judge := range judges {
		more, err := judge(ctx)
		all, errs = append(all, more...), append(errs, err)
	}
	return all, errors.Join(errs...)
}

func condition(name string, holds bool, format string, args ...any) arena.Condition {
	return arena.Condition{Name: name, Holds: holds, Text: fmt.Sprintf(format, args...)}
}

func failingBots(bots []*store.Bot, now time.Time) arena.Condition {
	// These go away with the evolver, which is free to stop.
	bots = slices.DeleteFunc(slices.Clone(bots), evolved.AtEvolver)
	failing, gone := 0, 0
	for _, bot := range bots {
		if bot.HealthFailures > 0 && now.Sub(bot.HealthyAt) > abandoned {
			gone++
		} else if bot.HealthFailures > 0 || bot.CrashStreak > 0 {
			failing++
		}
	}
	// If none is left, the arena is the likelier cause.
	if gone == len(bots) {
		failing, gone = gone, 0
	}
	return condition("bots failing", 2*failing > len(bots)-gone,
		"%d of %d bots fail their health checks or crashed in their last match. Check the arena's own network and clock.", failing, len(bots)-gone)
}

func ofMatches(ctx context.Context, env *arena.Env, bots []*store.Bot, since time.Time) ([]arena.Condition, error) {
	matches, err := env.Store.LatestMatches(ctx, sampled)
	if err != nil {
		return nil, err
	}
	hourAgo := env.Now().Add(-time.Hour)
	matches = slices.DeleteFunc(matches, func(m *standing.Match) bool { return m.CompletedAt.Before(hourAgo) })
	answered, failed, wrecked := 0, 0, []string{}
	for _, m := range matches {
		if m.Unrated == standing.AllCrashed {
			wrecked = append(wrecked, m.ID)
		}
		for _, seat := range m.Seats {
			atEvolver := func(b *store.Bot) bool { return b.ID == seat.BotID && evolved.AtEvolver(b) }
			if m.Unrated == standing.HostAway && slices.ContainsFunc(bots, atEvolver) {
				continue
			}
			answered += seat.Answered
			for _, n := range seat.Failures {
				failed += n
			}
		}
	}
	all := []arena.Condition{condition("few matches", len(matches) < 10 && !since.After(hourAgo),
		"Only %d matches finished in the last hour. Check the budget, the capacity and the logs of play and settle.", len(matches))}
	// An hour without matches does not show that these have cleared.
	if len(matches) > 0 {
		all = append(all,
			condition("call errors", 20*failed > answered+failed, "%d of the last %d calls to bots failed.", failed, answered+failed),
			condition("every bot crashed", len(wrecked) > 0,
				"Every bot crashed in %d recent matches, such as %v, which points at a fault of ours. They are not rated.", len(wrecked), wrecked[:min(len(wrecked), 3)]))
	}
	return all, nil
}

func ofQueue(ctx context.Context, env *arena.Env, since time.Time) ([]arena.Condition, error) {
	pacing, pacingErr := env.Store.Pacing(ctx)
	sweep, sweepErr := env.Store.LastBadSweep(ctx)
	open, openErr := env.Store.OpenMatches(ctx)
	if err := errors.Join(pacingErr, sweepErr, openErr); err != nil {
		return nil, err
	}
	now := env.Now()
	quiet := min(now.Sub(pacing.LastStarted), now.Sub(since))
	aside := slices.DeleteFunc(open, func(m *store.OpenMatch) bool { return m.State != store.Aside })
	return []arena.Condition{
		condition("no match started", quiet >= 30*time.Minute,
			"No match has started for %s. Check the logs of matchmake, and that bots are active.", quiet.Round(time.Minute)),
		condition("stale matches", now.Sub(sweep.At) <= 20*time.Minute,
			"One sweep found %d matches without progress. Check the workers and the logs of play.", sweep.Stale),
		condition("matches set aside", len(aside) > 0, "%d matches kept failing and were set aside. `acb admin matches` says why.", len(aside)),
	}, nil
}

func ofStorage(ctx context.Context, env *arena.Env) ([]arena.Condition, error) {
	replays, database, err := env.Store.Usage(ctx)
	if err != nil {
		return nil, err
	}
	nearlyFull := func(name string, used, quota int64) arena.Condition {
		return condition(name, quota > 0 && 5*used > 4*quota, "%d MB of the quota of %d MB is used.", used/1e6, quota/1e6)
	}
	return []arena.Condition{nearlyFull("replay storage", replays, env.ReplayQuota), nearlyFull("database storage", database, env.DatabaseQuota)}, nil
}
