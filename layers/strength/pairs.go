// Package strength has the statistics that decide whether one bot is stronger than another. Its input is
// Pairs: the results of pairs of games on one map, with the seats swapped. From those it estimates the
// difference in Elo, and runs a sequential test (SPRT) that can stop as soon as the result is clear.
//
// Each pair is one observation, because its two games are not independent. They share a map,
// and between deterministic bots they are often the same game mirrored.
package strength

import "math"

// Pairs counts pairs of games by the half points that the first bot scored in them. The index
// is 0 for two losses, 2 for two draws or a win and a loss, and 4 for two wins.
type Pairs [5]int

// Count returns the number of pairs.
func (p Pairs) Count() int { return p[0] + p[1] + p[2] + p[3] + p[4] }

// Estimate is a difference in Elo with its 95% confidence interval.
type Estimate struct{ Elo, Low, High float64 }

// chiSquared95 is the limit on twice the drop in log-likelihood within a 95% confidence interval.
const chiSquared95 = 3.841458820694124

// Elo estimates the first bot's lead. The result is always finite: winning every game counts
// as if half a point had been lost.
func (p Pairs) Elo() Estimate {
	seen := p.weights()
	score := 0.5
	if games := 2 * float64(p.Count()); games > 0 {
		score = min(max(seen.mean(), 0.5/games), 1-0.5/games)
	}
	// Adding half a pair at each extreme stops a short or uniform series from producing too narrow an interval.
	seen[0] += 0.5
	seen[4] += 0.5
	mean := seen.mean()
	excess := func(s float64) float64 { return -2*seen.logLikelihood(s) - chiSquared95 }
	low := bisect(0, mean, excess)
	high := bisect(1, mean, excess)
	return Estimate{EloOf(score), EloOf(min(low, score)), EloOf(max(high, score))}
}

// SignTest returns the exact two-sided probability that equally strong bots would split the
// decided pairs at least this unevenly.
func (p Pairs) SignTest() float64 {
	lost, won := p[0]+p[1], p[3]+p[4]
	if max(lost, won)-min(lost, won) <= 1 {
		return 1
	}
	decided := lost + won
	tail := 0.0
	for k := range min(lost, won) + 1 {
		tail += math.Exp(logFactorial(decided) - logFactorial(k) - logFactorial(decided-k) - float64(decided)*math.Ln2)
	}
	return 2 * tail
}

func logFactorial(n int) float64 {
	value, _ := math.Lgamma(float64(n + 1))
	return value
}

// EloOf returns the lead in Elo at which a bot is expected to score this share of the points.
func EloOf(score float64) float64 { return 400 * math.Log10(score/(1-score)) }

func scoreOf(elo float64) float64 { return 1 / (1 + math.Pow(10, -elo/400)) }
