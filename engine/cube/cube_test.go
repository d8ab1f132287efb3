package cube_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/cube"
	"github.com/aicodebattle/acb/engine/internal/conformance"
)

const wait = `{"task":"NOOP"}`

func step(direction string) string { return `{"task":"MOVE","direction":"` + direction + `"}` }
func bomb(x, y, z int) string      { return fmt.Sprintf(`{"task":"BOMB","x":%d,"y":%d,"z":%d}`, x, y, z) }

// planning is the game with plans of three ticks, so that snapshots fall inside them.
type planning struct{ cube.Game }

func (p planning) Prepare(options engine.Options) (engine.Setup, error) {
	if options.Settings == nil {
		options.Settings = map[string]string{"numOfTasksPerTick": "3"}
	}
	return p.Game.Prepare(options)
}

func TestConformance(t *testing.T) {
	for length, game := range map[int]engine.Game{1: cube.Game{}, 3: planning{}} {
		conformance.Run(t, game, func(random *rand.Rand, _ []byte) []byte {
			plan := make([]string, length)
			for i := range plan {
				plan[i] = []string{wait, step("+x"), step("-Y"), bomb(random.IntN(9), random.IntN(8), random.IntN(8))}[min(random.IntN(12), 3)]
			}
			return []byte("[" + strings.Join(plan, ",") + "]")
		})
	}
}

// start puts bots a, b, … at the given x along one edge.
func start(t *testing.T, settings map[string]string, xs ...int) *cube.Match {
	t.Helper()
	var starts, names []string
	for i, x := range xs {
		starts = append(starts, fmt.Sprintf(`{"x":%d,"y":0,"z":0}`, x))
		names = append(names, string(rune('a'+i)))
	}
	setup, err := cube.Game{}.Prepare(engine.Options{Seats: len(xs), Settings: settings, Map: []byte(`{"playerStartPositions":[` + strings.Join(starts, ",") + `]}`)})
	if err != nil {
		t.Fatal(err)
	}
	setup.MatchID, setup.Names = "m_1", names
	state, err := cube.Game{}.Start(setup, nil)
	if err != nil {
		t.Fatal(err)
	}
	return state.(*cube.Match)
}

// tick plays one tick and returns its events. plans has each seat's tasks, or "" for a seat that does not answer.
func tick(m *cube.Match, plans ...string) string {
	for seat, plan := range plans {
		_, _ = m.Order(engine.Seat(seat), []byte("["+plan+"]"), "")
	}
	m.Step()
	var events []string
	for _, e := range m.Events() {
		events = append(events, fmt.Sprintf("%c:%s", 'a'+e.Seat, e.Kind))
	}
	return strings.Join(events, " ")
}

func TestOneTick(t *testing.T) {
	for name, test := range map[string]struct {
		xs     []int
		plans  []string
		events string
		bombs  int
		result string
	}{
		"neighbours swap":             {[]int{0, 1}, []string{step("+X"), step("-x")}, "a:move b:move", 0, ""},
		"a bomb on a waiting bot":     {[]int{0, 1}, []string{bomb(1, 0, 0), wait}, "a:bomb b:wait b:hit_bomb", 0, "last_alive [1 2] [1 0]"},
		"a step away from a bomb":     {[]int{0, 1}, []string{bomb(1, 0, 0), step("+Y")}, "a:bomb b:move", 1, ""},
		"one bomb in a cell":          {[]int{0, 1}, []string{bomb(5, 0, 0), bomb(5, 0, 0)}, "a:bomb b:bomb", 1, ""},
		"a bomb beyond the cube":      {[]int{0, 1}, []string{bomb(8, 0, 0), `{"task":"DANCE"}`}, "a:bomb b:wait", 0, ""},
		"leaving the cube loses":      {[]int{0, 1}, []string{step("-Z"), wait}, "a:move a:out_of_bounds b:wait", 0, "last_alive [2 1] [0 1]"},
		"a silent bot still collides": {[]int{0, 1}, []string{step("+X"), ""}, "b:no_plan a:move a:collided", 0, "no_survivor [1 1] [0 0]"},
		"a silent bot uses up a bomb": {[]int{0, 1, 2}, []string{bomb(1, 0, 0), "", wait}, "b:no_plan a:bomb c:wait", 0, ""},
		"one player":                  {[]int{0}, []string{wait}, "a:wait", 0, "last_alive [1] [1]"},
		"the bomb is the cause":       {[]int{0, 1}, []string{step("+X"), bomb(1, 0, 0)}, "a:move b:bomb a:hit_bomb b:hit_bomb", 0, "no_survivor [1 1] [0 0]"},
		"losses go cell by cell": {
			[]int{5, 0, 1, 6},
			[]string{wait, wait, step("-X"), step("-X")},
			"a:wait b:wait c:move d:move a:collided d:collided b:collided c:collided", 0, "no_survivor [1 1 1 1] [0 0 0 0]",
		},
	} {
		m := start(t, nil, test.xs...)
		events, result := tick(m, test.plans...), ""
		if r := m.Result(); r != nil {
			result = fmt.Sprint(r.Condition, " ", r.Places, " ", r.Scores)
		}
		if bombs := strings.Count(string(m.AppendView(nil)), "BOMB"); events != test.events || bombs != test.bombs || result != test.result {
			t.Errorf("%s: got %q, %d bombs and %q", name, events, bombs, result)
		}
	}
}

