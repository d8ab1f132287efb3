// Package trial decides whom a candidate plays, and when its result is clear.
package trial

import (
	"context"
	"fmt"

	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/strength"
)

// Meeting is a candidate's pair of games against a program. Rounds count from 0 for each opponent.
type Meeting struct {
	Opponent string
	Round    int
}

// Trial is one candidate's games. A pair that is played at one stage also counts at the later ones.
type Trial struct {
	// Play returns the candidate's half points from each meeting.
	Play func(ctx context.Context, stage string, meetings []Meeting) ([]int, error)
	// Results has those half points by opponent and round.
	Results map[string][]int
}

// Meet returns the pairs against these opponents, who may be named more than once. It plays those not played yet.
func (t *Trial) Meet(ctx context.Context, stage string, opponents []string) (pairs strength.Pairs, err error) {
	var wanted, fresh []Meeting
	rounds := map[string]int{}
	for _, opponent := range opponents {
		m := Meeting{opponent, rounds[opponent]}
		wanted, rounds[opponent] = append(wanted, m), m.Round+1
		if m.Round >= len(t.Results[opponent]) {
			fresh = append(fresh, m)
		}
	}
	if t.Results == nil {
		t.Results = map[string][]int{}
	}
	if len(fresh) > 0 {
		halfPoints, err := t.Play(ctx, stage, fresh)
		if err != nil {
			return pairs, err
		}
		for i, m := range fresh {
			t.Results[m.Opponent] = append(t.Results[m.Opponent], halfPoints[i])
		}
	}
	for _, m := range wanted {
		pairs[t.Results[m.Opponent][m.Round]]++
	}
	return pairs, nil
}

// Verdict is how a test ended.
type Verdict struct {
	Passed bool
	Pairs  strength.Pairs
}

// Points are 1 for a win and a half for a draw.
func Points(pairs strength.Pairs) (points float64) {
	for halfPoints, count := range pairs {
		points += float64(halfPoints*count) / 2
	}
	return points
}

func (v Verdict) String() string {
	return fmt.Sprintf("%g of %d games", Points(v.Pairs), 2*v.Pairs.Count())
}

// The test is of "it scores 50%" against "it scores 65%". It gives up sooner than it is convinced, since most candidates are no better.
var test = strength.SPRT{Elo1: strength.EloOf(0.65)}

const (
	// The log-likelihood ratios at which it passes, fails, and passes at the cap.
	convinced, givenUp, likely = 2.5, -1.6, 1.2
	mostPairs                  = 72
	// atOnce is the number of pairs between two looks. It does not depend on the cores, so that a seed gives the same run on any machine.
	atOnce = 2
)

// Beats plays every program of a mix, and then on in proportion to their weights, until the result is clear or the cap is met.
func (t *Trial) Beats(ctx context.Context, stage string, mix []published.Weight) (v Verdict, err error) {
	var support, opponents []string
	for _, w := range mix {
		support = append(support, w.ProgramID)
	}
	if _, err := t.Meet(ctx, stage, support); err != nil {
		return v, err
	}
	owed := make([]float64, len(mix))
	for {
		for range atOnce {
			next := 0
			for i, w := range mix {
				owed[i] += w.Weight
			}
			for i := range mix {
				if owed[i] > owed[next] {
					next = i
				}
			}
			owed[next]--
			opponents = append(opponents, support[next])
		}
		v.Pairs, err = t.Meet(ctx, stage, opponents)
		if err != nil {
			return v, err
		}
		evidence, capped := test.LLR(v.Pairs), len(opponents) >= mostPairs
		if v.Passed = evidence >= convinced || capped && evidence >= likely; v.Passed || capped || evidence <= givenUp {
			return v, nil
		}
	}
}
