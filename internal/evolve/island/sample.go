package island

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A lead of eloScale, or bytesScale less code, makes a program e times as likely to be a parent.
const eloScale, bytesScale = 100, 2000

// Parents draws up to n different programs, favouring good clusters, and short and good code within a cluster.
// The first is one that mayLead accepts, or else there is none. The others are in its language while there are such.
func (is *Island) Parents(rng *rand.Rand, n int, mayLead func(*Member) bool) []*Member {
	without := func(members []*Member, unfit func(*Member) bool) []*Member {
		return slices.DeleteFunc(slices.Clone(members), unfit)
	}
	var parents []*Member
	left := is.ranked()
	for pool := without(left, func(m *Member) bool { return !mayLead(m) }); len(parents) < n && len(pool) > 0; {
		cluster := draw(rng, Clusters(pool), func(c []*Member) float64 { return c[0].Elo / eloScale })
		parent := draw(rng, cluster, func(m *Member) float64 { return m.Elo/eloScale - float64(m.Bytes)/bytesScale })
		parents, left = append(parents, parent), without(left, func(m *Member) bool { return m == parent })
		if pool = without(left, func(m *Member) bool { return m.Language != parents[0].Language }); len(pool) == 0 && len(parents) == 1 {
			pool = left
		}
	}
	return parents
}

// draw picks an item with a chance that goes as e to its merit: adding Gumbel noise and taking the best does that.
func draw[T any](rng *rand.Rand, items []T, merit func(T) float64) (chosen T) {
	best := math.Inf(-1)
	for _, item := range items {
		if luck := merit(item) - math.Log(rng.ExpFloat64()); luck > best {
			chosen, best = item, luck
		}
	}
	return chosen
}
