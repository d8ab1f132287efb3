package games_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/aicodebattle/acb/bots/roster"
	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/games"
	"github.com/aicodebattle/acb/layers/match"
	"github.com/aicodebattle/acb/layers/replay"
)

// sample describes a short match with many kinds of event.
type sample struct {
	game    string
	bots    []string
	options engine.Options
}

var (
	gridSample = sample{"grid", []string{"gatherer", "rusher"}, engine.Options{
		MaxTurns: 10, Settings: map[string]string{"spawn_cost": "1", "energy_interval": "2"},
		Map: []byte(`{"id":"tight","rows":30,"cols":31,"players":2,"walls":[[1,1],[29,30]],"energy_nodes":[[0,2],[9,9],[5,6]],
			"cores":[{"pos":[0,0],"owner":0},{"pos":[0,8],"owner":0},{"pos":[20,20],"owner":0},{"pos":[8,8],"owner":1},{"pos":[20,4],"owner":1}]}`),
	}}
	cubeSample = sample{"cube", []string{"drifter", "drifter"}, engine.Options{
		MaxTurns: 6, Settings: map[string]string{"numOfTasksPerTick": "2"},
		Map: []byte(`{"playerStartPositions":[{"x":1,"y":1,"z":1},{"name":"bot-1","x":6,"y":6,"z":6}],"seed":"7"}`),
	}}
	lifeSample  = sample{"life", []string{"sower", "sower"}, engine.Options{MaxTurns: 4}}
	chaseSample = sample{"chase", []string{"rabbit"}, engine.Options{
		MaxTurns: 16, Settings: map[string]string{"capture": "false"},
		Map: []byte(`{"id":"pen","rows":["#########","#B.G.S.O#","#.#.#.#.#","#D..P..H#","#.#.#.###","#.....#.#","#########"]}`),
	}}
	samples = []sample{gridSample, cubeSample, lifeSample, chaseSample}
)

func (s sample) header(mapFile []byte) (replay.Header, error) {
	game, err := games.Lookup(s.game)
	if err != nil {
		return replay.Header{}, err
	}
	s.options.Seats, s.options.Map = len(s.bots), mapFile
	setup, err := game.Prepare(s.options)
	var players []replay.Player
	for seat := range s.bots {
		players = append(players, replay.Player{BotID: fmt.Sprint("b_", seat), Name: fmt.Sprint("bot-", seat)})
	}
	return replay.NewHeader(game, setup, "m_00000001", time.Unix(1.8e9, 0), players), err
}

func (s sample) ownHeader(t testing.TB) replay.Header {
	header, err := s.header(s.options.Map)
	must(t, err)
	return header
}

// play has new house bots play a number of turns. If turns is 0, they play to the end.
func (s sample) play(header replay.Header, previous *match.Chunk, turns int) (*match.Chunk, error) {
	m, house := match.Match{Header: header}, roster.New()
	for _, name := range s.bots {
		bot, _ := house.Find(name)
		m.Seats = append(m.Seats, match.Seat{Bot: &botcall.Local{Strategy: bot.Strategy}})
	}
	return m.PlayChunk(context.Background(), previous, match.Limits{Turns: turns})
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func encode(t testing.TB, value any) []byte {
	t.Helper()
	text, err := json.Marshal(value)
	must(t, err)
	return text
}

// decode keeps each number as it is written.
func decode(text []byte) (value any, valid bool) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	valid = json.Valid(text) && decoder.Decode(&value) == nil
	return value, valid
}

// unexpectedValues are JSON values that are wrong for most fields.
var unexpectedValues = []string{`null`, `-1`, `0`, `255`, `65535`, `9223372036854775807`, `1.5`, `1e999`, `""`, `true`, `[]`, `{}`, `[null]`}

// replaceValue puts text in place of one value of a JSON document, and also returns the number
// of values. Place 0 is the whole document, and place wraps around. Random changes to bytes
// mostly break the syntax, so this reaches more code.
func replaceValue(t testing.TB, document []byte, place uint16, text []byte) (changed []byte, places int) {
	const marker = "GRAFT"
	root, _ := decode(document)
	setters := []func(){func() { root = marker }}
	var visit func(any)
	visit = func(value any) {
		object, _ := value.(map[string]any)
		for _, key := range slices.Sorted(maps.Keys(object)) {
			setters = append(setters, func() { object[key] = marker })
			visit(object[key])
		}
		list, _ := value.([]any)
		for i := range list {
			setters = append(setters, func() { list[i] = marker })
			visit(list[i])
		}
	}
	visit(root)
	setters[int(place)%len(setters)]()
	return bytes.Replace(encode(t, root), encode(t, marker), text, 1), len(setters)
}

// addSeeds adds the document itself and, when fuzzing, every unexpected value in every place.
// A normal test run uses a sample of them.
func addSeeds(f *testing.F, game uint8, document []byte) {
	const inAPlainRun = 60
	f.Add(game, uint16(0), document)
	_, places := replaceValue(f, document, 0, nil)
	all, stride := places*len(unexpectedValues), 1
	if !fuzzing() {
		stride += all / inAPlainRun
	}
	for i := 0; i < all; i += stride {
		f.Add(game, uint16(i%places), []byte(unexpectedValues[i/places]))
	}
}

func fuzzing() bool { return flag.Lookup("test.fuzz").Value.String() != "" }

// checkAllocations fails if read allocates more than the largest map's tables plus a multiple of the input's size.
func checkAllocations(t *testing.T, input []byte, read func()) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	read()
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; used > 16<<20+uint64(len(input))<<14 {
		t.Fatalf("%d bytes of input took %d MiB", len(input), used>>20)
	}
}

// checkNotUsageError fails if an error in a file would be reported as a mistake on the command line.
func checkNotUsageError(t *testing.T, err error) {
	if errors.As(err, new(engine.OptionError)) {
		t.Fatalf("an error in a file is reported as an error in the flags: %v", err)
	}
}
