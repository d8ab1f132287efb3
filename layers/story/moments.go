package story

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/aicodebattle/acb/layers/replay"
)

const (
	minSwing   = 0.15
	maxMoments = 5
	// A swing is a rise in one seat's win probability. longestSwing is the maximum number of turns in
	// one swing, and minGap is the distance in turns that two swings of the same seat must exceed.
	longestSwing, minGap = 10, 10
	// turnCost is a penalty for each turn, so that a swing does not include quiet turns for a tiny gain.
	turnCost = 0.004
)

// moments selects the largest swing, and then repeatedly the largest that is not close to a selected one.
func (r *Reading) moments() []replay.Moment {
	var swings []replay.Moment
	for from := 1; from < len(r.odds); from++ {
		for to := from; to < min(from+longestSwing, len(r.odds)); to++ {
			for seat, before := range r.odds[from-1] {
				if delta := math.Round((r.odds[to][seat]-before)*1e4) / 1e4; delta > minSwing {
					swings = append(swings, replay.Moment{Delta: delta, Seat: seat, From: from, To: to})
				}
			}
		}
	}
	worth := func(m replay.Moment) float64 { return m.Delta - turnCost*float64(m.To-m.From) }
	slices.SortStableFunc(swings, func(a, b replay.Moment) int { return cmp.Compare(worth(b), worth(a)) })
	moments := []replay.Moment{}
	for _, m := range swings {
		neighbour := func(taken replay.Moment) bool {
			gap := max(m.From-taken.To, taken.From-m.To)
			return gap <= 1 || gap <= minGap && m.Seat == taken.Seat
		}
		if len(moments) < maxMoments && !slices.ContainsFunc(moments, neighbour) {
			moments = append(moments, r.described(m))
		}
	}
	slices.SortFunc(moments, func(a, b replay.Moment) int { return a.Turn - b.Turn })
	return moments
}

func (r *Reading) described(m replay.Moment) replay.Moment {
	rise := func(turn int) float64 { return r.odds[turn][m.Seat] - r.odds[turn-1][m.Seat] }
	m.Turn = m.From
	for turn := m.From; turn <= m.To; turn++ {
		if rise(turn) > rise(m.Turn) {
			m.Turn = turn
		}
	}
	m.Description = r.named(r.swing(m))
	return m
}

func (r *Reading) swing(m replay.Moment) string {
	what := r.describeTurns(m.From, m.To, m.Seat)
	if m.To == len(r.odds)-1 {
		return sentence(what, r.verdict())
	}
	return sentence(what, fmt.Sprintf("%s goes from %s to %s", tag(m.Seat), percent(r.odds[m.From-1][m.Seat]), percent(r.odds[m.To][m.Seat])))
}
