package roster

import (
	"encoding/json"
	"testing"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/games"
)

// FuzzHouseRequest sends each house bot a valid request and then a changed one. They must answer with JSON, or refuse
// it.
func FuzzHouseRequest(f *testing.F) {
	requests := map[string][]byte{}
	for _, game := range games.All() {
		info := game.Info()
		options := engine.Options{Seats: info.Formats[0], MaxTurns: 10}
		if info.Name == "chase" {
			options.Map = []byte("##### #P.B# #.#H# #####")
		}
		setup, err := game.Prepare(options)
		if err != nil {
			f.Fatal(err)
		}
		setup.Names = []string{"a", "b"}[:options.Seats]
		state, err := game.Start(setup, nil)
		if err != nil {
			f.Fatal(err)
		}
		requests[info.Name] = state.AppendRequest(nil, 0, "")
	}
	for i, bot := range New() {
		f.Add(uint8(i), requests[bot.Game])
	}
	f.Fuzz(func(t *testing.T, which uint8, request []byte) {
		house := New()
		bot := house[int(which)%len(house)]
		if _, err := bot.Strategy.Turn(nil, "b_1", requests[bot.Game]); err != nil {
			t.Fatal(err)
		}
		if reply, err := bot.Strategy.Turn(nil, "b_1", request); err == nil && !json.Valid(reply) {
			t.Fatalf("%s answers %q", bot.Name, reply)
		}
	})
}
