package grid_test

import (
	"encoding/json"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/aicodebattle/acb/bots/house"
	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/grid"
	"github.com/aicodebattle/acb/engine/grid/gridmap"
)

// stretch is the start of a real match, of which the last turns are timed.
type stretch struct {
	config refConfig
	layout *gridmap.Map
	moves  [][2][]grid.Move
	// units is the mean number in the timed turns.
	units float64
}

const timedTurns = 20

// stretches has swarm play gatherer on one map after another, and keeps those games that come to so many units.
func stretches(b *testing.B, units int) (found []stretch) {
	const wanted = 8
	for seed := uint64(1); len(found) < wanted; seed++ {
		setup, err := grid.Game{}.Prepare(engine.Options{Seats: 2, Seed: seed})
		must(b, err)
		var s stretch
		must(b, json.Unmarshal(setup.Config, &s.config))
		s.layout, err = gridmap.Parse(setup.Map)
		must(b, err)
		swarm, _ := house.New("swarm")
		gatherer, _ := house.New("gatherer")
		var counts []int
		for state := start(b, s.config, s.layout); state.Result() == nil && s.units < float64(units); state.Step() {
			var moves [2][]grid.Move
			for seat, bot := range []*house.Bot{swarm, gatherer} {
				reply, err := bot.Turn(nil, "", state.AppendRequest(nil, engine.Seat(seat), ""))
				must(b, err)
				_, err = state.Order(engine.Seat(seat), reply, "")
				must(b, err)
				moves[seat] = slices.Clone(grid.TakenMoves(state))
			}
			s.moves, counts, s.units = append(s.moves, moves), append(counts, grid.Units(state)), 0
			for _, count := range counts[max(0, len(counts)-timedTurns):] {
				s.units += float64(count) / timedTurns
			}
		}
		if s.units >= float64(units) {
			found = append(found, s)
		}
	}
	return found
}

func must(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

// run gives the time and the allocations of a timed turn.
func (s stretch) run(turn func(n int)) (micros, allocations float64) {
	first := len(s.moves) - timedTurns
	var before, after runtime.MemStats
	for n := range first {
		// Reading these empties the caches, so it is done some turns early.
		if n == first-timedTurns {
			runtime.ReadMemStats(&before)
		}
		turn(n)
	}
	started := time.Now()
	for n := range timedTurns {
		turn(first + n)
	}
	took := time.Since(started)
	runtime.ReadMemStats(&after)
	return took.Seconds() * 1e6 / timedTurns, float64(after.Mallocs-before.Mallocs) / (2 * timedTurns)
}

func (s stretch) onEngine(b *testing.B, views bool) (micros, allocations float64) {
	state, request := start(b, s.config, s.layout), make([]byte, 0, 1<<16)
	return s.run(func(n int) {
		for seat := range engine.Seat(2) {
			if views {
				state.AppendRequest(request, seat, "")
			}
			grid.Give(state, seat, s.moves[n][seat])
		}
		state.Step()
	})
}

func (s stretch) onReference(views bool) (micros, allocations float64) {
	ref, given := newReference(s.config, s.layout), make([]orders, len(s.moves))
	for n, moves := range s.moves {
		given[n] = orders{}
		for _, move := range slices.Concat(moves[:]...) {
			row, col, direction := move.Parts()
			given[n][pos{row, col}] = direction
		}
	}
	return s.run(func(n int) {
		if views && n >= len(s.moves)-2*timedTurns {
			ref.request(0)
			ref.request(1)
		}
		ref.step(given[n])
	})
}

// BenchmarkStep is a part of scripts/bench, and docs/speed.md has its method.
func BenchmarkStep(b *testing.B) {
	few, many := stretches(b, 50), stretches(b, 200)
	samples := map[string][][]float64{}
	for b.Loop() {
		for i := range few {
			note := func(name string) func(micros, allocations float64) {
				return func(micros, allocations float64) {
					for name, value := range map[string]float64{name + "-us": micros, name + "-allocs": allocations} {
						if samples[name] == nil {
							samples[name] = make([][]float64, len(few))
						}
						samples[name][i] = append(samples[name][i], value)
					}
				}
			}
			note("step")(few[i].onEngine(b, false))
			note("ref-step")(few[i].onReference(false))
			note("views")(few[i].onEngine(b, true))
			note("ref-views")(few[i].onReference(true))
			note("many")(many[i].onEngine(b, true))
		}
	}
	figures := map[string]float64{}
	for name, byMatch := range samples {
		for _, values := range byMatch {
			figures[name] += slices.Sorted(slices.Values(values))[len(values)/2] / float64(len(byMatch))
		}
		b.ReportMetric(figures[name], name)
	}
	b.ReportMetric(figures["ref-step-us"]/figures["step-us"], "step-gain")
	b.ReportMetric(figures["ref-views-us"]/figures["views-us"], "views-gain")
	b.ReportMetric(figures["many-us"]/figures["views-us"], "many-growth")
}
