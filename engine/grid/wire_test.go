package grid_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/grid"
)

func TestRequestText(t *testing.T) {
	c, m := board("B.A.e//...#/....B")
	c.Vision = 25
	state := start(t, c, m)
	playTurn(t, state, 2, nil)
	const head = `{"match_id":"m_0a1b2c3d","turn":1,"config":{"rows":30,"cols":30,"max_turns":500,"vision_radius2":25,` +
		`"attack_radius2":5,"spawn_cost":3,"energy_interval":10},"you":{"id":0,"energy":0,"score":4},`
	same(t, "flat", string(state.AppendRequest(nil, 1, "")), head+
		`"bots":[{"row":3,"col":4,"owner":0}],"energy":[{"row":0,"col":4}],`+
		`"cores":[{"row":0,"col":0,"owner":0,"active":true},{"row":0,"col":2,"owner":1,"active":true},{"row":3,"col":4,"owner":0,"active":true}],`+
		`"walls":[{"row":2,"col":3}],"dead":[{"row":0,"col":0,"owner":0},{"row":0,"col":2,"owner":1}]}`)
	same(t, "nested", string(state.AppendRequest(nil, 1, grid.Nested)), head+
		`"bots":[{"position":{"row":3,"col":4},"owner":0}],"energy":[{"row":0,"col":4}],`+
		`"cores":[{"position":{"row":0,"col":0},"owner":0,"active":true},{"position":{"row":0,"col":2},"owner":1,"active":true},{"position":{"row":3,"col":4},"owner":0,"active":true}],`+
		`"walls":[{"row":2,"col":3}],"dead":[{"position":{"row":0,"col":0},"owner":0},{"position":{"row":0,"col":2},"owner":1}]}`)
}

func TestReplies(t *testing.T) {
	const south = `{"row":0,"col":8,"direction":"S"}`
	for _, tc := range []struct {
		reply   string
		dialect engine.Dialect
		moved   bool
		ignored string
		err     error
	}{
		{reply: `{"moves":[` + south + `]}`, moved: true},
		{reply: " {\"debug\":{\"moves\":1},\r\n\"moves\" : [ {\"direction\":\"s\", \"col\": 8.0 ,\"row\":0e0,\"x\":[]} ] }\n", moved: true},
		{reply: `{"m\u006fves":[{"row":-0,"col":8,"direction":"\u0053"}]}`, moved: true},
		{reply: `{"moves":null}`},
		{reply: `{"moves":[]}`},
		{reply: `{"moves":[{"position":{"row":0,"col":8},"direction":"S"}]}`, dialect: grid.Nested, moved: true},
		{reply: `{"moves":[` + south + `]}`, dialect: grid.Nested, ignored: "malformed 1"},
		{reply: `{"moves":[{"position":{"row":0,"col":8},"direction":"S"}]}`, ignored: "malformed 1"},
		{reply: `{"moves":[7,null,[],{},{"row":"0","col":8,"direction":"N"},{"row":0.5,"col":8,"direction":"N"},{"row":null,"col":8,"direction":"N"},` + south + `]}`, moved: true, ignored: "malformed 7"},
		{reply: `{"moves":[{"row":0,"col":0,"direction":"S"},{"row":30,"col":8,"direction":"S"},{"row":-2,"col":8,"direction":"S"},{"row":65536,"col":8,"direction":"S"},{"row":0,"col":136,"direction":"S"}]}`, ignored: "no_unit 5"},
		{reply: `{"moves":[{"row":0,"col":8},{"row":0,"col":8,"direction":"North"},{"row":0,"col":8,"direction":1},` + south + `]}`, moved: true, ignored: "bad_direction 3"},
		{reply: `{"moves":[{"row":0,"col":8,"direction":"E"},` + south + `]}`, ignored: "duplicate 1"},
		{reply: ``, err: engine.ErrJSON},
		{reply: `<html>`, err: engine.ErrJSON},
		{reply: `{"moves":[` + south + `]`, err: engine.ErrJSON},
		{reply: `{"moves":[` + south + `,]}`, err: engine.ErrJSON},
		{reply: `{"moves":[` + south + `]} {}`, err: engine.ErrJSON},
		{reply: `{"moves":[` + south + `]} [`, err: engine.ErrJSON},
		{reply: `{"moves":[` + south + `]}{"":`, err: engine.ErrJSON},
		{reply: `{"moves":[` + south + `]} x`, err: engine.ErrJSON},
		{reply: `{"moves":[{"row":NaN}]}`, err: engine.ErrJSON},
		{reply: strings.Repeat("[", 1<<20), err: engine.ErrJSON},
		{reply: `{}`, err: engine.ErrSchema},
		{reply: `null`, err: engine.ErrSchema},
		{reply: `[` + south + `]`, err: engine.ErrSchema},
		{reply: `{"Moves":[]}`, err: engine.ErrSchema},
		{reply: `{"moves":` + south + `}`, err: engine.ErrSchema},
	} {
		c, m := board("B.......A#")
		state := start(t, c, m)
		ignored, err := state.Order(0, []byte(tc.reply), tc.dialect)
		state.Step()
		moved, reasons := strings.Contains(string(state.AppendRecord(nil)), "moves"), strings.Trim(fmt.Sprint(ignored), "[{}]")
		if !errors.Is(err, tc.err) || moved != tc.moved || reasons != tc.ignored {
			t.Errorf("%.200s: moved %v, ignored %q, error %v", tc.reply, moved, reasons, err)
		}
	}
}

func TestBadSettingsAreNamed(t *testing.T) {
	_, m := board("A....B")
	for _, tc := range []struct {
		options engine.Options
		want    string
	}{
		{engine.Options{Settings: map[string]string{"vision": "9"}}, `no setting "vision"; it has max_turns, vision_radius2`},
		{engine.Options{Settings: map[string]string{"spawn_cost": "0"}}, "spawn_cost must be a whole number from 1 to 100, not 0"},
		{engine.Options{Settings: map[string]string{"rows": "many"}}, `rows must be a whole number from 30 to 120, not "many"`},
		{engine.Options{Settings: map[string]string{"wall_density": "NaN"}}, "wall_density must be a number from 0.05 to 0.30"},
		{engine.Options{MaxTurns: 10_001}, "max_turns must be a whole number from 1 to 10000"},
		{engine.Options{MaxTurns: 5, Settings: map[string]string{"max_turns": "6"}}, "both 6 and 5"},
		{engine.Options{Map: toJSON(m), Seats: 3}, "the map is for 2 players, but 3 bots"},
		{engine.Options{Map: toJSON(m), Settings: map[string]string{"rows": "60"}}, "the map is 30×30"},
	} {
		tc.options.Seats = max(2, tc.options.Seats)
		if _, err := (grid.Game{}).Prepare(tc.options); err == nil || !strings.Contains(err.Error(), tc.want) {
			t.Errorf("got %v, want %q", err, tc.want)
		}
	}
}
