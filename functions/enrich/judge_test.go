package enrich

import (
	"math/rand/v2"
	"testing"

	"github.com/aicodebattle/acb/layers/standing"
)

func TestRoughlyTheBestEighthOfMatchesIsChosen(t *testing.T) {
	for name, c := range map[string]struct {
		merit       func(random *rand.Rand) int
		least, most float64
		meanMerit   int
	}{
		"all are candidates": {func(random *rand.Rand) int { return 1 + random.IntN(100) }, 0.10, 0.15, 85},
		"all are alike":      {func(*rand.Rand) int { return 5 }, 0.10, 0.15, 5},
		"few are candidates": {func(random *rand.Rand) int { return max(random.IntN(20)-18, 0) }, 0.04, 0.06, 1},
	} {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 0))
			var history []*standing.Match
			chosen, total := 0, 0
			for range 4000 {
				telling := standing.Telling{Merit: c.merit(random)}
				telling.Chosen = isChosen(telling.Merit, history[max(len(history)-window, 0):])
				if telling.Chosen {
					chosen++
					total += telling.Merit
				}
				history = append(history, &standing.Match{Telling: telling})
			}
			if share := float64(chosen) / 4000; share < c.least || share > c.most || total/chosen < c.meanMerit {
				t.Errorf("%.3f were chosen, with a mean merit of %d", share, total/chosen)
			}
		})
	}
}
