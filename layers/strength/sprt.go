package strength

import (
	"fmt"
	"math"
)

// SPRT is a sequential probability ratio test of "the lead is Elo0" against "the lead is Elo1", in logistic
// Elo. It may be evaluated after every pair. Its rates of false positives and false negatives are both 5%.
type SPRT struct{ Elo0, Elo1 float64 }

// Bound is the absolute value of the log-likelihood ratio at which a test ends: ln(0.95/0.05).
const Bound = 2.9444389791664403

const maxElo = 1000

// Validate returns an error unless Elo0 is less than Elo1 and both are within ±1000.
func (t SPRT) Validate() error {
	if math.Abs(t.Elo0) <= maxElo && math.Abs(t.Elo1) <= maxElo && t.Elo0 < t.Elo1 {
		return nil
	}
	return fmt.Errorf("the bounds %g and %g are not valid: give the lower first, and both from -%d to %d", t.Elo0, t.Elo1, maxElo, maxElo)
}

// LLR returns the generalised log-likelihood ratio. At Bound or above, accept Elo1. At -Bound or below, accept Elo0.
func (t SPRT) LLR(p Pairs) float64 {
	if p.Count() == 0 {
		return 0
	}
	seen := p.weights()
	for i := range seen {
		// An outcome not seen yet is still possible.
		seen[i] = max(seen[i], 1e-3)
	}
	return seen.logLikelihood(scoreOf(t.Elo1)) - seen.logLikelihood(scoreOf(t.Elo0))
}
