package kit

import (
	"math"
	"slices"
)

// What a move costs, before any fight.
const (
	costCloser  = -10
	costAside   = 10
	costStuck   = 11 // Staying, with somewhere to go: a side step may find a way round.
	costSwap    = 15 // Two units that swap places have achieved nothing.
	costOwnCore = 35
	costInRange = 500 // With a Stance that makes detours.
	costCapture = -200
	costCrash   = 25 // Onto an enemy's tile, where both would die.
)

// sweeps is how often the units in contact reconsider in the light of each other's plans.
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
	before   Direction // Its move after the sweep before.
}

// Resolve turns the orders into moves. No two units end on one tile, a core is left
// clear unless a unit holds it, and a unit near enemies moves as its Stance bids.
//
// Units in contact choose first, from the front. They start by all following their
// orders, so that an attack which needs several of them is found, and drop out in
// later sweeps if it fails. Travellers choose next, from the nearest to its goal,
// and those with nowhere to go come last and make way.
func (g *Game) Resolve() {
	g.movers = g.movers[:0]
	for _, u := range g.Units {
		g.movers = append(g.movers, mover{Unit: u, to: Nowhere, first: Direction(g.Random.Below(4))})
	}
	g.findFoes()
	g.mark(g.Cores, ownCore)
	g.mark(g.EnemyCores, enemyCore)
	g.mark(g.Enemies, enemyUnit)
	fighters := g.lineUp()
	for sweep := 0; sweep <= sweeps; sweep++ {
		// After a wary sweep that changed nothing, the next would change nothing either.
		if changed := g.sweep(g.sequence[:fighters], sweep > 0); sweep > 0 && !changed {
			break
		}
	}
	for _, i := range g.sequence[fighters:] {
		g.choose(i, false)
	}
	g.release(g.sequence)
	clear(g.marks)
}

// lineUp puts the movers in sequence by a counting sort, and returns how many are in contact.
func (g *Game) lineUp() (fighters int) {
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

// sweep has the fighters choose again, and reports whether any ends with another move.
func (g *Game) sweep(fighters []int, wary bool) (changed bool) {
	g.release(fighters)
	for _, i := range fighters {
		g.choose(i, wary)
	}
	for _, i := range fighters {
		m := &g.movers[i]
		changed, m.before = changed || m.Move != m.before, m.Move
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
func (g *Game) choose(i int, wary bool) {
	m := &g.movers[i]
	if m.to != Nowhere {
		m.engage(-1)
	}
	follower := Nowhere // Where the unit stands that has claimed this one's tile.
	if other := g.claims[m.Tile]; other > 0 {
		follower = g.movers[other-1].Tile
	}
	// A choice has its cost above its place in the order of ties, so that the least is found without a branch.
	const tieBits, barred = 3, math.MaxInt
	best, around := barred, &g.neighbours[m.Tile]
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
		if wary {
			cost += m.risk(d)
		}
		choice := cost<<tieBits | int(k)
		if int(g.claims[to])|int(g.terrain[to]^unblocked) != 0 {
			choice = barred
		}
		best = min(best, choice)
	}
	move := Stay
	if follower == Nowhere {
		best = min(best, g.stayCost(m, wary)<<tieBits|int(Stay))
	}
	if k := Direction(best & (1<<tieBits - 1)); k < Stay {
		move = (m.first + k) & 3
	}
	g.claim(i, move)
}

func (g *Game) stayCost(m *mover, wary bool) (cost int) {
	if !m.holds {
		cost = costStuck*min(max(m.Steps, 0), 1) + g.markCost(m, Stay, g.marks[m.Tile])
	}
	if wary {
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

// claim books a move. A mover with no tile left stays, and whoever had claimed its
// tile stays too, and so on down the line: there is always room for all to stay.
func (g *Game) claim(i int, d Direction) {
	for {
		m := &g.movers[i]
		m.Move, m.to = d, g.Next(m.Tile, d)
		m.engage(1)
		ousted := g.claims[m.to]
		g.claims[m.to] = int16(i + 1)
		if ousted == 0 {
			return
		}
		i, d = int(ousted-1), Stay
		g.movers[i].engage(-1)
	}
}
