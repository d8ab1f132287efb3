package chase_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/chase"
	"github.com/aicodebattle/acb/engine/internal/conformance"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func start(t *testing.T, rows string, settings map[string]string) engine.State {
	t.Helper()
	setup, err := chase.Game{}.Prepare(engine.Options{Seats: 1, Map: []byte(rows), Settings: settings})
	must(t, err)
	setup.MatchID, setup.Names = "m_1", []string{"team"}
	state, err := chase.Game{}.Start(setup, nil)
	must(t, err)
	return state
}

type sentState struct {
	Tick           int
	LastTickErrors []string
	Threats        []struct {
		Position               struct{ X, Y int }
		Direction, Personality string
	}
	YourCharacter struct{ Position struct{ X, Y int } }
}

func readState(t *testing.T, state engine.State) (s sentState) {
	must(t, json.Unmarshal(state.AppendRequest(nil, 0, ""), &s))
	return s
}

func command(t *testing.T, state engine.State, actions string) {
	t.Helper()
	_, err := state.Order(0, fmt.Appendf(nil, `{"type":"COMMAND","tick":%d,"actions":%s}`, state.Turn()+1, actions), "")
	must(t, err)
	state.Step()
}

func TestConformance(t *testing.T) {
	conformance.Run(t, chase.Game{}, func(random *rand.Rand, request []byte) []byte {
		var s sentState
		must(t, json.Unmarshal(request, &s))
		return fmt.Appendf(nil, `{"type":"COMMAND","tick":%d,"actions":[{"type":"MOVE_TO","position":{"x":%d,"y":%d}}]}`, s.Tick, random.IntN(15), random.IntN(11))
	})
}

func TestEveryTickOfTheRecordedGames(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.jsonl.gz")
	if len(files) != 9 {
		t.Fatalf("found %d recorded games", len(files))
	}
	for _, name := range files {
		t.Run(filepath.Base(name), func(t *testing.T) {
			compressed, err := os.ReadFile(name)
			must(t, err)
			decompressed, err := gzip.NewReader(bytes.NewReader(compressed))
			must(t, err)
			var state engine.State
			for lines := json.NewDecoder(decompressed); ; {
				var line struct {
					Rows, Threats []string
					Immortal      bool
					Tick, Score   int
					Me            [2]int
					Personality   string
					Actions       json.RawMessage
				}
				must(t, lines.Decode(&line))
				if line.Rows != nil {
					state = start(t, strings.Join(line.Rows, "\n"), map[string]string{"capture": fmt.Sprint(!line.Immortal)})
					continue
				}
				if result := state.Result(); result != nil || line.Score != 0 {
					if result == nil || result.Scores[0] != line.Score {
						t.Fatalf("after %d ticks the result is %+v, and the record has %+v", state.Turn(), result, line)
					}
					return
				}
				s := readState(t, state)
				var threats []string
				for _, threat := range s.Threats {
					threats = append(threats, fmt.Sprintf("%d,%d,%s", threat.Position.X, threat.Position.Y, threat.Direction))
				}
				if me := s.YourCharacter.Position; s.Tick != line.Tick || [2]int{me.X, me.Y} != line.Me || !slices.Equal(threats, line.Threats) || s.Threats[0].Personality != line.Personality {
					t.Fatalf("got %+v, want %+v", s, line)
				}
				command(t, state, string(line.Actions))
			}
		})
	}
}

