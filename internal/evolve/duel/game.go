package duel

import (
	"context"
	"fmt"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/grid"
	"github.com/aicodebattle/acb/layers/match"
	"github.com/aicodebattle/acb/layers/replay"
	"github.com/aicodebattle/acb/layers/winprob"
)

// Game is one game, as the fixture's A saw it.
type Game struct {
	Replay *replay.Replay
	Seat   int
	// HalfPoints is 2 for a win and 1 for a draw.
	HalfPoints int
	// Forfeit says how A broke down, if it did.
	Forfeit string
}

// Pair is a fixture's two games.
type Pair [2]Game

// HalfPoints is from 0 to 4.
func (p Pair) HalfPoints() int { return p[0].HalfPoints + p[1].HalfPoints }

// Reversed is the pair as B saw it, but for forfeits.
func (p Pair) Reversed() Pair {
	for i, g := range p {
		p[i] = Game{Replay: g.Replay, Seat: 1 - g.Seat, HalfPoints: 2 - g.HalfPoints}
	}
	return p
}

// The ways in which a game is cut short.
const givenUp, forfeited = "given_up", "forfeit"

const (
	// A game is looked at every so many turns, and given up if one side's chance is below hopeless at two looks running.
	lookEvery, hopeless = 20, 0.1
	// thinkingTime is a bot's for a whole game. At 3 seconds a turn, one slow candidate would hold up its island for a day.
	thinkingTime = 2 * time.Minute
)

var odds, _ = winprob.Fitted("grid")

func (t *Table) playGame(ctx context.Context, f Fixture, setup engine.Setup, seat int) (Game, error) {
	players := [2]Player{f.A, f.B}
	if seat == 1 {
		players = [2]Player{f.B, f.A}
	}
	// Both games have one id, and so the same dice: a bot and its copy split every pair.
	m := match.Match{Header: replay.NewHeader(grid.Game{}, setup, match.LocalID(f.Seed), time.Time{}, nil), Timeout: grid.Game{}.Info().Timeout}
	for i, p := range players {
		m.Header.Players = append(m.Header.Players, replay.Player{BotID: fmt.Sprint("b_", i), Name: p.Name})
		m.Seats = append(m.Seats, match.Seat{Bot: t.take(p)})
	}
	r, forfeits, err := referee(ctx, &m, f.Turns)
	for i, p := range players {
		if err == nil && len(r.Calls[i].Failures) == 0 {
			t.keep(p, m.Seats[i].Bot)
		} else {
			m.Seats[i].Bot.Close()
		}
	}
	if err != nil {
		return Game{}, err
	}
	return Game{r, seat, 1 + r.Result.Places[1-seat] - r.Result.Places[seat], forfeits[seat]}, nil
}

// referee plays until the game ends, a bot breaks down, or, after so many turns, one is sure to lose.
func referee(ctx context.Context, m *match.Match, turns int) (r *replay.Replay, forfeits [2]string, err error) {
	var chunks []*match.Chunk
	var chunk *match.Chunk
	var thought [2]time.Duration
	var doomed [2]int
	for chunk == nil || chunk.Result == nil {
		chunk, err = m.PlayChunk(ctx, chunk, match.Limits{Turns: lookEvery})
		if err != nil {
			return nil, forfeits, err
		} else if ctx.Err() != nil {
			return nil, forfeits, context.Cause(ctx)
		}
		chunks = append(chunks, chunk)
		for seat, log := range chunk.Seats {
			for _, ms := range log.MS {
				thought[seat] += time.Duration(max(ms, 0)) * time.Millisecond
			}
			if log.Crashed {
				forfeits[seat] = fmt.Sprintf("it crashed before turn %d", chunk.NextTurn())
			} else if thought[seat] > thinkingTime {
				forfeits[seat] = fmt.Sprintf("it thought for over %v in %d turns", thinkingTime, chunk.NextTurn())
			}
		}
		if forfeits != [2]string{} {
			chunk.Result = cutShort(forfeited, [2]bool{forfeits[0] != "", forfeits[1] != ""})
		} else if chunk.Result == nil && chunk.NextTurn()+lookEvery >= turns {
			_, state, err := m.Header.Start(chunk.Snapshot)
			if err != nil {
				return nil, forfeits, err
			}
			for seat, chance := range odds.Chances(winprob.Signals(state.(engine.Readable), 2)) {
				doomed[seat]++
				if chance >= hopeless {
					doomed[seat] = 0
				}
			}
			if lost := [2]bool{doomed[0] >= 2, doomed[1] >= 2}; lost[0] || lost[1] {
				chunk.Result = cutShort(givenUp, lost)
			}
		}
	}
	r, _, err = match.Assemble(m.Header, chunks)
	return r, forfeits, err
}

func cutShort(condition string, lost [2]bool) *engine.WrittenResult {
	result := engine.Result{Condition: condition, Places: []int{1, 1}, Scores: []int{0, 0}}
	for seat := range lost {
		if lost[seat] && !lost[1-seat] {
			result.Places[seat] = 2
		}
	}
	return new(result.Written())
}
