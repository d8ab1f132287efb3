package main

import (
	"math"
	"math/rand/v2"

	"github.com/aicodebattle/acb/layers/winprob"
)

const (
	neurons, steps, batch = 12, 6000, 128
	learningRate, decay   = 0.01, 0.1
)

func blank(signals int) *winprob.Model {
	m := &winprob.Model{Direct: make([]float64, signals)}
	for range neurons {
		m.Hidden = append(m.Hidden, make([]float64, signals+2))
	}
	return m
}

func weights(m *winprob.Model) (all []*float64) {
	for _, row := range append([][]float64{m.Direct}, m.Hidden...) {
		for i := range row {
			all = append(all, &row[i])
		}
	}
	return all
}

// fit minimises the cross-entropy of first place at random turns, by Adam with weight decay.
func fit(games []game) *winprob.Model {
	random, signals := rand.New(rand.NewPCG(1, 4)), len(games[0].signals[0][0])
	model, gradient := blank(signals), blank(signals)
	values, slopes := weights(model), weights(gradient)
	mean, square := make([]float64, len(values)), make([]float64, len(values))
	for _, value := range values {
		*value = 0.2 * random.NormFloat64()
	}
	for step := 1.0; step <= steps; step++ {
		for range batch {
			g := games[random.IntN(len(games))]
			addGradient(gradient, model, g.signals[random.IntN(len(g.signals))], g.shares)
		}
		rate := learningRate * (1 - step/steps)
		for i, value := range values {
			slope := *slopes[i] / batch
			mean[i] = 0.9*mean[i] + 0.1*slope
			square[i] = 0.999*square[i] + 0.001*slope*slope
			*slopes[i] = 0
			*value -= rate * (mean[i]/(1-math.Pow(0.9, step))/(math.Sqrt(square[i]/(1-math.Pow(0.999, step)))+1e-8) + decay**value)
		}
	}
	for _, value := range values {
		*value = math.Round(*value*1e4) / 1e4
	}
	return model
}

func addGradient(gradient, model *winprob.Model, position [][]float64, shares []float64) {
	for seat, chance := range model.Chances(position) {
		miss, signals := chance-shares[seat], position[seat]
		bias, output := len(signals), len(signals)+1
		for i, signal := range signals {
			gradient.Direct[i] += miss * signal
		}
		for n, neuron := range model.Hidden {
			value := winprob.Activation(neuron, signals)
			inward := miss * neuron[output] * math.Pow(1-math.Abs(value), 2)
			gradient.Hidden[n][output] += miss * value
			gradient.Hidden[n][bias] += inward
			for i, signal := range signals {
				gradient.Hidden[n][i] += inward * signal
			}
		}
	}
}
