package life_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/internal/conformance"
	"github.com/aicodebattle/acb/engine/life"
)

func TestConformance(t *testing.T) {
	conformance.Run(t, life.Game{}, func(random *rand.Rand, _ []byte) []byte {
		cells := make([]string, 30)
		x, y := random.IntN(40), random.IntN(40)
		for i := range cells {
			cells[i] = fmt.Sprintf("[%d,%d]", x+random.IntN(8), y+random.IntN(8))
		}
		return []byte(`{"cells":[` + strings.Join(cells, ",") + `]}`)
	})
}

func start(t *testing.T, generations string) *life.Duel {
	setup, err := life.Game{}.Prepare(engine.Options{Seats: 2, Settings: map[string]string{"first": "0", "max_generations": generations}})
	if err != nil {
		t.Fatal(err)
	}
	setup.MatchID, setup.Names = "m_1", []string{"a", "b"}
	state, err := life.Game{}.Start(setup, nil)
	if err != nil {
		t.Fatal(err)
	}
	return state.(*life.Duel)
}

func move(d *life.Duel, cells string) {
	_, _ = d.Order(d.Mover(), []byte(`{"cells":[`+cells+`]}`), "")
	d.Step()
}

const block, blinker, lone = "[0,0],[0,1],[1,0],[1,1]", "[9,9],[9,10],[9,11]", "[50,50]"

func TestEndings(t *testing.T) {
	for _, test := range []struct {
		moves []string
		want  string
	}{
		{[]string{block, lone}, "wiped_out [1 2] [4 0]"},
		{[]string{lone, "[70,70]"}, "both_wiped_out [1 1] [0 0]"},
		{[]string{lone, "", "", blinker}, "wiped_out [2 1] [0 3]"},
		{[]string{lone, "", block, ""}, "generation_limit [1 2] [4 0]"},
		{[]string{"", "", "", ""}, "generation_limit [1 1] [0 0]"},
		{[]string{block, blinker, "[1024,0]"}, "forfeit [2 1] [0 3]"},
		{[]string{"", "oops"}, "forfeit [1 2] [0 0]"},
	} {
		d := start(t, "3")
		for _, cells := range test.moves {
			if d.Result() != nil {
				t.Fatalf("%v ended early: %+v", test.moves, d.Result())
			}
			move(d, cells)
		}
		if r := d.Result(); r == nil || fmt.Sprint(r.Condition, " ", r.Places, " ", r.Scores) != test.want {
			t.Errorf("%v gave %+v, want %s", test.moves, r, test.want)
		}
	}
}

func TestOnlyDeadCellsAreTakenAndPassedOn(t *testing.T) {
	d := start(t, "9")
	move(d, block+",[0,0]")
	want := `{"match_id":"m_1","opponent":"a","turn":1,"generation":1,"max_generations":9,"first":false,"size":1024,"max_cells":30,` +
		`"your_cells":0,"enemy_cells":4,"enemy_move":[[0,0],[0,1],[1,0],[1,1]],"board":"2B$2B!"}`
	if got := string(d.AppendRequest(nil, 1, "")); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	move(d, "[1,1],[5,5]")
	if got := string(d.AppendRecord(nil)); got != `{"moves":{"1":[[5,5]]},"scores":[4,0]}` {
		t.Error(got)
	}
}

func TestBadMoves(t *testing.T) {
	for _, reply := range []string{
		`{}`, `[]`, `null`, `{"cells":[[1]]}`, `{"cells":[[1,2,3]]}`, `{"cells":[[1.5,2]]}`, `{"cells":[[null,2]]}`, `{"cells":[[-1,2]]}`, `{"cells":[[1e30,2]]}`,
		`{"cells":[` + strings.Repeat("[1,1],", 30) + `[1,1]]}`,
	} {
		if _, err := start(t, "9").Order(0, []byte(reply), ""); !errors.Is(err, engine.ErrSchema) {
			t.Errorf("%s gave %v", reply, err)
		}
	}
}

func TestTheClockAndAForfeitOutOfTurnAreRecorded(t *testing.T) {
	for want, interrupt := range map[string]func(*life.Duel){"time_limit [1 2]": (*life.Duel).TimeUp, "forfeit [2 1]": func(d *life.Duel) { d.Forfeit(0) }} {
		played, redone := start(t, "9"), start(t, "9")
		move(played, block)
		err := redone.Redo(played.AppendRecord(nil))
		interrupt(played)
		move(played, blinker)
		err = errors.Join(err, redone.Redo(played.AppendRecord(nil)))
		if err != nil {
			t.Fatal(err)
		}
		if r := redone.Result(); fmt.Sprint(r.Condition, " ", r.Places) != want {
			t.Errorf("got %+v, want %s", r, want)
		}
	}
}
