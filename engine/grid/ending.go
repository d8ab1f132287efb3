package grid

import (
	"cmp"
	"math/bits"

	"github.com/aicodebattle/acb/engine"
)

const (
	dominancePercent = 80
	dominanceTurns   = 100
)

func (s *state) checkEnd(startedAlive seatSet) {
	alive, dominant := s.seatsWithUnits(), s.trackDominance()
	switch {
	case bits.OnesCount8(uint8(alive)) == 1:
		survivor := seatID(bits.TrailingZeros8(uint8(alive)))
		for _, c := range s.cores {
			if !c.Razed && c.owner != survivor {
				s.players[survivor].Score += pointsForCore
			}
		}
		s.end(soleSurvivor, alive)
	case alive == 0:
		s.end(annihilation, startedAlive)
	case dominant != 0:
		s.end(dominance, dominant)
	case s.turn >= s.config.MaxTurns:
		s.end(turnLimit, 0)
	}
}

// trackDominance returns the player that has been dominant for long enough, if one has.
func (s *state) trackDominance() seatSet {
	var dominant seatSet
	for seat := range s.players {
		p := &s.players[seat]
		if p.units > 0 && p.units*100 >= len(s.units)*dominancePercent {
			p.DominantFor++
		} else {
			p.DominantFor = 0
		}
		if p.DominantFor >= dominanceTurns {
			dominant |= 1 << seat
		}
	}
	return dominant
}

// end ends the match. The seats in the set first share first place, and the others are ranked after them.
func (s *state) end(condition string, first seatSet) {
	places := engine.Rank(len(s.players), func(a, b engine.Seat) int {
		switch aFirst, bFirst := first.has(seatID(a)), first.has(seatID(b)); {
		case aFirst && bFirst:
			return 0
		case aFirst:
			return 1
		case bFirst:
			return -1
		}
		p, q := s.players[a], s.players[b]
		return cmp.Or(p.Score-q.Score, p.Collected-q.Collected, p.units-q.units)
	})
	result := &engine.Result{Condition: condition, Places: places, Tallies: map[string][]int{}}
	for _, p := range s.players {
		result.Scores = append(result.Scores, p.Score)
		result.Tallies["energy"] = append(result.Tallies["energy"], p.Collected)
		result.Tallies["bots"] = append(result.Tallies["bots"], p.units)
		result.Tallies["kills"] = append(result.Tallies["kills"], p.Kills)
	}
	s.result = result
}
