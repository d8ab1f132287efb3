package roster_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/aicodebattle/acb/bots/roster"
	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/chase"
	"github.com/aicodebattle/acb/layers/games"
)

// play fails on any refused reply. The bots lose their memory on the turns in forget.
func play(t testing.TB, options engine.Options, forget map[int]bool, names ...string) (_ *engine.Result, slowest time.Duration) {
	t.Helper()
	house := roster.New()
	first, _ := house.Find(names[0])
	game, _ := games.Lookup(first.Game)
	options.Seats = len(names)
	setup, err := game.Prepare(options)
	if err != nil {
		t.Fatal(err)
	}
	setup.MatchID, setup.Names = fmt.Sprint("m_", options.Seed), names
	state, err := game.Start(setup, nil)
	if err != nil {
		t.Fatal(err)
	}
	for state.Result() == nil {
		if forget[state.Turn()] {
			house = roster.New()
		}
		for seat, name := range names {
			if !state.Asks(engine.Seat(seat)) {
				continue
			}
			bot, _ := house.Find(name)
			request := state.AppendRequest(nil, engine.Seat(seat), "")
			started := time.Now()
			reply, err := bot.Strategy.Turn(nil, fmt.Sprint("b_", seat), request)
			if err != nil {
				t.Fatal(err)
			}
			slowest = max(slowest, time.Since(started))
			if _, err := state.Order(engine.Seat(seat), reply, ""); err != nil {
				t.Fatal(err)
			}
		}
		state.Step()
	}
	return state.Result(), slowest
}

func TestEveryGameHasBotsWithUniqueNames(t *testing.T) {
	house, seen := roster.New(), map[string]bool{}
	for _, game := range games.All() {
		if names := house.Names(game.Info().Name); len(names) < 2 {
			t.Errorf("%s has only %v", game.Info().Name, names)
		}
	}
	for _, bot := range house {
		if seen[bot.Name] || bot.Description == "" {
			t.Errorf("%s is listed twice, or not described", bot.Name)
		}
		seen[bot.Name] = true
		if _, err := bot.Strategy.Turn(nil, "b_1", []byte(`{"tick":"x"}`)); err == nil && bot.Game != games.Default {
			t.Errorf("%s answered an invalid request", bot.Name)
		}
	}
}

func TestTheGoodBotBeatsTheWeakOne(t *testing.T) {
	for _, test := range []struct {
		good, weak   string
		settings     map[string]string
		games, least int
	}{
		{"sapper", "drifter", nil, 100, 90},
		{"sapper", "drifter", map[string]string{"numOfTasksPerTick": "4"}, 50, 35},
		{"gardener", "sower", map[string]string{"max_generations": "30"}, 2, 2},
	} {
		wins := 0
		for seed := range uint64(test.games) {
			if result, _ := play(t, engine.Options{Seed: seed, Settings: test.settings}, nil, test.good, test.weak); result.Places[1] == 2 {
				wins++
			}
		}
		if wins < test.least {
			t.Errorf("%+v: %d wins", test, wins)
		}
	}
}

func chaseOn(id, strict string) engine.Options {
	layout, _ := chase.Game{}.Map(id)
	return engine.Options{Map: layout, Settings: map[string]string{"strict": strict}}
}

// Strict mode is enough: a sequence of moves that never steps onto a threat has the same outcome in both modes.
func TestOracleScoresTheMaximumOnEveryMap(t *testing.T) {
	for _, id := range (chase.Game{}).MapIDs() {
		t.Run(id, func(t *testing.T) {
			t.Parallel()
			result, _ := play(t, chaseOn(id, "true"), map[int]bool{333: true}, "oracle")
			weak, _ := play(t, chaseOn(id, "true"), nil, "rabbit")
			if result.Scores[0] != 10005 || result.Condition != "tick_limit" || weak.Scores[0] > 5000 {
				t.Errorf("oracle has %+v, and rabbit %+v", result, weak)
			}
		})
	}
}

func TestOracleContinuesAfterLosingItsMemoryOnACustomMap(t *testing.T) {
	options := engine.Options{MaxTurns: 200, Map: []byte("B.....G .#.#.#. ...P... .#.#.#. D.....S")}
	if result, _ := play(t, options, map[int]bool{50: true}, "oracle"); result.Scores[0] <= 5*60 {
		t.Errorf("got %+v", result)
	}
}

func BenchmarkOracle(b *testing.B) {
	for _, id := range (chase.Game{}).MapIDs() {
		b.Run(id, func(b *testing.B) {
			for b.Loop() {
				result, slowest := play(b, chaseOn(id, "false"), nil, "oracle")
				b.ReportMetric(float64(result.Scores[0]), "score")
				b.ReportMetric(slowest.Seconds()*1000, "slowest-tick-ms")
			}
		})
	}
}
