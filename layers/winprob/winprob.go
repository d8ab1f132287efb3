// Package winprob estimates each seat's probability of finishing first, from one position of a
// match. The game describes each seat with a list of numbers, called signals. A Model, which is a
// small neural network that was fitted to played matches, turns the signals into probabilities.
package winprob

import (
	"embed"
	"encoding/json"
	"math"
	"slices"

	"github.com/aicodebattle/acb/engine"
)

//go:embed models/*.json
var models embed.FS

// Model is a small neural network that computes a score from one seat's signals. All seats use the same network, and
// their probabilities are the softmax of their scores, so a symmetric position gives exactly equal probabilities.
type Model struct {
	// Hidden has, for each neuron, a weight for each signal, then its bias, then its weight in the score.
	Hidden [][]float64 `json:"hidden"`
	// Direct has each signal's own weight in the score.
	Direct []float64 `json:"direct"`
}

// Fitted returns a game's model, if it has one.
func Fitted(game string) (*Model, bool) {
	data, err := models.ReadFile("models/" + game + ".json")
	var m Model
	return &m, err == nil && json.Unmarshal(data, &m) == nil
}

// Signals returns the model's inputs for a position, indexed by seat.
func Signals(state engine.Readable, seats int) [][]float64 {
	signals := make([][]float64, seats)
	for seat := range signals {
		signals[seat] = state.AppendSignals(nil, engine.Seat(seat))
	}
	return signals
}

// Chances returns each seat's probability of finishing first. The probabilities add up to 1.
func (m *Model) Chances(signals [][]float64) []float64 {
	chances := make([]float64, len(signals))
	for seat, own := range signals {
		chances[seat] = dot(m.Direct, own)
		for _, neuron := range m.Hidden {
			chances[seat] += neuron[len(own)+1] * Activation(neuron, own)
		}
	}
	highest, total := slices.Max(chances), 0.0
	for seat := range chances {
		chances[seat] = math.Exp(chances[seat] - highest)
		total += chances[seat]
	}
	for seat := range chances {
		chances[seat] /= total
	}
	return chances
}

// Activation returns one neuron's output, from −1 to 1.
func Activation(neuron, signals []float64) float64 {
	x := dot(neuron, signals) + neuron[len(signals)]
	return x / (1 + math.Abs(x))
}

func dot(weights, signals []float64) (sum float64) {
	for i, signal := range signals {
		sum += weights[i] * signal
	}
	return sum
}

// Shares returns the probabilities for a finished match. The seats in first place share 1
// equally, and the others get 0.
func Shares(result *engine.Result) []float64 {
	shares, first := make([]float64, len(result.Places)), 0.0
	for _, place := range result.Places {
		if place == 1 {
			first++
		}
	}
	for seat, place := range result.Places {
		if place == 1 {
			shares[seat] = 1 / first
		}
	}
	return shares
}
