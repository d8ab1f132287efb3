// Package admin is the operator's tasks. Each works on any arena.Env, also while the arena runs.
package admin

import (
	"context"
	"errors"
	"fmt"

	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/checkpoint"
	"github.com/aicodebattle/acb/layers/keyring"
	"github.com/aicodebattle/acb/layers/store"
)

func editBot(ctx context.Context, env *arena.Env, idOrName string, change func(*store.Edit) error) (*store.Bot, error) {
	bot, err := env.Store.EditBot(ctx, idOrName, change)
	if errors.Is(err, store.ErrNotFound) {
		return nil, fmt.Errorf("there is no bot %q: acb admin bots lists them", idOrName)
	}
	return bot, err
}

// Suspend takes a bot off the ladder. A match that it is in is finished.
func Suspend(ctx context.Context, env *arena.Env, idOrName string) (*store.Bot, error) {
	return editBot(ctx, env, idOrName, func(b *store.Edit) error {
		if b.Status == store.Retired {
			return fmt.Errorf("%s is retired, and so off the ladder already", b.Name)
		}
		b.Status = store.Suspended
		return nil
	})
}

// Reinstate undoes Suspend. A bot that is not verified, or whose endpoint has filled up, is pending again.
func Reinstate(ctx context.Context, env *arena.Env, idOrName string) (*store.Bot, error) {
	hasRoom := true
	change := func(b *store.Edit) error {
		if b.Status != store.Suspended {
			return fmt.Errorf("%s is %s, not suspended", b.Name, b.Status)
		}
		if b.Verified && hasRoom {
			b.Activate(env.Now())
		} else {
			b.Status, b.Verified = store.Pending, false
		}
		return nil
	}
	bot, err := editBot(ctx, env, idOrName, change)
	if hasRoom = !errors.Is(err, store.ErrEndpointFull); !hasRoom {
		return editBot(ctx, env, idOrName, change)
	}
	return bot, err
}

// Requeue has a match played on from its checkpoint, or with afresh from turn 0.
func Requeue(ctx context.Context, env *arena.Env, matchID string, afresh bool) error {
	m, err := env.Store.OpenMatch(ctx, matchID)
	if err == nil && afresh {
		// Whoever still plays it could write a chunk that follows one deleted here.
		if m.State != store.Aside {
			return fmt.Errorf("%s is %s, and only a match that was set aside can start afresh", matchID, m.State)
		}
		err = checkpoint.DiscardWhere(ctx, env.Private, func(id string) (bool, error) { return id == matchID, nil })
	}
	if err == nil {
		err = env.Store.Requeue(ctx, matchID, afresh, env.Now())
	}
	if errors.Is(err, store.ErrNotFound) {
		return fmt.Errorf("there is no unfinished match %q: acb admin matches lists them", matchID)
	}
	return err
}

// Republisher writes again the published files of a program that is not a function, such as the evolver.
type Republisher func(ctx context.Context, env *arena.Env) error

// Rebuild writes every published file again, except the replays.
func Rebuild(ctx context.Context, env *arena.Env, republishOthers Republisher) error {
	if err := republishOthers(ctx, env); err != nil {
		return err
	}
	if err := env.Store.RepublishAll(ctx); err != nil {
		return err
	}
	return Publish(ctx, env)
}

// Publish writes the files that are waiting, as a running arena soon would.
func Publish(ctx context.Context, env *arena.Env) error {
	for {
		if err := functions.Named("index").Run(ctx, env); err != nil {
			return err
		}
		if waiting, err := env.Store.Changes(ctx, 1); err != nil || len(waiting) == 0 {
			return err
		}
	}
}

// RotateKey seals every secret under a new master key, and returns their number. It can be run again if it is cut off.
// The key before it stays in the ring until the next rotation, for functions that have yet to notice.
func RotateKey(ctx context.Context, env *arena.Env) (resealed int, err error) {
	ring, err := env.Keys.Load(ctx)
	if err != nil {
		return 0, err
	}
	ring = ring.WithNewKey()
	if err := env.Keys.Save(ctx, ring); err != nil {
		return 0, err
	}
	if env.AwaitKeys != nil {
		if err := env.AwaitKeys(ctx); err != nil {
			return 0, err
		}
	}
	err = env.Store.EachBot(ctx, func(bot *store.Bot) error {
		_, err := env.Store.EditBot(ctx, bot.ID, func(b *store.Edit) (err error) {
			b.SealedSecret, err = reseal(ring, ring, b.ID, b.SealedSecret)
			return err
		})
		if errors.Is(err, store.ErrNotFound) {
			return nil
		}
		resealed++
		return err
	})
	if err != nil {
		return 0, err
	}
	return resealed, env.Keys.Save(ctx, ring.Newest(2))
}

func reseal(from, to keyring.Ring, botID, sealed string) (string, error) {
	secret, err := from.Open(botID, sealed)
	if err != nil {
		return "", fmt.Errorf("bot %s: %w", botID, err)
	}
	return to.Seal(botID, secret), nil
}
