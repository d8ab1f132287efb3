package games_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

// Without validation, each of these positions makes a game panic, run forever, or send invalid JSON.
func TestADamagedPositionIsRefused(t *testing.T) {
	for _, c := range []struct {
		sample     sample
		part, with string
	}{
		{chaseSample, `"player":\d+`, `"player":255`},
		{chaseSample, `"at":\d+`, `"at":255`},
		{chaseSample, `"goal":\d+`, `"goal":255`},
		{chaseSample, `"facing":\d+`, `"facing":4`},
		{chaseSample, `"tick":\d+`, `"tick":0`},
		{cubeSample, `"next_plan":\d+`, `"next_plan":9`},
		{cubeSample, `"next_plan":\d+`, `"next_plan":0`},
		{cubeSample, `"numOfTasksPerTick":\d+`, `"numOfTasksPerTick":-1`},
		{lifeSample, `"turn":\d+`, `"turn":-3`},
		{lifeSample, `"turn":`, `"condition":"forfeit","forfeit":2,"turn":`},
		{lifeSample, `"turn":`, `"condition":"bored","turn":`},
	} {
		header := c.sample.ownHeader(t)
		chunk, err := c.sample.play(header, nil, 3)
		must(t, err)
		if _, _, err := header.Start(regexp.MustCompile(c.part).ReplaceAll(chunk.Snapshot, []byte(c.with))); err == nil {
			t.Errorf("%s resumes from a position with %s", c.sample.game, c.with)
		}
	}
}

func TestACubeMapIsReadCompletelyOrRefused(t *testing.T) {
	const second = `,{"x":6,"y":6,"z":6}]}`
	for rest, want := range map[string]string{
		`{"x":1.0,"y":"2","z":3}` + second:     `{"x":1,"y":2,"z":3}`,
		`{"x":null,"y":2,"z":3}` + second:      "needs x, y and z",
		`{"y":2,"z":3}` + second:               "needs x, y and z",
		`{"x":1,"y":2,"z":3,"w":4}` + second:   "needs x, y and z",
		`{"x":1,"y":2,"z":3}` + second + " {}": "after top-level value",
	} {
		header, err := cubeSample.header([]byte(`{"playerStartPositions":[` + rest))
		if got := fmt.Sprint(string(header.Map), err); !strings.Contains(got, want) {
			t.Errorf("%s gives %s", rest, got)
		}
	}
}
