package replay

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/engine"
)

// fromTheDocs was written from the format's description, and not by this package. Seat 0 moves
// into range, and both units die.
const fromTheDocs = `{"version":1,"game":"grid","match_id":"m_0a1b2c3d","date":"2027-01-15T08:00:00Z",
"players":[{"bot_id":"b_1","name":"a","owner":"x"},{"bot_id":"b_2","name":"b","owner":"y"}],
"config":{"rows":30,"cols":30,"max_turns":9,"vision_radius2":49,"attack_radius2":5,"spawn_cost":3,"energy_interval":10},
"map":{"id":"t","rows":30,"cols":30,"players":2,"walls":[],"energy_nodes":[[9,9]],"cores":[{"pos":[0,0],"owner":0},{"pos":[0,3],"owner":1}]},
"result":{"winner":null,"condition":"annihilation","places":[1,1],"final_scores":[1,1],"final_energy":[0,0],"final_bots":[0,0],"final_kills":[1,1]},
"turns":[{"energy_spawned":[[9,9]],"scores":[1,1],"deaths":[]},
{"scores":[1,1],"moves":{"0":[{"from":[0,0],"dir":"E"}]},"deaths":[[0,3,1],[0,1,0]]}],
"win_prob":[[0.5,0.5]]}`

func verify(text string) error {
	r, err := Parse([]byte(text))
	if err != nil {
		return err
	}
	return r.Verify()
}

func TestAReplayFromElsewhereVerifies(t *testing.T) {
	if err := verify(fromTheDocs); err != nil {
		t.Error(err)
	}
}

func TestWholeNumbersMayHaveAPoint(t *testing.T) {
	text := regexp.MustCompile(`([\[,:]\d+)([,\]}])`).ReplaceAllString(fromTheDocs, "$1.00$2")
	text = strings.NewReplacer(`"name":"a"`, `"name":"\"v1.0, b"`, "0.5,0.5", "0.05,1.0e-1").Replace(text)
	r, err := Parse([]byte(text))
	if err != nil || r.Verify() != nil || r.Players[0].Name != `"v1.0, b` || r.WinProb[0][0] != 0.05 || r.WinProb[0][1] != 0.1 {
		t.Errorf("got %+v, %v from %s", r, err, text)
	}
}

func TestDatesAsOtherProgramsWriteThem(t *testing.T) {
	for _, date := range []string{"2027-01-15 08:00:00Z", "2027-01-15T09:00:00+0100", "2027-01-15T08:00:00.000"} {
		r, err := Parse([]byte(strings.Replace(fromTheDocs, "2027-01-15T08:00:00Z", date, 1)))
		if err != nil || r.Date.Unix() != 1800000000 {
			t.Errorf("%s: got %v, %v", date, r, err)
		}
	}
}

func TestErrorsSayWhatIsWrong(t *testing.T) {
	for _, c := range [][3]string{
		{`"dir":"E"`, `"dir":"W"`, "turn 1"},
		{`[0,3,1],`, ``, "which the replay lacks"},
		{`"deaths":[]`, `"spawns":[[0,0,0]]`, "turn 0"},
		{`"winner":null`, `"winner":0`, "the result is given as"},
		{`"winner":null`, `"winner":-1`, "the result is given as"},
		{`"final_kills":[1,1]`, `"final_kills":[2,1]`, "the result is given as"},
		{`"turns":[`, `"turns":[],"x":[`, "before the game is over"},
		{`]]}],`, `]]},{"scores":[1,1]}],`, "already over"},
		{`"version":1`, `"version":2`, "newer acb"},
		{`"game":"grid"`, `"game":"go"`, `no game "go"`},
		{`"max_turns":9`, `"max_turns":0`, "max_turns"},
		{`"max_turns":9`, `"max_turns":"n/a"`, `"max_turns" cannot be a JSON string`},
		{`"max_turns":9`, `"max_turns":9.5`, `"max_turns" cannot be a JSON number 9.5`},
		{`"players":[`, `"players":[{},`, "3 players"},
		{`"players":[`, `"players":7,"x":[`, `"players" cannot be`},
		{`"config":`, `"config"`, "line 3"},
		{`[[0.5,0.5]]}`, `[[0.5,`, "cut off"},
		{fromTheDocs, `{"rows":30}`, "not a replay"},
		{`[[0.5,0.5]]}`, `[],}`, "broken on line 8"},
		{fromTheDocs, `{"version":1,"game":"gr` + "\n", "cut off"},
		{`2027-01-15T08:00:00Z`, `15/1/27`, "write it like"},
		{fromTheDocs, `[]`, "not a replay"},
	} {
		err := verify(strings.Replace(fromTheDocs, c[0], c[1], 1))
		if err == nil || !strings.Contains(err.Error(), c[2]) || errors.As(err, new(engine.OptionError)) {
			t.Errorf("%s: got %v, want %q", c[1], err, c[2])
		}
	}
}
