// Package story analyses a finished match and adds the results to its replay. Enrich adds each seat's win
// probability after every turn, and the critical moments, which are the largest changes in that probability. It
// returns a Reading, which can then add commentary: subtitles that come from templates or from a language model.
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

// errNoModel is the error for a game that has no model of win probability.
var errNoModel = errors.New("this game has no win probability")

// Reading is the analysis of one replay: the events of each turn, and the win probabilities
// after it. Its methods write commentary and measure how exciting the match was.
type Reading struct {
	replay *replay.Replay
	// ending is why the match ended, as a clause.
	ending string
	// events and odds are indexed by turn. odds has each seat's win probability.
	events [][]engine.Event
	odds   [][]float64
}

// Enrich sets a replay's win probabilities and critical moments. It computes the probabilities
// for each turn before it reads the next turn, so they never depend on later events.
func Enrich(r *replay.Replay) (*Reading, error) {
	game, start, err := r.Start(nil)
	if err != nil {
		return nil, err
	}
	state, readable := start.(engine.Readable)
	model, fitted := winprob.Fitted(r.Game)
	if !readable || !fitted || len(r.Turns) == 0 {
		return nil, errNoModel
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
		reading.odds = append(reading.odds, chances)
		reading.events = append(reading.events, state.AppendEvents(nil))
	}
	r.WinProb = reading.odds
	r.CriticalMoments = reading.moments()
	return reading, nil
}

// leadMargin is how far a seat must be ahead of the previous favourite, so that small changes
// in an even match are not changes of lead.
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

// LeadChanges returns how often a different seat became the favourite to win.
func (r *Reading) LeadChanges() int { return max(len(r.leads())-1, 0) }

// Suspense returns how uncertain the result was, on average, in the second half of the match. It is from 0 to 1.
func (r *Reading) Suspense() float64 {
	half, sum := r.odds[len(r.odds)/2:], 0.0
	for _, chances := range half {
		sum += min(2*(1-slices.Max(chances)), 1)
	}
	return sum / float64(len(half))
}
