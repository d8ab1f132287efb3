package island

import (
	"cmp"
	"math"
	"slices"

	"github.com/aicodebattle/acb/internal/evolve/nash"
	"github.com/aicodebattle/acb/layers/published"
)

// House anchors the ratings of all islands. Its figures are fitted to the cross table in docs/authors/house-bots.md.
var House = [...]struct {
	Name string
	Elo  float64
}{{"random", 410}, {"gatherer", 1480}, {"rusher", 1110}, {"guardian", 1240}, {"swarm", 1970}, {"hunter", 2490}}

func expected(lead float64) float64 { return 1 / (1 + math.Pow(10, -lead/400)) }

func rounded(share float64) float64 { return math.Round(share*1000) / 1000 }

// Rate fits the members' ratings to their profiles and their games with each other.
func (is *Island) Rate() {
	for _, m := range is.Members {
		m.Elo = 1500
	}
	for range 60 {
		for _, m := range is.Members {
			var surprise, variance float64
			add := func(elo, points, games float64) {
				p := expected(m.Elo - elo)
				surprise, variance = surprise+points-games*p, variance+games*p*(1-p)
			}
			// A tenth of a drawn game keeps a perfect score finite.
			add(1500, 0.05, 0.1)
			for i, bot := range House {
				add(bot.Elo, float64(m.Profile[i])/2, 2)
			}
			for _, other := range is.Members {
				s := m.Against[other.ProgramID]
				add(other.Elo, float64(s.HalfPoints)/2, 2*float64(s.Pairs))
			}
			m.Elo += min(max(400/math.Ln10*surprise/variance, -200), 200)
		}
	}
	for _, m := range is.Members {
		m.Elo = math.Round(m.Elo)
	}
}

// Payoff is a's share of the points against b. What their ratings foretell counts
// for three pairs of games, so that one lucky pair puts no program into the mix.
func Payoff(a, b *Member) float64 {
	const foretold = 3
	s := a.Against[b.ProgramID]
	return (float64(s.HalfPoints)/4 + foretold*expected(a.Elo-b.Elo)) / float64(s.Pairs+foretold)
}

// Mix is the Nash equilibrium of the programs that can play, heaviest first. The first is the champion.
func (is *Island) Mix() []published.Weight {
	members, mix := is.Playing(), []published.Weight{}
	if len(members) == 0 {
		return mix
	}
	payoff := make([][]float64, len(members))
	for i, a := range members {
		for _, b := range members {
			payoff[i] = append(payoff[i], Payoff(a, b))
		}
	}
	weights, _, err := nash.Solve(payoff)
	if err != nil {
		// Only rounding can defeat the solver. The highest rated is then the nearest thing.
		weights = []float64{1}
	}
	for i, weight := range weights {
		if rounded(weight) > 0 {
			mix = append(mix, published.Weight{ProgramID: members[i].ProgramID, Weight: rounded(weight)})
		}
	}
	slices.SortStableFunc(mix, func(a, b published.Weight) int { return cmp.Compare(b.Weight, a.Weight) })
	return mix
}

// Gaps lists the programs that have not met yet.
func (is *Island) Gaps() [][2]*Member { return fewerThan(1, is.Playing()) }

// Doubts lists a few meetings that would make the mix surer: those within its support, and with the highest rated.
func (is *Island) Doubts() [][2]*Member {
	const sure, most = 12, 3
	var contenders []*Member
	mix := is.Mix()
	for i, m := range is.Playing() {
		if i == 0 || slices.ContainsFunc(mix, func(w published.Weight) bool { return w.ProgramID == m.ProgramID }) {
			contenders = append(contenders, m)
		}
	}
	doubts := fewerThan(sure, contenders)
	pairs := func(d [2]*Member) int { return d[0].Against[d[1].ProgramID].Pairs }
	slices.SortStableFunc(doubts, func(a, b [2]*Member) int { return pairs(a) - pairs(b) })
	return doubts[:min(len(doubts), most)]
}

func fewerThan(pairs int, members []*Member) (meetings [][2]*Member) {
	for i, a := range members {
		for _, b := range members[:i] {
			if a.Against[b.ProgramID].Pairs < pairs {
				meetings = append(meetings, [2]*Member{a, b})
			}
		}
	}
	return meetings
}

// Nearest lists n programs by how near their rating is, going round again on an island with fewer.
func (is *Island) Nearest(elo float64, n int) []*Member {
	members := is.Playing()
	slices.SortStableFunc(members, func(a, b *Member) int { return cmp.Compare(math.Abs(a.Elo-elo), math.Abs(b.Elo-elo)) })
	return slices.Repeat(members, n)[:n]
}