func TestPlans(t *testing.T) {
	for _, good := range []string{`{"task":"PLACE_BOMB","x":"1","y":2.0,"z":" 3","note":1}`, bomb(1, 2, 3)} {
		m := start(t, nil, 0, 1)
		m.SetURL(1, "http://b/turn/")
		tick(m, good, wait)
		want := `{"currentPlayer":{"name":"b","url":"http://b/turn/"},"gameInfo":{"id":"m_1","edgeLength":8,"numOfTasksPerTick":1,"numOfBotsInPlay":2,"currentTick":1},` +
			`"players":[{"name":"a","x":0,"y":0,"z":0},{"name":"b","x":1,"y":0,"z":0}],"items":[{"x":1,"y":2,"z":3,"type":"BOMB"}]}`
		if got := string(m.AppendRequest(nil, 1, "")); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
	bad := []string{`null`, wait, `[]`, "[" + wait + "," + wait + "]", `[null]`, `[{}]`, `[{"task":1}]`, `[{"task":"MOVE"}]`, "[" + step("X") + "]", "[" + step("+W") + "]"}
	for _, x := range []string{`-1`, `1.5`, `null`, `true`, `""`, `"NaN"`, `"0x1p0"`, `[1]`, `1e99`} {
		bad = append(bad, `[{"task":"BOMB","x":`+x+`,"y":0,"z":0}]`)
	}
	for _, reply := range bad {
		if _, err := start(t, nil, 0, 1).Order(0, []byte(reply), ""); !errors.Is(err, engine.ErrSchema) {
			t.Errorf("%s gave %v", reply, err)
		}
	}
}

func TestAChangeOfConfigWaitsForAPlanAndIsRecorded(t *testing.T) {
	settings := map[string]string{"numOfTasksPerTick": "2"}
	m, redone, smaller := start(t, settings, 6, 7), start(t, settings, 6, 7), cube.Config{Ticks: 1, Edge: 2, Plan: 1}
	play := func(plans ...string) {
		tick(m, plans...)
		if err := redone.Redo(m.AppendRecord(nil)); err != nil {
			t.Fatal(err)
		}
	}
	play(bomb(0, 0, 0)+","+wait, wait+","+wait)
	if m.Asks(0) || m.Reconfigure(smaller) == nil {
		t.Error("a plan was interrupted")
	}
	play()
	if m.Reconfigure(cube.Config{Ticks: 9, Edge: 1, Plan: 1}) == nil || m.Reconfigure(smaller) != nil {
		t.Fatal("only the edge that fits both bots should be accepted")
	}
	var view struct{ Players, Items []cube.Position }
	if err := json.Unmarshal(m.AppendView(nil), &view); err != nil || len(view.Items) != 0 || max(view.Players[0].X, view.Players[1].X) > 1 {
		t.Errorf("after the resize: %s", m.AppendView(nil))
	}
	play(wait, wait)
	if r := redone.Result(); r == nil || fmt.Sprint(r.Condition, r.Scores) != "tick_limit[3 3]" {
		t.Errorf("got %+v", r)
	}
}

func TestStartsAreDistinctAndNamesSetThePlayingOrder(t *testing.T) {
	if _, err := (cube.Game{}).Prepare(engine.Options{Seats: 64, Settings: map[string]string{"edgeLength": "4"}}); err != nil {
		t.Error(err)
	}
	starts := map[string]string{"playerStartPositions": `[{"name":"x-2","x":0,"y":0,"z":0},{"name":"x","x":1,"y":0,"z":0}]`}
	setup, _ := cube.Game{}.Prepare(engine.Options{Seats: 2, Settings: starts})
	setup.Names = []string{"x", "x"}
	state, err := cube.Game{}.Start(setup, nil)
	if err != nil {
		t.Fatal(err)
	}
	if got := tick(state.(*cube.Match), wait, bomb(1, 0, 0)); got != "b:bomb a:wait a:hit_bomb" {
		t.Error(got)
	}
}
