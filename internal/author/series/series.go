// Package series plays many games between bots: duels and leagues.
package series

import (
	"context"
	"fmt"
	"iter"
	"math/rand/v2"
	"path/filepath"
	"sync"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/internal/author/botarg"
	"github.com/aicodebattle/acb/internal/author/localmatch"
	"github.com/aicodebattle/acb/layers/gz"
	"github.com/aicodebattle/acb/layers/userfile"
)

// Series is what duels and leagues share. Given the same replies, its seed decides every game, whatever Jobs is.
type Series struct {
	Game engine.Game
	// Options.Seed is that of the whole series.
	Options engine.Options
	Bots    []botarg.Bot
	Timeout time.Duration
	Jobs    int
	// OutDir, if set, is an existing folder for the replays.
	OutDir string
	// OnGame, if set, is told of each game that counts, in order.
	OnGame func(Game)
}

// fixture is the games that some bots play on one round's map.
type fixture struct {
	// tables has each game's bots by seat, as indexes of Series.Bots.
	tables [][]int
	round  int
	// firstGame is the number of the first of the games.
	firstGame int
}

// meeting has two bots play from both seats, or in a solo game each by itself.
func (s *Series) meeting(a, b int) [][]int {
	if s.Game.Info().Solo() {
		return [][]int{{a}, {b}}
	}
	return [][]int{{a, b}, {b, a}}
}

// fixtures repeats each group of tables in every round.
func fixtures(rounds int, groups ...[][]int) iter.Seq[fixture] {
	return func(yield func(fixture) bool) {
		next := 1
		for round := range rounds {
			for _, tables := range groups {
				if !yield(fixture{tables, round, next}) {
					return
				}
				next += len(tables)
			}
		}
	}
}

// MapsInSet returns the number of different maps that the series can play, or 0 for a game
// without a fixed set of maps. More rounds than this would only repeat the maps.
func (s *Series) MapsInSet() int {
	set, ok := s.Game.(engine.MapSet)
	if !ok {
		return 0
	}
	if s.Options.Map != nil {
		return 1
	}
	return len(set.MapIDs())
}

// MapOptions gives the map of a round, which is the same for all bots. A game's own map set is gone through in order.
func (s *Series) MapOptions(round, seats int) engine.Options {
	options := s.Options
	options.Seats = seats
	if set, ok := s.Game.(engine.MapSet); ok && options.Map == nil {
		ids := set.MapIDs()
		options.Map, _ = set.Map(ids[round%len(ids)])
	}
	// Small enough to be exact in any reader of JSON.
	options.Seed = rand.New(rand.NewPCG(s.Options.Seed, uint64(round))).Uint64N(1e12)
	return options
}

type playedFixture struct {
	games []Game
	// replays are gzipped, and kept only for OutDir.
	replays [][]byte
	err     error
}

// run plays fixtures side by side, but hands them to count in order, until that returns false.
// Games that were begun beyond that point leave no trace.
func (s *Series) run(parent context.Context, schedule iter.Seq[fixture], count func([]Game) bool) error {
	ctx, cancel := context.WithCancel(parent)
	var playing sync.WaitGroup
	defer playing.Wait()
	defer cancel()

	// The queue is long enough for one slow fixture not to idle the other jobs.
	queue, jobs := make(chan chan playedFixture, 4*s.Jobs), make(chan struct{}, s.Jobs)
	playing.Go(func() {
		defer close(queue)
		for f := range schedule {
			done := make(chan playedFixture, 1)
			select {
			case queue <- done:
			case <-ctx.Done():
				return
			}
			jobs <- struct{}{}
			playing.Go(func() {
				done <- s.playFixture(ctx, f)
				<-jobs
			})
		}
	})
	for done := range queue {
		outcome := <-done
		if outcome.err != nil {
			return outcome.err
		}
		if err := s.keep(&outcome); err != nil {
			return err
		}
		if !count(outcome.games) {
			return nil
		}
	}
	return parent.Err()
}

func (s *Series) playFixture(ctx context.Context, f fixture) (outcome playedFixture) {
	if err := ctx.Err(); err != nil {
		return playedFixture{err: err}
	}
	options := s.MapOptions(f.round, len(f.tables[0]))
	setup, err := s.Game.Prepare(options)
	if err != nil {
		return playedFixture{err: err}
	}
	for i, seated := range f.tables {
		number := f.firstGame + i
		// The setup has the map already, so this seed decides only the match id.
		plan := localmatch.Plan{Game: s.Game, Options: engine.Options{Seed: options.Seed + uint64(number)}, Timeout: s.Timeout}
		for _, bot := range seated {
			plan.Bots = append(plan.Bots, s.Bots[bot])
		}
		played, faults, err := plan.Play(ctx, setup)
		var packed []byte
		if err == nil && s.OutDir != "" {
			packed, err = gz.Marshal(played)
		}
		if err != nil {
			return playedFixture{err: err}
		}
		outcome.games, outcome.replays = append(outcome.games, summarise(s.Game.Info(), number, seated, played, faults)), append(outcome.replays, packed)
	}
	return outcome
}

func (s *Series) keep(outcome *playedFixture) error {
	for i := range outcome.games {
		game := &outcome.games[i]
		if s.OutDir != "" {
			// The match id keeps a series from overwriting the files of one with another seed.
			game.File = filepath.Join(s.OutDir, fmt.Sprintf("game-%04d-%s.json.gz", game.Number, game.MatchID))
			if err := userfile.WriteAsIs(game.File, outcome.replays[i]); err != nil {
				return err
			}
		}
		if s.OnGame != nil {
			s.OnGame(*game)
		}
	}
	return nil
}

// NameBots gives every bot a name of its own that stays the same in either seat.
func NameBots(bots []botarg.Bot) {
	taken := map[string]bool{}
	for i := range bots {
		name := bots[i].Player(i).Name
		bots[i].Name = name
		for n := 2; taken[bots[i].Name]; n++ {
			bots[i].Name = fmt.Sprintf("%s-%d", name, n)
		}
		taken[bots[i].Name] = true
	}
}
