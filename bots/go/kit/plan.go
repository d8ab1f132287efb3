package kit

import "slices"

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
}

// Resolve turns the orders into moves. No two units end on one tile, a core is left
// clear unless a unit holds it, and a unit near enemies moves as its Stance bids.
//
// Units in contact choose first, from the front. They start by all following their
// orders, so that an attack which needs several of them is found, and drop out in
// later sweeps if it fails. Travellers choose next, from the nearest to its goal,
// and those with nowhere to go come last and make way.
func (g *Game) Resolve() {
	g.movers, g.sequence = g.movers[:0], g.sequence[:0]
	for _, u := range g.Units {
		g.movers = append(g.movers, mover{Unit: u, to: Nowhere, first: Direction(g.Random.Below(4))})
	}
	g.findFoes()
	g.mark(g.Cores, ownCore)
	g.mark(g.EnemyCores, enemyCore)
	g.mark(g.Enemies, enemyUnit)
	fighters := 0
	for i := range g.movers {
		m, rank := &g.movers[i], 2*All
		if len(m.foes) > 0 {
			rank = m.foeDist2
			fighters++
		} else if m.Steps > 0 {
			rank = All + m.Steps
		}
		g.sequence = append(g.sequence, rank<<14|i)
	}
	slices.Sort(g.sequence)
	for k := range g.sequence {
		g.sequence[k] &= 1<<14 - 1
	}
	for sweep := 0; sweep <= sweeps; sweep++ {
		g.release(g.sequence[:fighters])
		for _, i := range g.sequence[:fighters] {
			g.choose(i, sweep > 0)
		}
	}
	for _, i := range g.sequence[fighters:] {
		g.choose(i, false)
	}
	g.release(g.sequence)
	clear(g.marks)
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
	follower := Nowhere
	if other := g.claims[m.Tile]; other > 0 {
		follower = g.movers[other-1].Tile
	}
	best, least, around := Stay, 1<<30, &g.neighbours[m.Tile]
	for k := range Stay + 1 {
		d, to, cost := Stay, m.Tile, 0
		if k < Stay {
			d = (m.first + k) & 3
			to = Tile(around[d])
		}
		switch {
		case g.claims[to] != 0 || d != Stay && g.Wall(to):
			continue
		case d == Stay && m.holds:
		case g.marks[to] != 0:
			cost = g.stepCost(m, d, to, follower) + g.markCost(m, d, g.marks[to])
		default:
			cost = g.stepCost(m, d, to, follower)
		}
		if wary {
			cost += m.risk(d)
		}
		if cost < least {
			best, least = d, cost
		}
	}
	g.claim(i, best)
}

// stepCost is that of a move onto bare ground. follower is where the unit stands that has claimed the mover's tile.
func (g *Game) stepCost(m *mover, d Direction, to, follower Tile) int {
	if d == Stay {
		return costStuck * min(max(m.Steps, 0), 1)
	}
	cost := costAside
	if m.closer[d] {
		cost = costCloser
	}
	if to == follower {
		cost += costSwap
	}
	if m.Stance.Detour && !g.safe.has(g.places[to]) {
		cost += costInRange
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
