package reap

import (
	"context"
	"errors"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/games"
	"github.com/aicodebattle/acb/layers/store"
)

const (
	lowRating = 800
	lowFor    = 7 * 24 * time.Hour
	// judgeEvery spares the database a reading of all bots, and the bucket a listing, in each sweep.
	judgeEvery = time.Hour
)

// probation is since when each evolved bot has been low, by its id.
type probation struct {
	JudgedAt time.Time            `json:"judged_at"`
	LowSince map[string]time.Time `json:"low_since"`
}

// retireEvolved needs no evolver. A retired bot's program stays in the evolver's tables, as a parent.
func retireEvolved(ctx context.Context, env *arena.Env) error {
	var watched probation
	memo, err := env.Store.Memo(ctx, "probation", &watched)
	now := env.Now()
	if err != nil || now.Sub(watched.JudgedAt).Abs() < judgeEvery {
		return err
	}
	var bots []*store.Bot
	err = env.Store.EachBot(ctx, func(bot *store.Bot) error {
		bots = append(bots, bot)
		return nil
	})
	if err != nil {
		return err
	}
	retire := func(bot *store.Bot, why string) {
		env.Log.Info("evolved bot retires", "bot_id", bot.ID, "name", bot.Name, "because", why)
		failed := evolved.Retire(ctx, env.Store, bot.ID)
		err = errors.Join(err, failed)
		if failed == nil {
			bot.Status = store.Retired
		}
	}
	before := watched.LowSince
	watched = probation{now, map[string]time.Time{}}
	for _, bot := range low(bots) {
		if since, known := before[bot.ID]; !known {
			watched.LowSince[bot.ID] = now
		} else if watched.LowSince[bot.ID] = since; now.Sub(since) >= lowFor {
			retire(bot, "it has been low for 7 days")
		}
	}
	// An operator may have reinstated one into a full ladder.
	for _, bot := range evolved.Surplus(bots, evolved.MaxActive) {
		retire(bot, "there is no room")
	}
	if err := errors.Join(err, freeModules(ctx, env, bots)); err != nil {
		return err
	}
	if err := env.Store.SaveMemo(ctx, memo); !errors.Is(err, store.ErrConflict) {
		return err
	}
	return nil
}

// low returns the evolved bots that the leaderboard shows under lowRating, or in its bottom tenth.
func low(bots []*store.Bot) (found []*store.Bot) {
	listed := slices.DeleteFunc(slices.Clone(bots), func(b *store.Bot) bool {
		return b.Game != games.Default || !b.OnLadder() || b.Summary.Tally.Games() == 0
	})
	ratings := make([]float64, len(listed))
	for i, bot := range listed {
		ratings[i] = bot.Published().Rating.Rating
	}
	sorted := slices.Sorted(slices.Values(ratings))
	for i, bot := range listed {
		// One that is level with the first bot above the tenth is not in it.
		if bot.Kind == store.Evolved && ratings[i] < max(lowRating, sorted[len(sorted)/10]) {
			found = append(found, bot)
		}
	}
	return found
}

// freeModules goes by what the store holds, so it also frees what a release that was cut off has left.
// A module whose bot is not there stays: a restore loads the bots last.
func freeModules(ctx context.Context, env *arena.Env, bots []*store.Bot) error {
	unwanted := map[string]bool{}
	for _, bot := range bots {
		abandoned := bot.Status == store.Pending && env.Now().Sub(bot.CreatedAt) > keepPending-24*time.Hour
		if bot.Kind == store.Evolved && (bot.Status == store.Retired || abandoned || bot.OnLadder() && evolved.AtEvolver(bot)) {
			unwanted[bot.ID] = true
		}
	}
	if len(unwanted) == 0 {
		return nil
	}
	modules, modulesErr := env.Private.List(ctx, evolved.ModuleFolder)
	code, codeErr := env.Private.List(ctx, evolved.CodeFolder)
	open, err := env.Store.OpenMatches(ctx)
	if err := errors.Join(modulesErr, codeErr, err); err != nil {
		return err
	}
	for _, m := range open {
		for _, id := range m.BotIDs {
			delete(unwanted, id)
		}
	}
	for _, key := range slices.Concat(modules, code) {
		if id, _, _ := strings.Cut(path.Base(key), "."); unwanted[id] {
			err = errors.Join(err, env.Private.Delete(ctx, key))
		}
	}
	return err
}
