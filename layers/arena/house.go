package arena

import (
	"context"
	"errors"
	"fmt"

	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/keyring"
	"github.com/aicodebattle/acb/layers/seating"
	"github.com/aicodebattle/acb/layers/store"
)

// InProcess returns credentials that make a house bot run inside the process that plays its match.
func InProcess(bot botcall.HouseBot) seating.Credentials {
	return seating.Credentials{URL: seating.InProcess + bot.Name}
}

// SeedHouse registers the house bots that are not yet in the database, and sets the URL and secret of
// every house bot to what place returns. It is safe to run again. A suspended bot stays suspended.
func (e *Env) SeedHouse(ctx context.Context, place func(botcall.HouseBot) seating.Credentials) error {
	ring, err := e.Keys.Load(ctx)
	if err != nil {
		return err
	}
	for _, house := range e.House {
		if err := e.seed(ctx, ring, house, place(house)); err != nil {
			return fmt.Errorf("house bot %s: %w", house.Name, err)
		}
	}
	return nil
}

func (e *Env) seed(ctx context.Context, ring keyring.Ring, house botcall.HouseBot, at seating.Credentials) error {
	if at.Secret == "" {
		at.Secret = keyring.NewSecret()
	}
	seal := func(id string) string { return ring.Seal(id, at.Secret) }
	// A user may have registered this name before a release added the house bot.
	name := house.Name
	bot, err := e.Store.Bot(ctx, name)
	for n := 1; err == nil && bot.Kind != store.House; n++ {
		name = fmt.Sprintf("%s-house-%d", house.Name, n)
		bot, err = e.Store.Bot(ctx, name)
	}
	if errors.Is(err, store.ErrNotFound) {
		bot = &store.Bot{Name: name, Owner: "house", Game: house.Game, Kind: store.House, CreatedAt: e.Now()}
		err = e.Store.AddBot(ctx, bot, seal)
	}
	if err != nil {
		return err
	}
	_, err = e.Store.EditBot(ctx, bot.ID, func(b *store.Edit) error {
		b.Description, b.URL, b.SealedSecret = house.Description, at.URL, seal(b.ID)
		if b.Status != store.Suspended {
			b.Activate(e.Now())
		}
		return nil
	})
	return err
}
