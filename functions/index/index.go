// Package index publishes the files that changed.
package index

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/store"
)

const (
	changesPerRound = 200
	// The lists are made afresh this often, as "the last day" moves on without any change.
	refreshEvery = time.Hour
	// writers is the number of files written at once.
	writers = 8
)

type memory struct {
	RefreshedAt time.Time `json:"refreshed_at"`
	// Maps is a digest of the library that was published.
	Maps string `json:"maps"`
}

// Run publishes until no change is waiting, or its time is nearly used.
func Run(ctx context.Context, env *arena.Env) error {
	for {
		started := time.Now()
		more, err := round(ctx, env)
		if deadline, ok := ctx.Deadline(); err != nil || !more || ok && time.Until(deadline) < 2*time.Since(started) {
			return err
		}
	}
}

func round(ctx context.Context, env *arena.Env) (more bool, err error) {
	var remembered memory
	memo, err := env.Store.Memo(ctx, "index", &remembered)
	if err != nil {
		return false, err
	}
	changes, err := env.Store.Changes(ctx, changesPerRound)
	if err != nil {
		return false, err
	}
	p := publisher{Env: env, now: env.Now().UTC().Truncate(time.Second)}
	p.afresh = p.now.Sub(remembered.RefreshedAt).Abs() >= refreshEvery
	if len(changes) == 0 && !p.afresh {
		return false, nil
	}
	through := 0
	if len(changes) > 0 {
		through = changes[len(changes)-1].Seq
	}

	if err = p.publish(ctx, changes, &remembered); err == nil {
		err = env.Store.Published(ctx, through, memo)
	}
	if err == nil {
		return len(changes) == changesPerRound, nil
	}
	// If a twin has ticked these changes off, this round may have written older files over its newer ones.
	if raced, _ := env.Store.MemoChanged(ctx, memo); raced {
		again := env.Store.NoteChanges(ctx, append(changes, &store.Change{Kind: store.ListsStale})...)
		if errors.Is(err, store.ErrConflict) {
			return false, again
		}
	}
	return false, err
}

// publisher is one round.
type publisher struct {
	*arena.Env
	now time.Time
	// afresh makes the lists from the database, where otherwise the published ones are patched.
	afresh bool
	// pairs are the rivalries of the bots whose profiles were published.
	pairs []pair
}

// publish writes what lists point to before the lists, so that no link is ever dead.
func (p *publisher) publish(ctx context.Context, changes []*store.Change, remembered *memory) error {
	byKind := map[string][]string{}
	for _, change := range changes {
		byKind[change.Kind] = append(byKind[change.Kind], change.ID)
	}
	if len(byKind[store.EverythingStale]) > 0 {
		remembered.Maps = ""
	}
	if p.afresh = p.afresh || len(byKind[store.ListsStale])+len(byKind[store.EverythingStale]) > 0; p.afresh {
		remembered.RefreshedAt = p.now
	}
	if err := p.publishNotes(ctx, byKind[store.NotesChanged]); err != nil {
		return err
	}
	settled, err := p.publishMatches(ctx, byKind[store.MatchSettled], byKind[store.MatchChanged])
	if err != nil {
		return err
	}
	botIDs := byKind[store.BotChanged]
	for _, m := range settled {
		for _, seat := range m.Seats {
			botIDs = append(botIDs, seat.BotID)
		}
	}
	bots, err := p.publishProfiles(ctx, botIDs)
	if err != nil {
		return err
	}
	if err := p.publishMatchLists(ctx, settled); err != nil {
		return err
	}
	if err := p.publishLadders(ctx, bots); err != nil {
		return err
	}
	if err := p.publishRivalries(ctx); err != nil {
		return err
	}
	if err := p.publishEvolution(ctx); err != nil {
		return err
	}
	return p.publishMaps(ctx, &remembered.Maps)
}

func (p *publisher) put(ctx context.Context, key string, value any) error {
	data, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return p.Public.Put(ctx, key, data)
}

// previous reads a published list, to be patched. If it cannot, the list is made afresh.
func (p *publisher) previous(ctx context.Context, key string, into any) bool {
	if p.afresh {
		return false
	}
	data, err := p.Public.Get(ctx, key)
	return err == nil && json.Unmarshal(data, into) == nil
}

func together[T any](items []T, write func(T) error) error {
	var group errgroup.Group
	group.SetLimit(writers)
	for _, item := range items {
		group.Go(func() error { return write(item) })
	}
	return group.Wait()
}
