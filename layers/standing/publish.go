package standing

import (
	"math"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/published"
)

// Published adds the rating shown.
func (e Estimate) Published() published.Rating {
	return published.Rating{Rating: round(e[0] - 2*e[1]), Mu: e[0], Phi: e[1]}
}

// Published names the figures.
func (t Tally) Published() published.Record {
	return published.Record{Games: t.Games(), Wins: t[win], Losses: t[loss], Draws: t[draw]}
}

// Published names the figures.
func (p Point) Published() published.RatingPoint {
	return published.RatingPoint{At: time.Unix(int64(p[0]), 0).UTC(), Rating: Estimate{p[1], p[2]}.Published()}
}

// Published gives the mean in place of the total.
func (c Calls) Published() published.Calls {
	calls := published.Calls{Latency: published.Latency{Answered: c.Answered, MaxMS: c.MaxMS}, Failures: c.Failures}
	if c.Answered > 0 {
		calls.Latency.MeanMS = math.Round(10*float64(c.TotalMS)/float64(c.Answered)) / 10
	}
	if calls.Failures == nil {
		calls.Failures = map[string]int{}
	}
	return calls
}

// Listed is the match as lists show it.
func (m *Match) Listed() published.Match {
	listed := published.Match{
		MatchID: m.ID, Number: m.Number, Game: m.Game, Rated: m.Unrated == "", UnratedBecause: m.Unrated, MapID: m.MapID,
		Condition: m.Condition, Turns: m.Turns, CompletedAt: m.CompletedAt.Truncate(time.Second), Interest: m.Interest,
	}
	if listed.Commentary = m.Telling.By; listed.Commentary != "" {
		listed.Highlights = m.Telling.Highlights
	}
	if seat, ok := (engine.Result{Places: m.places()}).Winner(); ok {
		listed.Winner = new(int(seat))
	}
	for _, seat := range m.Seats {
		p := published.Participant{BotID: seat.BotID, Name: seat.Name, Evolved: seat.Evolved, Place: seat.Place, Score: seat.Score, Crashed: seat.Crashed}
		if listed.Rated {
			p.RatingChange = new(round(seat.After.Published().Rating - seat.Before.Published().Rating))
		}
		listed.Participants = append(listed.Participants, p)
	}
	return listed
}

// Published is the match as its own file shows it.
func (m *Match) Published() published.Match {
	whole := m.Listed()
	whole.ReplayPruned, whole.Notes = m.ReplayBytes == 0, m.Notes
	for i, seat := range m.Seats {
		p := &whole.Participants[i]
		p.Calls = new(seat.Published())
		if whole.Rated {
			p.Before, p.After = new(seat.Before.Published()), new(seat.After.Published())
		}
	}
	return whole
}
