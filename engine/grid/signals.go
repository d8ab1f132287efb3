package grid

import (
	"cmp"
	"math"
	"slices"

	"github.com/aicodebattle/acb/engine"
)

// standing measures how strong one player's position is.
type standing struct {
	army, collected, score, cores float64
	// nodes is the share of the nodes to which it has the nearest unit.
	nodes float64
	// threat and cover count the enemy units and its own units around its cores, and siege counts its own units
	// around enemy cores. A nearer unit counts for more.
	threat, cover, siege float64
	// nearest is how close an enemy is to one of its cores, from 0 to 1.
	nearest float64
}

func (b torus) steps(from, to tile) int {
	rows, cols := max(from.row()-to.row(), to.row()-from.row()), max(from.col()-to.col(), to.col()-from.col())
	return min(rows, b.rows-rows) + min(cols, b.cols-cols)
}

func (s *state) standings() (all [maxSeats]standing) {
	for seat, p := range s.players {
		all[seat] = standing{army: float64(p.units), collected: float64(p.Collected), score: float64(p.Score)}
	}
	const reach = 20
	for _, c := range s.cores {
		if c.Razed {
			continue
		}
		owner := &all[c.owner]
		owner.cores++
		if owner.cores == 1 {
			owner.army += float64(s.players[c.owner].Energy) / float64(s.config.SpawnCost)
		}
		for _, u := range s.units {
			nearness := float64(max(reach-s.steps(u.at, c.at), 0)) / reach
			if u.owner == c.owner {
				owner.cover += nearness
			} else {
				owner.threat += nearness
				owner.nearest = max(owner.nearest, nearness)
				all[u.owner].siege += nearness
			}
		}
	}
	for _, node := range s.nodes {
		least, holders := math.MaxInt, seatSet(0)
		for _, u := range s.units {
			if steps := s.steps(u.at, node); steps < least {
				least, holders = steps, 1<<u.owner
			} else if steps == least {
				holders |= 1 << u.owner
			}
		}
		for seat := range s.players {
			if holders == 1<<seat {
				all[seat].nodes += 1 / float64(1+least/8) / float64(len(s.nodes))
			}
		}
	}
	return all
}

// AppendSignals compares a seat with the best of the others. The fitted model in layers/winprob depends on the order
// of the signals.
func (s *state) AppendSignals(dst []float64, seat engine.Seat) []float64 {
	if s.standingTurn != s.turn+1 {
		s.standing = s.standings()
		s.standingTurn = s.turn + 1
	}
	own, p := s.standing[seat], s.players[seat]
	var best standing
	ahead, alive := 1, 0
	for other, q := range s.players {
		alive += min(q.units, 1)
		if other == int(seat) {
			continue
		}
		o := s.standing[other]
		best.army = max(best.army, o.army)
		best.collected = max(best.collected, o.collected)
		best.score = max(best.score, o.score)
		best.nodes = max(best.nodes, o.nodes)
		ahead = min(ahead, cmp.Or(cmp.Compare(p.Score, q.Score), cmp.Compare(p.Collected, q.Collected), cmp.Compare(p.units, q.units)))
	}
	left := float64(s.config.MaxTurns - s.turn)
	// These grow as the time to change the ranking runs out.
	late, last := math.Exp(-left/100), math.Exp(-left/15)
	ratio := func(a, b, padding float64) float64 { return math.Tanh(math.Log((a + padding) / (b + padding))) }
	size := func(n float64) float64 { return math.Log1p(n) / 3 }
	scoreLead, dominance := math.Tanh((own.score-best.score)/3), float64(p.DominantFor)/dominanceTurns
	from := len(dst)
	dst = append(dst,
		ratio(own.army, best.army, 3), ratio(own.collected, best.collected, 8), scoreLead, 2*(own.nodes-best.nodes), own.nodes,
		size(own.army), size(own.cover), size(own.threat), size(own.siege), ratio(own.threat, own.cover, 1), own.nearest*own.nearest,
		min(own.cores, 1), float64(min(p.units, 1)), dominance, ratio(float64(p.Kills), own.collected/float64(s.config.SpawnCost), 3),
		min(float64(s.turn)/250, 1), min(left/500, 1), late, late*scoreLead, last*float64(ahead),
		math.Tanh((own.collected-best.collected)/(1+left/4)), float64(alive)/maxSeats)
	// The first turns say nothing about the outcome, so the signals are scaled up from 0 during the opening.
	const opening = 20
	for i := from; i < len(dst); i++ {
		dst[i] *= min(float64(s.turn)/opening, 1)
	}
	return dst
}

func (s *state) AppendEvents(dst []engine.Event) []engine.Event {
	add := func(phrase string, weight int, seat, other seatID) {
		dst = append(dst, engine.Event{Phrase: phrase, Seat: engine.Seat(seat), Other: engine.Seat(other), Count: 1, Weight: weight})
	}
	for _, e := range s.last.captures {
		razed := s.cores[slices.IndexFunc(s.cores, func(c core) bool { return c.at == e.at })]
		add("razes {count} core{s} of {other}", 100, e.seat, razed.owner)
	}
	var lostUnits seatSet
	for _, e := range s.last.deaths {
		add("loses {count} unit{s}", -10, e.seat, e.seat)
		lostUnits |= 1 << e.seat
	}
	for seat, p := range s.players {
		if id := seatID(seat); lostUnits.has(id) && p.units == 0 {
			add("is wiped out", -90, id, id)
		} else if p.DominantFor == 1 {
			add("now has four fifths of all units", 15, id, id)
		}
	}
	for _, e := range s.last.spawns {
		add("gains {count} unit{s}", 3, e.seat, e.seat)
	}
	for _, e := range s.last.collected {
		add("collects {count} energy", 1, e.seat, e.seat)
	}
	for _, c := range s.cores {
		for _, e := range s.last.moves {
			const closeSteps = 8
			if !c.Razed && e.seat != c.owner && s.steps(e.at, c.at) > closeSteps && s.steps(s.neighbour(e.at, e.dir), c.at) <= closeSteps {
				add("closes in on the core of {other}", 4, e.seat, c.owner)
			}
		}
	}
	return dst
}
