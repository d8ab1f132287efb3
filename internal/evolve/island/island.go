// Package island holds one population of programs, their results against each other, and what is computed from those results.
//
// A Member is a program on the island. The payoff matrix has each member's score against each other member. The mix is the
// matrix's Nash equilibrium: the weights of members that no single member beats. The champion has the largest weight.
// A cell is one of the niches, or styles of play, and its holder is the highest rated member in it.
// A cluster is a group of members that have the same results against the house bots.
package island

import (
	"cmp"
	"slices"

	"github.com/aicodebattle/acb/internal/evolve/niche"
	"github.com/aicodebattle/acb/layers/published"
)

// Size is the most programs on an island.
const Size = 20

// Island is one population. It is stored as JSON, so its keys must never change.
type Island struct {
	Name string `json:"name"`
	// Members are oldest first.
	Members []*Member `json:"members"`
}

// Member is a program on an island.
type Member struct {
	published.Program
	// Family is the strategy of the seed that it descends from, following first parents: a house bot's name, or the starter's.
	Family string      `json:"kin"`
	Style  niche.Style `json:"style"`
	// Profile has its half points from a pair of games against each of House, and Moves is a digest of those games.
	Profile [len(House)]int `json:"profile"`
	Moves   string          `json:"moves"`
	// Against is its row of the payoff matrix, by program id.
	Against   map[string]Score `json:"against"`
	WorstLoss Loss             `json:"worst_loss"`
	// Unavailable is set while this machine cannot run it.
	Unavailable bool `json:"-"`
}

// Score is the number of half points that a program won, and the number of pairs of games in which it won them.
type Score struct {
	HalfPoints int `json:"half_points"`
	Pairs      int `json:"pairs"`
}

// Loss is a lost game. The worst is the shortest.
type Loss struct {
	Turns int    `json:"turns"`
	Story string `json:"story"`
}

// Find returns the member with this program id, or nil.
func (is *Island) Find(id string) *Member {
	for _, m := range is.Members {
		if m.ProgramID == id {
			return m
		}
	}
	return nil
}

// Playing lists the members that this machine can run, the highest rated first.
func (is *Island) Playing() []*Member {
	return slices.DeleteFunc(is.ranked(), func(m *Member) bool { return m.Unavailable })
}

func (is *Island) ranked() []*Member {
	return slices.SortedStableFunc(slices.Values(is.Members), func(a, b *Member) int { return cmp.Compare(b.Elo, a.Elo) })
}

// AddScore adds a's score against b to the rows of both members.
func AddScore(a, b *Member, s Score) {
	add := func(m, other *Member, halfPoints int) {
		if m.Against == nil {
			m.Against = map[string]Score{}
		}
		old := m.Against[other.ProgramID]
		m.Against[other.ProgramID] = Score{old.HalfPoints + halfPoints, old.Pairs + s.Pairs}
	}
	add(a, b, s.HalfPoints)
	add(b, a, 4*s.Pairs-s.HalfPoints)
}

// Holder is the highest rated program in a cell, or nil.
func (is *Island) Holder(cell published.Niche) *Member {
	for _, m := range is.ranked() {
		if m.Niche == cell {
			return m
		}
	}
	return nil
}

// Clusters groups programs by whether they lose to, draw with or beat each house bot. It keeps their order.
func Clusters(members []*Member) (clusters [][]*Member) {
	index := map[[len(House)]int]int{}
	for _, m := range members {
		signature := m.Profile
		for i, halfPoints := range signature {
			signature[i] = cmp.Compare(halfPoints, 2)
		}
		if _, known := index[signature]; !known {
			index[signature] = len(clusters)
			clusters = append(clusters, nil)
		}
		clusters[index[signature]] = append(clusters[index[signature]], m)
	}
	return clusters
}

// HasRoom reports whether a program in this cell could be added without emptying another cell.
func (is *Island) HasRoom(cell published.Niche) bool {
	return len(is.Members) < Size || is.Holder(cell) != nil || len(is.cells()) < len(is.Members)
}

func (is *Island) cells() map[published.Niche]int {
	cells := map[published.Niche]int{}
	for _, m := range is.Members {
		cells[m.Niche]++
	}
	return cells
}

// Trim removes one program after a newcomer was added to a full island, and returns it. It returns nil if the island was not full.
// It removes the weakest program of the largest cluster. It never removes an older program that is alone in its cell,
// and it removes the highest rated only if no other older one can go. If none can go, it removes the newcomer.
func (is *Island) Trim(newcomer *Member) (dropped *Member) {
	if len(is.Members) <= Size {
		return nil
	}
	ranked, cells, largest := is.ranked(), is.cells(), -1
	for _, cluster := range Clusters(ranked) {
		for _, m := range cluster {
			size := len(cluster)
			if m == ranked[0] {
				size = 0
			}
			if m != newcomer && cells[m.Niche] > 1 && (size > largest || size == largest && m.Elo <= dropped.Elo) {
				dropped, largest = m, size
			}
		}
	}
	if dropped == nil {
		dropped = newcomer
	}
	is.Members = slices.DeleteFunc(is.Members, func(m *Member) bool { return m == dropped })
	for _, m := range is.Members {
		delete(m.Against, dropped.ProgramID)
	}
	return dropped
}

// Published returns the summary of the island that the site shows.
func (is *Island) Published() published.Island {
	summary := published.Island{Name: is.Name, Programs: len(is.Members), Clusters: len(Clusters(is.Members)), Mix: is.Mix(), Cells: []published.Cell{}}
	if len(summary.Mix) > 0 {
		summary.Champion = summary.Mix[0].ProgramID
	}
	cells, apart := is.cells(), 0
	for _, m := range is.ranked() {
		apart += len(is.Members) - cells[m.Niche]
		if is.Holder(m.Niche) == m {
			summary.Cells = append(summary.Cells, published.Cell{Niche: m.Niche, ProgramID: m.ProgramID})
		}
	}
	summary.Diversity = rounded(float64(apart) / float64(max(len(is.Members)*(len(is.Members)-1), 1)))
	return summary
}