func TestTheFirstStateInFull(t *testing.T) {
	want := `{"type":"TICK","tick":1,"currentTickNumber":1,"lastTickErrors":[],"constants":{},` +
		`"map":{"width":3,"height":2,"tiles":[["EMPTY","EMPTY"],["WALL","WALL"],["EMPTY","WALL"]]},` +
		`"threats":[{"position":{"x":2,"y":0},"direction":"up","personality":"lazy","style":"owl"}],` +
		`"yourCharacter":{"id":"m_1","teamId":"team","position":{"x":0,"y":1},"alive":true,"spawnPoint":{"x":0,"y":1},"distances":[[1,0],[null,null],[null,null]]}}`
	if got := string(start(t, ".#O P##", nil).AppendRequest(nil, 0, "")); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestActions(t *testing.T) {
	to := func(x, y any) string { return fmt.Sprintf(`{"type":"MOVE_TO","position":{"x":%v,"y":%v}}`, x, y) }
	for _, test := range []struct {
		actions      string
		x, y, errors int
	}{
		{`[]`, 1, 0, 0},
		{`null`, 1, 0, 1},
		{`[{"type":"MOVE_UP"},{"type":"MOVE_DOWN"},{"type":"MOVE_LEFT"}]`, 1, 1, 0},
		{`[{"type":"JUMP"},7,{"type":"MOVE_TO"},{"type":"MOVE_LEFT"}]`, 0, 0, 3},
		{"[" + to(-0.5, 0.5) + "]", 0, 0, 0},
		{"[" + to(1.4, 0.5) + "]", 1, 1, 0},
		{"[" + strings.Join([]string{to(1, 0), to(2, 0), to(3, 0), to(1e300, 0), to(`"0"`, 0)}, ",") + "]", 1, 0, 5},
	} {
		state := start(t, ".P#. ..#.", nil)
		command(t, state, test.actions)
		if s := readState(t, state); s.YourCharacter.Position.X != test.x || s.YourCharacter.Position.Y != test.y || len(s.LastTickErrors) != test.errors {
			t.Errorf("%s gave %+v", test.actions, s)
		}
	}
	for _, reply := range []string{`[]`, `{"type":"COMMAND","tick":2,"actions":[]}`, `{"tick":1,"actions":[]}`} {
		if _, err := start(t, "P.", nil).Order(0, []byte(reply), ""); !errors.Is(err, engine.ErrSchema) {
			t.Errorf("%s gave %v", reply, err)
		}
	}
}

func TestSwapThrough(t *testing.T) {
	for _, test := range []struct {
		rows, strict string
		tick         int
		survives     bool
	}{
		{"PS", "false", 5, true},
		{"PS", "true", 5, false},
		{"PS", "false", 4, false},
		{"PH", "false", 5, false},
		{"PO", "false", 5, false},
	} {
		state := start(t, test.rows, map[string]string{"strict": test.strict})
		for range test.tick - 1 {
			command(t, state, `[]`)
		}
		command(t, state, `[{"type":"MOVE_RIGHT"}]`)
		if result := state.Result(); (result == nil) != test.survives || result != nil && result.Scores[0] != 5*(test.tick+1) {
			t.Errorf("%+v gave %+v", test, result)
		}
	}
}

func TestAHawkWithoutPostsStays(t *testing.T) {
	state := start(t, "P#.H.", map[string]string{"max_ticks": "200"})
	for state.Result() == nil {
		if s := readState(t, state); s.Threats[0].Position.X != 3 {
			t.Fatalf("it left: %+v", s)
		}
		state.Step()
	}
}

func TestMapFolders(t *testing.T) {
	blue, meta := color.NRGBA{0, 0, 255, 255}, `{"type":"challenge","difficulty":"easy"}`
	for _, test := range []struct {
		pixels     []color.NRGBA
		meta, want string
	}{
		{[]color.NRGBA{
			blue,
			{6, 6, 7, 255},
			{6, 7, 7, 255},
			{250, 5, 5, 255},
			{255, 125, 0, 255},
			{255, 255, 0, 255},
			{0, 125, 0, 255},
			{0, 255, 0, 255},
			{125, 125, 0, 255},
		}, meta, `{"difficulty":"easy","rows":["P#.BGSODH"]}`},
		{[]color.NRGBA{blue}, "", `{"rows":["P"]}`},
		{[]color.NRGBA{blue}, "{", "meta.json must be like"},
		{[]color.NRGBA{blue, {0, 0, 0, 254}}, meta, "1,0 is not opaque"},
		{[]color.NRGBA{blue, blue}, meta, "2 player starts"},
		{[]color.NRGBA{{0, 0, 0, 255}}, meta, "0 player starts"},
		{make([]color.NRGBA, 129), meta, "128 is the most"},
	} {
		picture, file := image.NewNRGBA(image.Rect(0, 0, len(test.pixels), 1)), new(bytes.Buffer)
		for x, pixel := range test.pixels {
			picture.SetNRGBA(x, 0, pixel)
		}
		must(t, png.Encode(file, picture))
		packed, err := chase.Game{}.PackMap(func(name string) ([]byte, error) {
			if name == "layout.png" {
				return file.Bytes(), nil
			} else if test.meta == "" {
				return nil, fs.ErrNotExist
			}
			return []byte(test.meta), nil
		})
		var setup engine.Setup
		if err == nil {
			setup, err = chase.Game{}.Prepare(engine.Options{Seats: 1, Map: packed})
		}
		if got := fmt.Sprintf("%v %s", err, setup.Map); !strings.Contains(got, test.want) {
			t.Errorf("got %s, want %s", got, test.want)
		}
	}
}
