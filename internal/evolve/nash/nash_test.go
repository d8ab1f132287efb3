package nash

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestGamesWithKnownEquilibria(t *testing.T) {
	for name, c := range map[string]struct {
		payoff [][]float64
		mix    []float64
		value  float64
	}{
		"one strategy":                    {[][]float64{{3}}, []float64{1}, 3},
		"matching pennies":                {[][]float64{{1, -1}, {-1, 1}}, []float64{0.5, 0.5}, 0},
		"rock, paper, scissors":           {[][]float64{{0, -1, 1}, {1, 0, -1}, {-1, 1, 0}}, []float64{1. / 3, 1. / 3, 1. / 3}, 0},
		"rock wins double":                {[][]float64{{0, -1, 2}, {1, 0, -1}, {-2, 1, 0}}, []float64{0.25, 0.5, 0.25}, 0},
		"a well makes rock useless":       {[][]float64{{0, -1, 1, -1}, {1, 0, -1, 1}, {-1, 1, 0, -1}, {1, -1, 1, 0}}, []float64{0, 1. / 3, 1. / 3, 1. / 3}, 0},
		"a strict ranking":                {[][]float64{{.5, .4, .1}, {.6, .5, .45}, {.9, .55, .5}}, []float64{0, 0, 1}, 0.5},
		"odds and evens with two fingers": {[][]float64{{-2, 3}, {3, -4}}, []float64{7. / 12, 5. / 12}, 1. / 12},
		"a saddle point":                  {[][]float64{{4, 1, -3}, {3, 2, 5}, {0, 1, 6}}, []float64{0, 1, 0}, 2},
		"more columns than rows":          {[][]float64{{2, 3, 1, 5}, {4, 1, 6, 0}}, []float64{5. / 7, 2. / 7}, 17. / 7},
	} {
		mix, value, err := Solve(c.payoff)
		near := func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }
		if err != nil || !near(value, c.value) || !slices.EqualFunc(mix, c.mix, near) {
			t.Errorf("%s: got %v worth %v, %v", name, mix, value, err)
		}
	}
}

// With few games for each payoff there are many ties, and identical programs give equal rows. Both make the simplex method degenerate.
func TestNoProgramExploitsTheMixOfARandomIsland(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 2000 {
		n, steps := 1+rng.IntN(21), []int{1, 2, 4, 1000}[trial%4]
		kinds := make([][]float64, n)
		for i := range kinds {
			kinds[i] = make([]float64, n)
			for j := range i {
				kinds[i][j] = float64(rng.IntN(steps+1))/float64(steps) - 0.5
				kinds[j][i] = -kinds[i][j]
			}
		}
		kind := rng.Perm(n)
		for i := range trial % 3 * n / 3 {
			kind[i] = rng.IntN(n)
		}
		payoff := make([][]float64, n)
		for i := range payoff {
			for j := range n {
				payoff[i] = append(payoff[i], kinds[kind[i]][kind[j]])
			}
		}
		mix, value, err := Solve(payoff)
		if err != nil || math.Abs(value) > 1e-6 {
			t.Fatalf("trial %d: worth %v, %v", trial, value, err)
		}
		for i, row := range payoff {
			gain, total := 0.0, 0.0
			for j, weight := range mix {
				gain += weight * row[j]
				total += weight
			}
			if gain > 1e-6 || mix[i] < 0 || math.Abs(total-1) > 1e-6 {
				t.Fatalf("trial %d: row %d gains %v from %v", trial, i, gain, mix)
			}
		}
	}
}

func TestAnInvalidMatrixIsRejected(t *testing.T) {
	for _, payoff := range [][][]float64{nil, {{}}, {{1, 2}, {3}}, {{1, math.NaN()}}, {{math.Inf(1)}}} {
		if mix, _, err := Solve(payoff); err == nil {
			t.Errorf("%v gave %v", payoff, mix)
		}
	}
}
