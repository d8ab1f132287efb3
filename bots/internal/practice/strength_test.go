package practice

import (
	"slices"
	"testing"

	"github.com/aicodebattle/acb/bots/house"
)

// These are a seeded sample of what `go run ./bots/internal/measure` measures in full.

func play(t *testing.T, matches []Match) Figures {
	t.Helper()
	outcomes, err := PlayAll(matches)
	if err != nil {
		t.Fatal(err)
	}
	return Sum(matches, outcomes)
}

func TestHouseBotsFightAndCaptureAndSwarmAndHunterWinMost(t *testing.T) {
	five := house.Names()[1:]
	var matches []Match
	for i, a := range five {
		for _, b := range five[i+1:] {
			matches = append(matches, Duels(a, b, 1, uint64(len(matches)))...)
		}
	}
	f := play(t, matches)
	if 10*f.WithCombat < 9*f.Games || 2*f.WithCapture < f.Games || 20*f.Collisions >= f.Deaths {
		t.Errorf("%+v", f)
	}
	for _, name := range five {
		if f.OwnCollisions[name] > 0 {
			t.Errorf("%s collided with itself", name)
		}
	}
	slices.SortStableFunc(five, func(a, b string) int { return f.Won[b] - f.Won[a] })
	if !slices.Contains(five[:2], "swarm") || !slices.Contains(five[:2], "hunter") {
		t.Errorf("the wins are %v", f.Won)
	}
}

func TestWhoBeatsWhom(t *testing.T) {
	for _, pair := range [][2]string{{"guardian", "rusher"}, {"hunter", Plain}, {Starter, "guardian"}} {
		if f := play(t, Duels(pair[0], pair[1], 4, 0)); f.Won[pair[0]] < 3 {
			t.Errorf("%v: the wins are %v", pair, f.Won)
		}
	}
	for i, name := range house.Names()[1:] {
		if f := play(t, Duels(name, "random", 2, uint64(2*i))); f.Won[name] < 2 {
			t.Errorf("%s did not beat random", name)
		}
	}
}

func TestBehaviour(t *testing.T) {
	study := func(name, rival string, turns int) Behaviour {
		match := OnMap(8, 1, name, rival)
		match.Options.MaxTurns = turns
		c, err := Study(name, []Match{match})
		if err != nil || c.Turns == 0 {
			t.Fatalf("%s: %+v, %v", name, c, err)
		}
		return c
	}
	if c := study("gatherer", "rusher", 220); c.IntoRange > 0 {
		t.Errorf("gatherer walks into range before it is ready to raid: %+v", c)
	}
	if c := study("guardian", "random", 220); c.Energy < 5*c.Turns || c.Energy > 9*c.Turns {
		t.Errorf("guardian does not save about 6 energy when it is not attacked: %+v", c)
	}
	if c := study("swarm", "gatherer", 500); 10*c.Together < 8*c.Units {
		t.Errorf("swarm is scattered: %+v", c)
	}
}
