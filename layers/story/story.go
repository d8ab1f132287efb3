// Package story reads a replay for what mattered in it: the odds, the swings, and words for both.
package story

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/replay"
	"github.com/aicodebattle/acb/layers/winprob"
)

// errUnreadable is for a game that has no model of win probability.
var errUnreadable = errors.New("this game has no win probability")

// Reading is a match that has been played through again.
type Reading struct {
	replay *replay.Replay
	// ending is why the match ended, as a clause.
	ending string
	// events and odds are by turn.
	events [][]engine.Event
	odds   [][]float64
}

// Enrich sets a replay's win probability and critical moments. Each row is
// worked out before the next turn is read, so it cannot know what follows.
func Enrich(r *replay.Replay) (*Reading, error) {
	game, start, err := r.Start(nil)
	if err != nil {
		return nil, err
	}
	state, readable := start.(engine.Readable)
	model, fitted := winprob.Fitted(r.Game)
	if !readable || !fitted || len(r.Turns) == 0 {
		return nil, errUnreadable
	}
	reading := &Reading{replay: r, ending: game.Info().Conditions[r.Result.Condition]}
	for turn, record := range r.Turns {
		if err := state.Redo(record); err != nil {
			return nil, fmt.Errorf("turn %d: %w", turn, err)
		}
		var chances []float64
		if result := state.Result(); result != nil {
			chances = winprob.Shares(result)
		} else {
			chances = model.Chances(winprob.Signals(state, len(r.Players)))
		}
		for seat := range chances {
			chances[seat] = math.Round(chances[seat]*1e4) / 1e4
		}
		reading.odds, reading.events = append(reading.odds, chances), append(reading.events, state.AppendEvents(nil))
	}
	r.WinProb, r.CriticalMoments = reading.odds, reading.moments()
	return reading, nil
}

// leadMargin is how far a seat must be ahead of the last favourite, so that a tremor around even is no change of lead.
const leadMargin = 0.15

// lead is a turn at which a seat became the favourite.
type lead struct{ turn, seat int }

func (r *Reading) leads() (leads []lead) {
	for turn, chances := range r.odds {
		best := slices.Index(chances, slices.Max(chances))
		rival := slices.Sorted(slices.Values(chances))[max(len(chances)-2, 0)]
		if len(leads) > 0 {
			rival = chances[leads[len(leads)-1].seat]
		}
		if chances[best]-rival >= leadMargin {
			leads = append(leads, lead{turn, best})
		}
	}
	return leads
}

// LeadChanges counts how often one favourite gave way to another.
func (r *Reading) LeadChanges() int { return max(len(r.leads())-1, 0) }

// Suspense is from 0 to 1: how open the match was, on average, in its second half.
func (r *Reading) Suspense() float64 {
	half, sum := r.odds[len(r.odds)/2:], 0.0
	for _, chances := range half {
		sum += min(2*(1-slices.Max(chances)), 1)
	}
	return sum / float64(len(half))
}
