package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/aicodebattle/acb/layers/winprob"
)

// score sums up forecasts.
type score struct {
	games int
	brier float64
	// bins divide the predicted chances into five ranges. Each has the number of seats, the sum of their chances, and
	// the sum of their shares.
	bins [5][3]float64
}

// add counts half the squared error over all seats, so that with two it is the usual Brier score.
func (s *score) add(chances, shares []float64) {
	s.games++
	for seat, chance := range chances {
		miss := chance - shares[seat]
		s.brier += miss * miss / 2
		bin := &s.bins[min(int(chance*5), 4)]
		bin[0], bin[1], bin[2] = bin[0]+1, bin[1]+chance, bin[2]+shares[seat]
	}
}

func (s *score) String() string {
	text := fmt.Sprintf("%4d games  Brier %.3f  said → won:", s.games, s.brier/float64(s.games))
	for _, bin := range s.bins {
		text += fmt.Sprintf("  %.2f → %.2f (%.0f)", bin[1]/max(bin[0], 1), bin[2]/max(bin[0], 1), bin[0])
	}
	return text
}

func report(out io.Writer, model *winprob.Model, games []game) {
	var names []string
	scores := map[string]*score{}
	add := func(name string, chances []float64, g game) {
		if scores[name] == nil {
			names = append(names, name)
			scores[name] = &score{}
		}
		scores[name].add(chances, g.shares)
	}
	var modelBias, baselineBias float64
	bias := func(chances []float64) float64 { return slices.Max(chances) - 1/float64(len(chances)) }
	for _, g := range games {
		half := model.Chances(g.signals[g.halfTime()])
		add("model, half time", half, g)
		add(fmt.Sprintf("model, half time, %d players", len(half)), half, g)
		add("model, a quarter in", model.Chances(g.signals[len(g.signals)/4]), g)
		add("model, three quarters in", model.Chances(g.signals[len(g.signals)*3/4]), g)
		if len(g.signals) > 250 {
			add("model, turn 250", model.Chances(g.signals[250]), g)
		}
		add("even odds", slices.Repeat([]float64{1 / float64(len(half))}, len(half)), g)
		modelBias = max(modelBias, bias(model.Chances(g.signals[0])))
		if g.baseline != nil {
			add("play-outs, half time", g.baseline[1], g)
			add("model, on the play-outs' games", half, g)
			baselineBias = max(baselineBias, bias(g.baseline[0]))
		}
	}
	slices.Sort(names)
	for _, name := range names {
		fmt.Fprintf(out, "%-32s%s\n", name, scores[name])
	}
	fmt.Fprintf(out, "Furthest from even after turn 0: model %.3f, play-outs %.3f\n", modelBias, baselineBias)
}
