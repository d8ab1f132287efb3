package checkup

import (
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/aicodebattle/acb/bots/roster"
	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/internal/author/botarg"
	"github.com/aicodebattle/acb/internal/author/rerun"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/replay"
)

// tested is the seat of the bot under test.
const tested engine.Seat = 0

// sparring is a match in which house bots hold the other seats, and stand in for the tested one at need.
type sparring struct {
	header replay.Header
	state  engine.State
	house  []botcall.Strategy
}

// spar starts a match. Its id is new each time, so that the bot has no memory of it.
func (c *checker) spar(seed uint64, settings map[string]string) (*sparring, error) {
	info := c.game.Info()
	setup, err := c.game.Prepare(engine.Options{Seats: info.Formats[0], Seed: seed, Settings: settings})
	if err != nil {
		return nil, err
	}
	s, house := &sparring{}, roster.New()
	names := house.Names(info.Name)
	var players []replay.Player
	for seat := range info.Formats[0] {
		// A game's weakest house bots come first.
		bot, _ := house.Find(names[max(0, len(names)-1-seat)])
		s.house, players = append(s.house, bot.Strategy), append(players, botarg.Bot{}.Player(seat))
	}
	s.header = replay.NewHeader(c.game, setup, botarg.MatchID(rand.Uint64()), time.Now(), players)
	if _, s.state, err = s.header.Start(nil); err == nil && !s.state.Asks(tested) {
		const otherSeed = 1000 // In a game that takes turns, the tested bot must see turn 0.
		return c.spar(seed+otherSeed, settings)
	}
	return s, err
}

func (s *sparring) call(body []byte, timeout time.Duration) botcall.Call {
	return botcall.Call{MatchID: s.header.MatchID, BotID: s.header.Players[tested].BotID, Turn: s.state.Turn(), Body: body, Timeout: timeout}
}

// orderFrom has the house give the orders of every seat from first on.
func (s *sparring) orderFrom(first engine.Seat) error {
	for seat := first; int(seat) < len(s.house); seat++ {
		if !s.state.Asks(seat) {
			continue
		}
		reply, err := s.house[seat].Turn(nil, s.header.Players[seat].BotID, s.state.AppendRequest(nil, seat, ""))
		if err == nil {
			_, err = s.state.Order(seat, reply, "")
		}
		if err != nil {
			return fmt.Errorf("a house bot failed: %w", err)
		}
	}
	return nil
}

// skipTo has the house play all seats, to the first turn from this one on in which the tested seat is asked.
func (s *sparring) skipTo(turn int) error {
	for s.state.Result() == nil && (s.state.Turn() < turn || !s.state.Asks(tested)) {
		if err := s.orderFrom(tested); err != nil {
			return err
		}
		s.state.Step()
	}
	return nil
}

// step plays the turn, and says whether the tested seat made a move.
func (s *sparring) step() (acted bool, err error) {
	if err := s.orderFrom(tested + 1); err != nil {
		return false, err
	}
	s.state.Step()
	moves, err := rerun.LastMoves(s.state, tested)
	return len(moves) > 0, err
}

// crowding has, by game, the settings that fill a board sooner than its defaults do.
// Cube's also make sure that a bot can plan several ticks.
var crowding = map[string]map[string]string{
	"grid": {"energy_nodes": "50"},
	"cube": {"edgeLength": "16", "numOfTasksPerTick": "3"},
}

// crowded returns a late position between good bots: the first with a large request, or else the one with the largest.
func (c *checker) crowded() (*sparring, error) {
	const largeEnough = 16 << 10
	mostMatches, settings := uint64(8), crowding[c.game.Info().Name]
	if settings == nil {
		mostMatches = 1
	}
	var best sparring
	var request []byte
	longest := 0
	for seed := uint64(1); seed <= mostMatches && longest < largeEnough; seed++ {
		s, err := c.spar(seed, settings)
		if err == nil {
			err = s.skipTo(0)
		}
		for ; err == nil && s.state.Result() == nil && longest < largeEnough; err = s.skipTo(s.state.Turn() + 10) {
			if request = s.state.AppendRequest(request[:0], tested, ""); len(request) > longest {
				longest, best.header = len(request), s.header
				best.state, err = s.header.Fork(s.state)
				if err != nil {
					break
				}
			}
		}
		if err != nil {
			return nil, err
		}
	}
	return &best, nil
}
