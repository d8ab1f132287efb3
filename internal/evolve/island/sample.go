package island

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A rating that is eloScale higher, or code that is bytesScale shorter, makes a program e (2.718) times as likely to be a parent.
const eloScale, bytesScale = 100, 2000

// Parents draws up to n different programs, favouring good clusters, and short and good code within a cluster.
// The first parent must satisfy canBeFirst; if no member does, there are no parents. The others are in the first one's
// language. If it is the only program in its language, one parent in another language is added.
func (is *Island) Parents(rng *rand.Rand, n int, canBeFirst func(*Member) bool) []*Member {
	without := func(members []*Member, unfit func(*Member) bool) []*Member {
		return slices.DeleteFunc(slices.Clone(members), unfit)
	}
	var parents []*Member
	left := is.ranked()
	pool := without(left, func(m *Member) bool { return !canBeFirst(m) })
	for len(parents) < n && len(pool) > 0 {
		cluster := draw(rng, Clusters(pool), func(c []*Member) float64 { return c[0].Elo / eloScale })
		parent := draw(rng, cluster, func(m *Member) float64 { return m.Elo/eloScale - float64(m.Bytes)/bytesScale })
		parents = append(parents, parent)
		left = without(left, func(m *Member) bool { return m == parent })
		pool = without(left, func(m *Member) bool { return m.Language != parents[0].Language })
		if len(pool) == 0 && len(parents) == 1 {
			pool = left
		}
	}
	return parents
}

// draw picks an item with a probability proportional to exp(merit). It does so by adding Gumbel noise and taking the maximum.
func draw[T any](rng *rand.Rand, items []T, merit func(T) float64) (chosen T) {
	best := math.Inf(-1)
	for _, item := range items {
		noisy := merit(item) - math.Log(rng.ExpFloat64())
		if noisy > best {
			chosen, best = item, noisy
		}
	}
	return chosen
}
