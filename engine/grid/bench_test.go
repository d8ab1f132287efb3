package grid_test

import (
	"encoding/json"
	"runtime"
	"slices"
	"testing"

	"github.com/aicodebattle/acb/bots/house"
	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/grid"
	"github.com/aicodebattle/acb/engine/grid/gridmap"
)

// recordedMatch is the start of a real match, of which the last turns are timed.
type recordedMatch struct {
	config refConfig
	layout *gridmap.Map
	moves  [][2][]grid.Move
}

const timedTurns = 20

// activity is what a turn began with, and what happened in it.
type activity struct{ units, moves, deaths int }

// isBattle reports whether the last turns have about this many units, of which most move and a tenth die.
func isBattle(turns []activity, units int) bool {
	if len(turns) < 2*timedTurns {
		return false
	}
	var sum activity
	for _, turn := range turns[len(turns)-timedTurns:] {
		sum = activity{sum.units + turn.units, sum.moves + turn.moves, sum.deaths + turn.deaths}
	}
	percent := 100 * sum.units / (timedTurns * units)
	return percent >= 100 && percent < 105 && 2*sum.moves > sum.units && 10*sum.deaths >= units
}

// battles has swarm play a rival on one map after another, and keeps those games that reach a battle of this many
// units.
func battles(b *testing.B, units int, rivalName string) (found []recordedMatch) {
	const wanted, mostMaps = 8, 500
	for seed := uint64(1); len(found) < wanted; seed++ {
		if seed > mostMaps {
			b.Fatalf("only %d games came to a battle of %d units", len(found), units)
		}
		setup, err := grid.Game{}.Prepare(engine.Options{Seats: 2, Seed: seed, Settings: map[string]string{"energy_interval": "5"}})
		must(b, err)
		var s recordedMatch
		must(b, json.Unmarshal(setup.Config, &s.config))
		s.layout, err = gridmap.Parse(setup.Map)
		must(b, err)
		swarm, _ := house.New("swarm")
		rival, _ := house.New(rivalName)
		var turns []activity
		for state := start(b, s.config, s.layout); state.Result() == nil && !isBattle(turns, units); {
			var moves [2][]grid.Move
			for seat, bot := range []*house.Bot{swarm, rival} {
				reply, err := bot.Turn(nil, "", state.AppendRequest(nil, engine.Seat(seat), ""))
				must(b, err)
				_, err = state.Order(engine.Seat(seat), reply, "")
				must(b, err)
				moves[seat] = slices.Clone(grid.TakenMoves(state))
			}
			before := grid.Units(state)
			state.Step()
			s.moves = append(s.moves, moves)
			turns = append(turns, activity{before, len(moves[0]) + len(moves[1]), grid.Deaths(state)})
		}
		if isBattle(turns, units) {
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

// run returns the time and the allocations of a timed turn.
func (s recordedMatch) run(b *testing.B, turn func(n int)) (micros, allocations float64) {
	first := len(s.moves) - timedTurns
	var before, after runtime.MemStats
	for n := range first {
		// Reading these empties the caches, so it is done some turns early.
		if n == first-timedTurns {
			runtime.ReadMemStats(&before)
		}
		turn(n)
	}
	started := b.Elapsed()
	for n := range timedTurns {
		turn(first + n)
	}
	took := b.Elapsed() - started
	runtime.ReadMemStats(&after)
	return took.Seconds() * 1e6 / timedTurns, float64(after.Mallocs-before.Mallocs) / (2 * timedTurns)
}

func (s recordedMatch) onEngine(b *testing.B, views bool) (micros, allocations float64) {
	state, request := start(b, s.config, s.layout), make([]byte, 0, 1<<16)
	return s.run(b, func(n int) {
		for seat := range engine.Seat(2) {
			if views {
				state.AppendRequest(request, seat, "")
			}
			grid.Give(state, seat, s.moves[n][seat])
		}
		state.Step()
	})
}

func (s recordedMatch) onReference(b *testing.B, views bool) (micros, allocations float64) {
	ref, given := newReference(s.config, s.layout), make([]orders, len(s.moves))
	for n, moves := range s.moves {
		given[n] = orders{}
		for _, move := range slices.Concat(moves[:]...) {
			row, col, direction := move.Parts()
			given[n][pos{row, col}] = direction
		}
	}
	return s.run(b, func(n int) {
		if views && n >= len(s.moves)-2*timedTurns {
			ref.request(0)
			ref.request(1)
		}
		ref.step(given[n])
	})
}

// BenchmarkStep is a part of scripts/bench, and docs/figures.md has its method.
func BenchmarkStep(b *testing.B) {
	few, many := battles(b, 50, "rusher"), battles(b, 200, "hunter")
	samples := map[string][][]float64{}
	for b.Loop() {
		for i := range few {
			record := func(name string) func(micros, allocations float64) {
				return func(micros, allocations float64) {
					for name, value := range map[string]float64{name + "-us": micros, name + "-allocs": allocations} {
						if samples[name] == nil {
							samples[name] = make([][]float64, len(few))
						}
						samples[name][i] = append(samples[name][i], value)
					}
				}
			}
			record("step")(few[i].onEngine(b, false))
			record("ref-step")(few[i].onReference(b, false))
			record("views")(few[i].onEngine(b, true))
			record("ref-views")(few[i].onReference(b, true))
			record("many")(many[i].onEngine(b, true))
		}
	}
	for name, byMatch := range samples {
		mean := 0.0
		for _, values := range byMatch {
			mean += slices.Sorted(slices.Values(values))[len(values)/2] / float64(len(byMatch))
		}
		b.ReportMetric(mean, name)
	}
}
