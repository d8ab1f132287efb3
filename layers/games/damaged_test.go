package games_test

import (
	"regexp"
	"testing"
)

// Each of these once made a game panic, run on for ever, or send what is not JSON.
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
