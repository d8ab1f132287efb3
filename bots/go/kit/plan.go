package kit

import (
	"math"
	"slices"
)

// The costs of a move, not counting fights. A unit makes its cheapest move.
const (
	costCloser  = -10
	costAside   = 10
	costStuck   = 11 // Staying despite a goal. A step aside costs less, as it may get past.
	costSwap    = 15 // Two units that swap places have achieved nothing.
	costOwnCore = 35
	costInRange = 500 // Entering an enemy's range, if the Stance has Detour set.
	costCapture = -200
	costCrash   = 25 // Stepping onto an enemy's tile, where both would die.
)

// sweeps is how many times the units that could fight revise their moves, given each other's plans.
const sweeps = 3

type planner struct {
	claims   []int16 // 1 + the index of the mover that will end on the tile, or 0.
	marks    []mark
	movers   []mover
	sequence []int
	earlier  []int // By rank, how many movers choose earlier.
	foes     []foe
	contacts []contact
}

// mark says what stands on a tile.
type mark uint8

const (
	ownCore mark = 1 << iota
	enemyCore
	enemyUnit
)

type mover struct {
	*Unit
	to       Tile
	first    Direction // Ties go to this direction, then clockwise, and last to Stay.
	foes     []contact
	foeDist2 int
	rank     int
	before   Direction // Its move after the previous sweep.
}

// Resolve turns the orders into moves. No two units end on one tile, a core stays empty unless a unit holds it, and a
// unit near enemies follows its Stance.
//
// Units that could fight choose first, starting with the one nearest to an enemy. In the first pass, called a sweep,
// they all follow their orders, so that an attack that needs several units is found. In later sweeps they leave an
// attack that would fail. Units that have a goal choose next. Units without one choose last, and move out of the way.
func (g *Game) Resolve() {
	g.movers = g.movers[:0]
	for _, u := range g.Units {
		g.movers = append(g.movers, mover{Unit: u, to: Nowhere, first: Direction(g.Random.Below(4))})
	}
	g.findFoes()
	g.mark(g.Cores, ownCore)
	g.mark(g.EnemyCores, enemyCore)
	g.mark(g.Enemies, enemyUnit)
	fighters := g.sortMovers()
	for sweep := 0; sweep <= sweeps; sweep++ {
		// If a sweep that counted the risk of fights changed nothing, the next would change nothing either.
		changed := g.sweep(g.sequence[:fighters], sweep > 0)
		if sweep > 0 && !changed {
			break
		}
	}
	for _, i := range g.sequence[fighters:] {
		g.choose(i, false)
	}
	g.release(g.sequence)
	clear(g.marks)
}

// sortMovers puts the movers in sequence by a counting sort, and returns how many could fight.
func (g *Game) sortMovers() (fighters int) {
	furthestFoe, mostSteps := g.contactRadius2(), 0
	for _, u := range g.Units {
		mostSteps = min(max(mostSteps, u.Steps), All)
	}
	idle := furthestFoe + mostSteps + 1
	g.earlier = append(g.earlier[:0], make([]int, idle+2)...)
	for i := range g.movers {
		m, rank := &g.movers[i], idle
		if m.Steps > 0 {
			rank = furthestFoe + min(m.Steps, All)
		}
		if len(m.foes) > 0 {
			rank = m.foeDist2
		}
		m.rank = rank
		g.earlier[rank+1]++
	}
	sum := 0
	for rank, count := range g.earlier {
		sum += count
		g.earlier[rank] = sum
	}
	fighters = g.earlier[furthestFoe+1]
	g.sequence = slices.Grow(g.sequence[:0], len(g.movers))[:len(g.movers)]
	for i := range g.movers {
		place := &g.earlier[g.movers[i].rank]
		g.sequence[*place] = i
		*place++
	}
	return fighters
}

// sweep lets the fighters choose again, and reports whether any move changed.
func (g *Game) sweep(fighters []int, withRisk bool) (changed bool) {
	g.release(fighters)
	for _, i := range fighters {
		g.choose(i, withRisk)
	}
	for _, i := range fighters {
		m := &g.movers[i]
		changed = changed || m.Move != m.before
		m.before = m.Move
	}
	return changed
}

func (g *Game) mark(tiles []Tile, with mark) {
	for _, t := range tiles {
		if t != Nowhere {
			g.marks[t] |= with
		}
	}
}

func (g *Game) release(movers []int) {
	for _, i := range movers {
		if to := g.movers[i].to; to != Nowhere {
			g.claims[to] = 0
		}
	}
}

// choose gives a mover its cheapest tile that nobody has claimed.
func (g *Game) choose(i int, withRisk bool) {
	m := &g.movers[i]
	if m.to != Nowhere {
		m.engage(-1)
	}
	follower := Nowhere // Where the unit stands that has claimed this one's tile.
	if other := g.claims[m.Tile]; other > 0 {
		follower = g.movers[other-1].Tile
	}
	// A choice has its cost in the high bits and its tie-break rank in the low bits, so that the minimum is found
	// without a branch.
	const tieBits, forbidden = 3, math.MaxInt
	best, around := forbidden, &g.neighbours[m.Tile]
	for k := range Stay {
		d := (m.first + k) & 3
		to, cost := Tile(around[d]), costAside
		if m.closer[d] {
			cost = costCloser
		}
		if to == follower {
			cost += costSwap
		}
		if m.Stance.Detour && !g.safe.has(g.places[to]) {
			cost += costInRange
		}
		if marks := g.marks[to]; marks != 0 {
			cost += g.markCost(m, d, marks)
		}
		if withRisk {
			cost += m.risk(d)
		}
		choice := cost<<tieBits | int(k)
		if int(g.claims[to])|int(g.terrain[to]^unblocked) != 0 {
			choice = forbidden
		}
		best = min(best, choice)
	}
	move := Stay
	if follower == Nowhere {
		best = min(best, g.stayCost(m, withRisk)<<tieBits|int(Stay))
	}
	if k := Direction(best & (1<<tieBits - 1)); k < Stay {
		move = (m.first + k) & 3
	}
	g.claim(i, move)
}

func (g *Game) stayCost(m *mover, withRisk bool) (cost int) {
	if !m.holds {
		cost = costStuck*min(max(m.Steps, 0), 1) + g.markCost(m, Stay, g.marks[m.Tile])
	}
	if withRisk {
		cost += m.risk(Stay)
	}
	return cost
}

func (g *Game) markCost(m *mover, d Direction, marks mark) (cost int) {
	if marks&ownCore != 0 && (d == Stay || g.Energy >= g.SpawnCost || m.Steps <= 1) {
		cost = costOwnCore
	}
	if marks&enemyUnit != 0 {
		return cost + costCrash
	} else if marks&enemyCore != 0 {
		return cost + costCapture
	}
	return cost
}

// claim reserves a move's tile. A mover with no free tile stays. The one that had claimed its tile then stays too,
// and so on. This always ends, because all units can stay.
func (g *Game) claim(i int, d Direction) {
	for {
		m := &g.movers[i]
		m.Move, m.to = d, g.Next(m.Tile, d)
		m.engage(1)
		displaced := g.claims[m.to]
		g.claims[m.to] = int16(i + 1)
		if displaced == 0 {
			return
		}
		i, d = int(displaced-1), Stay
		g.movers[i].engage(-1)
	}
}
