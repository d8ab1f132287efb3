// Package lineup turns a choice of bots and a map into a match that is ready to be played.
// It assigns the seats, prepares the game and writes the replay's header. It also runs a trial, which is
// the first turn of a test game, to check that a bot replies correctly.
package lineup

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/games"
	"github.com/aicodebattle/acb/layers/maplib"
	"github.com/aicodebattle/acb/layers/replay"
	"github.com/aicodebattle/acb/layers/store"
)

// New returns a queued match with the bots in random seats. mapID is empty for a game without a map library.
func New(bots []*store.Bot, mapID string, now time.Time) (*store.OpenMatch, error) {
	game, err := games.Lookup(bots[0].Game)
	if err != nil {
		return nil, err
	}
	options := engine.Options{Seats: len(bots), Seed: rand.Uint64()}
	if mapID != "" {
		var found bool
		options.Map, found = maplib.Get(bots[0].Game, mapID)
		if !found {
			return nil, fmt.Errorf("the library has no map %s", mapID)
		}
	}
	setup, err := game.Prepare(options)
	if err != nil {
		return nil, fmt.Errorf("map %s: %w", mapID, err)
	}
	bots = slices.Clone(bots)
	rand.Shuffle(len(bots), func(i, j int) { bots[i], bots[j] = bots[j], bots[i] })
	m := &store.OpenMatch{ID: store.NewID("m_", 8), State: store.Queued, MapID: mapID, CreatedAt: now}
	var players []replay.Player
	for _, bot := range bots {
		m.BotIDs = append(m.BotIDs, bot.ID)
		players = append(players, replay.Player{BotID: bot.ID, Name: bot.Name, Owner: bot.Owner, Evolved: bot.Kind == store.Evolved})
	}
	m.Header = replay.NewHeader(game, setup, m.ID, now, players)
	return m, nil
}
