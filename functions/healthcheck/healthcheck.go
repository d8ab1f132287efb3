// Package healthcheck pings the bots, and tells the operator what is wrong.
package healthcheck

import (
	"context"
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/aicodebattle/acb/functions/internal/lineup"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/games"
	"github.com/aicodebattle/acb/layers/seating"
	"github.com/aicodebattle/acb/layers/store"
)

const (
	failuresBeforeInactive = 3
	pingsAtOnce            = 200
	// A pass is written down only this often, which halves the writes and keeps within matchmaking's hour.
	restampAfter = 25 * time.Minute
	// finishTime is kept back from a deadline, to save the checks and send the alerts.
	finishTime = 30 * time.Second
)

// Run checks every bot that is on the ladder, and then the arena itself.
func Run(ctx context.Context, env *arena.Env) error {
	bots, err := env.Store.BotsWithStatus(ctx, store.Active, store.Inactive)
	if err != nil {
		return err
	}
	checks := pingAll(ctx, env, bots)
	err = env.Store.SaveHealth(ctx, env.Now(), checks)
	for _, check := range checks {
		if check.Status != check.Bot.Status && err == nil {
			env.Log.Info("bot is now "+check.Status, "bot_id", check.Bot.ID, "name", check.Bot.Name)
		}
		check.Bot.Status, check.Bot.HealthFailures = check.Status, check.Failures
	}
	return errors.Join(err, alert(ctx, env, bots))
}

// pingAll returns the checks that change something. If time runs out, those seen longest ago have had their turn.
func pingAll(ctx context.Context, env *arena.Env, bots []*store.Bot) (checks []store.Health) {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-finishTime))
		defer cancel()
	}
	seen := func(b *store.Bot) int64 { return max(b.HealthyAt.Unix(), b.UnhealthyAt.Unix()) }
	slices.SortFunc(bots, func(a, b *store.Bot) int { return int(seen(a) - seen(b)) })
	var pinging errgroup.Group
	var mu, hostbot sync.Mutex
	pinging.SetLimit(pingsAtOnce)
	for _, bot := range bots {
		pinging.Go(func() error {
			// Asked for all of its bots at once, hostbot would start a Lambda for each.
			if bot.URL == evolved.Stored {
				hostbot.Lock()
				defer hostbot.Unlock()
			}
			if check, changed := judge(env, bot, ping(ctx, env, bot)); changed && ctx.Err() == nil {
				mu.Lock()
				defer mu.Unlock()
				checks = append(checks, check)
			}
			return nil
		})
	}
	_ = pinging.Wait() // No ping returns an error.
	return checks
}

func ping(ctx context.Context, env *arena.Env, bot *store.Bot) (well bool) {
	if strings.HasPrefix(bot.URL, seating.InProcess) {
		return true
	}
	unsigned := games.Describe(bot.Game).Unsigned
	text, err := env.Address(ctx, bot)
	if err != nil {
		return false
	}
	address, err := botcall.ParseEndpoint(text, unsigned)
	if err != nil {
		return false
	}
	line := &botcall.HTTP{Transport: env.Transport, URL: address, Unsigned: unsigned}
	if unsigned { // It has no /health, so it gets a test game.
		answer, err := lineup.Trial(ctx, bot, line, env.Now())
		return err == nil && answer.Failure == nil
	}
	// A cloud function may start cold.
	return line.Health(ctx, botcall.WarmUpTime) == nil
}

func judge(env *arena.Env, bot *store.Bot, well bool) (_ store.Health, changed bool) {
	now := env.Now()
	if well {
		return store.Health{Bot: bot, Status: store.Active}, bot.HealthFailures > 0 || bot.Status != store.Active || now.Sub(bot.HealthyAt) >= restampAfter
	}
	check := store.Health{Bot: bot, Status: bot.Status, Failures: bot.HealthFailures + 1}
	if check.Failures >= failuresBeforeInactive {
		check.Status = store.Inactive
	}
	isTwin := bot.HealthFailures > 0 && now.Sub(bot.UnhealthyAt).Abs() < env.HealthGap
	return check, bot.Status == store.Active && !isTwin
}
