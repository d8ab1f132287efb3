package release

import (
	"context"
	"errors"
	"time"

	"github.com/aicodebattle/acb/internal/untrusted/builder"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/store"
)

// restoreAll serves the bots that this host served before. That includes suspended bots, which an operator may reinstate.
// If one bot cannot be restored, the others still are.
func (r *Releaser) restoreAll(ctx context.Context, o Options) error {
	bots, err := r.env.Store.BotsWithStatus(ctx, store.Active, store.Inactive, store.Suspended)
	if err != nil {
		return err
	}
	for _, bot := range bots {
		if !evolved.AtEvolver(bot) {
			continue
		}
		program, err := r.rebuild(ctx, bot, o)
		if err == nil {
			err = r.restore(ctx, bot, program)
		}
		if err != nil && ctx.Err() == nil {
			r.env.Log.Warn("an evolved bot stays inactive", "name", bot.Name, "because", err)
			err = r.deactivate(ctx, bot.ID)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *Releaser) rebuild(ctx context.Context, bot *store.Bot, o Options) (*builder.Program, error) {
	language, source, err := o.Source(ctx, bot.Name, bot.ID)
	if err != nil {
		return nil, err
	}
	return r.builder.Build(ctx, language, source)
}

// restore serves a bot again, and activates it if it passes one health check, like any inactive bot. If it fails, a later check can still pass.
func (r *Releaser) restore(ctx context.Context, bot *store.Bot, program *builder.Program) error {
	const healthLimit = 5 * time.Second
	if r.publicURL == "" {
		return ErrNoPublicURL
	}
	r.bots.Store(bot.ID, jailed(program))
	address, err := botcall.ParseURL(evolved.URL(r.publicURL, bot))
	if err != nil {
		return err
	}
	failure := (&botcall.HTTP{Transport: r.env.Transport, URL: address}).Health(ctx, healthLimit)
	_, err = r.env.Store.EditBot(ctx, bot.ID, func(b *store.Edit) error {
		b.URL = r.publicURL
		if b.OnLadder() && failure == nil {
			b.Status, b.HealthyAt, b.HealthFailures = store.Active, r.env.Now(), 0
		}
		return nil
	})
	if failure != nil {
		err = errors.Join(err, errors.New("--public-url does not lead to --addr: "+failure.Explain()))
	}
	return err
}

func (r *Releaser) deactivateAll(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, 30*time.Second)
	defer cancel()
	for botID := range r.bots.Range {
		if err := r.deactivate(ctx, botID.(string)); err != nil {
			r.env.Log.Warn("an evolved bot could not be made inactive, so it stays active until its health checks fail", "bot_id", botID, "error", err)
		}
	}
}

func (r *Releaser) deactivate(ctx context.Context, botID string) error {
	_, err := r.env.Store.EditBot(ctx, botID, func(b *store.Edit) error {
		if b.Status == store.Active {
			// Changing the count invalidates a health check that has just passed and is not saved yet.
			b.Status = store.Inactive
			b.HealthFailures++
		}
		return nil
	})
	return err
}
