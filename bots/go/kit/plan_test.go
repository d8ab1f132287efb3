package kit

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// plainResolve is Resolve without its optimisations: an ordinary sort, every sweep, and each rule as a case.
func plainResolve(g *Game) {
	g.movers = nil
	var fighters, others []int
	for _, u := range g.Units {
		g.movers = append(g.movers, mover{Unit: u, to: Nowhere, first: Direction(g.Random.Below(4))})
	}
	g.findFoes()
	g.mark(g.Cores, ownCore)
	g.mark(g.EnemyCores, enemyCore)
	g.mark(g.Enemies, enemyUnit)
	urgency := make([]int, len(g.movers))
	for i, m := range g.movers {
		switch {
		case len(m.foes) > 0:
			urgency[i] = m.foeDist2
			fighters = append(fighters, i)
		case m.Steps > 0:
			urgency[i] = m.Steps
			others = append(others, i)
		default:
			urgency[i] = All
			others = append(others, i)
		}
	}
	byUrgency := func(a, b int) int { return urgency[a] - urgency[b] }
	slices.SortStableFunc(fighters, byUrgency)
	slices.SortStableFunc(others, byUrgency)
	for sweep := range sweeps + 1 {
		g.release(fighters)
		for _, i := range fighters {
			plainChoose(g, i, sweep > 0)
		}
	}
	for _, i := range others {
		plainChoose(g, i, false)
	}
}

func plainChoose(g *Game, i int, withRisk bool) {
	m := &g.movers[i]
	if m.to != Nowhere {
		m.engage(-1)
	}
	best, least := Stay, 1<<30
	for _, d := range []Direction{m.first, (m.first + 1) % 4, (m.first + 2) % 4, (m.first + 3) % 4, Stay} {
		to := g.Next(m.Tile, d)
		if g.claims[to] != 0 || d != Stay && g.Wall(to) {
			continue
		}
		cost := g.markCost(m, d, g.marks[to])
		switch {
		case d == Stay && m.holds:
			cost = 0
		case d == Stay && m.Steps > 0:
			cost += costStuck
		case d == Stay:
		case m.closer[d]:
			cost += costCloser
		default:
			cost += costAside
		}
		if follower := g.claims[m.Tile]; follower > 0 && g.movers[follower-1].Tile == to {
			cost += costSwap
		}
		if d != Stay && m.Stance.Detour && g.Within(to, g.AttackRadius2, g.Enemies) > 0 {
			cost += costInRange
		}
		if withRisk {
			cost += m.risk(d)
		}
		if cost < least {
			best, least = d, cost
		}
	}
	g.claim(i, best)
}

func TestResolveGivesTheSameMovesAsASimplePlanner(t *testing.T) {
	contacts := 0
	for seed := range uint64(300) {
		planned := func(resolve func(*Game)) *Game {
			random := rand.New(rand.NewPCG(seed, 7))
			g := observed(randomRequest(random))
			anywhere := func() Tile { return Tile(random.IntN(len(g.places))) }
			g.Cores, g.EnemyCores = []Tile{anywhere()}, []Tile{anywhere()}
			for _, stance := range []Stance{Shy, Careful, Bold, Fierce} {
				if len(g.Units) > 0 {
					g.Hold(g.Units[random.IntN(len(g.Units))], stance)
				}
				g.March(g.Units, 1+len(g.Units)/5, All, stance, anywhere())
			}
			resolve(g)
			return g
		}
		quick, plain := planned((*Game).Resolve), planned(plainResolve)
		if !slices.Equal(quick.units, plain.units) {
			t.Fatalf("seed %d:\n%v\n%v", seed, quick.units, plain.units)
		}
		contacts += len(quick.contacts)
	}
	if contacts < 1000 {
		t.Errorf("only %d pairs were in contact", contacts)
	}
}
