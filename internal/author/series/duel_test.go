package series

import (
	"slices"
	"testing"

	"github.com/aicodebattle/acb/layers/strength"
)

func TestAVerdictClaimsNoMoreThanItsBounds(t *testing.T) {
	for test, want := range map[Sequential]string{
		{Elo0: 0, Elo1: 30, LLR: 3}: Stronger, {Elo0: 0, Elo1: 30, LLR: -3}: NotStronger, {Elo0: 0, Elo1: 30, LLR: 2.9}: Inconclusive,
		{Elo0: -30, Elo1: 0, LLR: 3}: NotWeaker, {Elo0: -30, Elo1: 0, LLR: -3}: Weaker,
	} {
		test.Bound = strength.Bound
		if got := test.judge(); got != want {
			t.Errorf("%+v: got %s, want %s", test, got, want)
		}
	}
}

func TestTheLossesWorthWatching(t *testing.T) {
	var d Duel
	for i, pair := range []struct {
		first, second, turns int
		hurtByFailures       bool
	}{{0, 2, 90, false}, {2, 0, 50, false}, {0, 0, 500, false}, {0, 0, 5, true}, {2, 1, 9, false}} {
		own := func(halfPoints int) Side { return Side{HalfPoints: halfPoints, HurtByFailures: pair.hurtByFailures} }
		d.add([2]Game{
			{Number: 2*i + 1, Turns: pair.turns, Sides: []Side{own(pair.first), {}}},
			{Number: 2*i + 2, Turns: pair.turns, Sides: []Side{1: own(pair.second)}},
		})
	}
	var games []int
	for _, loss := range d.Watch {
		games = append(games, loss.Game)
	}
	if !slices.Equal(games, []int{5, 4, 1}) || d.Pairs != (strength.Pairs{2, 0, 2, 1, 0}) || d.Tally != (Tally{10, 3, 6, 1}) {
		t.Errorf("got %+v", d)
	}
}
