package main

import (
	"log"
	"math/rand/v2"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/aicodebattle/acb/bots/internal/practice"
	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/winprob"
)

var (
	// The strong bots are listed twice, because close games are the hardest to predict.
	trainingBots = []string{"random", "gatherer", "gatherer", "rusher", "rusher", "swarm", "swarm", "hunter", "hunter", practice.Plain}
	heldOutBots  = []string{"guardian", practice.Starter}
	allBots      = []string{"gatherer", "rusher", "guardian", "swarm", "hunter", practice.Starter}
	formats      = []int{2, 2, 2, 2, 2, 3, 3, 4, 4, 6}
)

func draw(random *rand.Rand, from []string, seats int) []string {
	names := make([]string, seats)
	for seat := range names {
		names[seat] = from[random.IntN(len(from))]
	}
	return names
}

// trainingMatch is on a generated map, whose seed is far from those of the library.
func trainingMatch(n int) practice.Match {
	random := rand.New(rand.NewPCG(uint64(n), 1))
	options := engine.Options{Seed: 1<<40 + uint64(n)}
	if n%7 == 0 {
		options.MaxTurns = 60 + random.IntN(240)
	}
	return practice.Match{Names: draw(random, trainingBots, formats[n%len(formats)]), Options: options}
}

// heldOutMatch is on a library map, with at least one bot that the fit never saw. The random bot is left out, as its
// games are too easy to predict.
func heldOutMatch(n int) practice.Match {
	random := rand.New(rand.NewPCG(uint64(n), 2))
	names := draw(random, allBots, formats[n%len(formats)])
	names[random.IntN(len(names))] = heldOutBots[random.IntN(len(heldOutBots))]
	return practice.OnMap(random.IntN(1000), uint64(n), names...)
}

// game is a match as the model sees it.
type game struct {
	// signals is indexed by turn played, without the last turn, and then by seat.
	signals [][][]float64
	shares  []float64
	// baseline has the play-outs' chances at the start and at half time, if they were run.
	baseline [][]float64
}

func (g game) halfTime() int { return len(g.signals) / 2 }

func playAll(count int, match func(int) practice.Match, withBaseline int) []game {
	games := make([]game, count)
	var playing errgroup.Group
	playing.SetLimit(runtime.GOMAXPROCS(0))
	for n := range games {
		playing.Go(func() (err error) {
			games[n], err = play(match(n), n < withBaseline)
			return err
		})
	}
	if err := playing.Wait(); err != nil {
		log.Fatal(err)
	}
	return games
}

func play(m practice.Match, withBaseline bool) (g game, err error) {
	var positions []position
	m.AfterTurn = func(setup engine.Setup, state engine.State) {
		if state.Result() != nil {
			return
		}
		g.signals = append(g.signals, winprob.Signals(state.(engine.Readable), len(m.Names)))
		if withBaseline {
			snapshot, _ := state.Snapshot() // A bad snapshot makes playOuts fail below.
			positions = append(positions, position{setup, snapshot})
		}
	}
	outcome, err := m.Play()
	g.shares = winprob.Shares(&outcome.Result)
	if err != nil || !withBaseline {
		return g, err
	}
	for _, turn := range []int{0, g.halfTime()} {
		chances, err := positions[turn].playOuts(100)
		if err != nil {
			return g, err
		}
		g.baseline = append(g.baseline, chances)
	}
	return g, nil
}
