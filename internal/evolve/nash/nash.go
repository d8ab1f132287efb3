// Package nash solves zero-sum games for two players, by linear programming.
//
// A game is a matrix of payoffs: what the row player wins for each choice of a row and a column. A mix gives each row a probability.
// The package has its own simplex method, because gonum's does not finish the degenerate games in this package's tests.
package nash

import (
	"errors"
	"math"
	"slices"
)

// Solve returns the mix of rows that does best against its worst column, and the payoff that this mix guarantees.
func Solve(payoff [][]float64) (mix []float64, value float64, err error) {
	if len(payoff) == 0 || len(payoff[0]) == 0 {
		return nil, 0, errors.New("the game has no strategies")
	}
	rows, cols := len(payoff), len(payoff[0])
	highest, lowest := math.Inf(-1), math.Inf(1)
	for _, row := range payoff {
		if len(row) != cols {
			return nil, 0, errors.New("the payoffs are not a rectangle")
		}
		highest, lowest = max(highest, slices.Max(row)), min(lowest, slices.Min(row))
	}
	span := highest - lowest
	if math.IsNaN(span) || math.IsInf(span, 0) {
		return nil, 0, errors.New("a payoff is not a number")
	} else if span == 0 {
		span = 1
	}

	// With each payoff turned into a loss from 1 to 2, the mix is the x ≥ 0 of the largest
	// sum whose loss to every column is at most 1, scaled to add up to 1.
	x, ok := maximise(rows, cols, func(row, col int) float64 { return 1 + (highest-payoff[row][col])/span })
	if !ok {
		return nil, 0, errors.New("the simplex method did not converge")
	}
	sum := 0.0
	for _, weight := range x {
		sum += weight
	}
	for row := range x {
		x[row] /= sum
	}
	return x, highest - (1/sum-1)*span, nil
}

// tiny is the largest number that is treated as zero.
const tiny = 1e-9

// maximise finds the x ≥ 0 of the largest sum for which each Σ x[i]·cost(i, limit) is at most 1. Costs are positive.
func maximise(unknowns, limits int, cost func(unknown, limit int) float64) (x []float64, ok bool) {
	// Each line of the tableau has the unknowns, then a slack variable for each limit, then the bound. The last line is the objective.
	bound := unknowns + limits
	lines, basis := make([][]float64, limits+1), make([]int, limits)
	for i := range lines {
		lines[i] = make([]float64, bound+1)
	}
	objective := lines[limits]
	for limit := range limits {
		for i := range unknowns {
			lines[limit][i] = cost(i, limit)
			objective[i] = -1
		}
		lines[limit][unknowns+limit] = 1
		lines[limit][bound] = 1
		basis[limit] = unknowns + limit
	}
	// Bland's rule picks the lowest index both to enter and to leave the basis, and cannot cycle. The limit on steps is for rounding errors.
	for range 100 * bound * bound {
		in := slices.IndexFunc(objective[:bound], func(gain float64) bool { return gain < -tiny })
		if in < 0 {
			x = make([]float64, bound)
			for limit, i := range basis {
				x[i] = max(lines[limit][bound], 0)
			}
			return x[:unknowns], true
		}
		out, least := -1, math.Inf(1)
		for limit, line := range lines[:limits] {
			if ratio := line[bound] / line[in]; line[in] > tiny && (ratio < least-tiny || ratio < least+tiny && basis[limit] < basis[out]) {
				out, least = limit, ratio
			}
		}
		if out < 0 {
			break
		}
		pivot(lines, out, in)
		basis[out] = in
	}
	return nil, false
}

func pivot(lines [][]float64, at, column int) {
	scale := lines[at][column]
	for j := range lines[at] {
		lines[at][j] /= scale
	}
	for i, line := range lines {
		if i == at {
			continue
		}
		factor := line[column]
		for j := range line {
			line[j] -= factor * lines[at][j]
		}
	}
}
