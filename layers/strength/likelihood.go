package strength

import "math"

// weights are counts of pairs that may be fractional. Outcome i has the score i/4.
type weights [5]float64

func (p Pairs) weights() weights {
	var w weights
	for i, count := range p {
		w[i] = float64(count)
	}
	return w
}

func (w weights) mean() float64 {
	var total, points float64
	for i, weight := range w {
		total += weight
		points += weight * float64(i) / 4
	}
	return points / total
}

// logLikelihood returns the log-likelihood of the most likely distribution whose mean is score, minus that
// of the observed distribution. By Lagrange's method, the first distribution divides each observed share by
// 1 + λ·(outcome − score), where λ is chosen to give that mean. Both extreme outcomes must have some weight.
func (w weights) logLikelihood(score float64) float64 {
	lambda := bisect(-1/(1-score), 1/score, func(lambda float64) float64 {
		drift := 0.0
		for i, weight := range w {
			gap := float64(i)/4 - score
			drift += weight * gap / (1 + lambda*gap)
		}
		return drift
	})
	sum := 0.0
	for i, weight := range w {
		sum -= weight * math.Log1p(lambda*(float64(i)/4-score))
	}
	return sum
}

// bisect finds where f changes sign, between a point where it is positive and one where it is
// not. It does not evaluate f at those two points.
func bisect(positive, negative float64, f func(float64) float64) float64 {
	for range 44 {
		if middle := (positive + negative) / 2; f(middle) > 0 {
			positive = middle
		} else {
			negative = middle
		}
	}
	return (positive + negative) / 2
}
