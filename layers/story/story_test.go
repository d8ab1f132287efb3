package story

import (
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/aicodebattle/acb/bots/roster"
	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/grid"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/match"
	"github.com/aicodebattle/acb/layers/replay"
)

func play(t testing.TB, options engine.Options, names ...string) *replay.Replay {
	options.Seats = len(names)
	setup, err := grid.Game{}.Prepare(options)
	if err != nil {
		t.Fatal(err)
	}
	var m match.Match
	var players []replay.Player
	for seat, name := range names {
		bot, _ := roster.New().Find(name)
		m.Seats = append(m.Seats, match.Seat{Bot: &botcall.Local{Strategy: bot.Strategy}})
		players = append(players, replay.Player{BotID: fmt.Sprint(seat), Name: name})
	}
	m.Header = replay.NewHeader(grid.Game{}, setup, "m_00000001", time.Time{}, players)
	played, _, err := m.Play(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return played
}

func enrich(t testing.TB, r replay.Replay) (*replay.Replay, *Reading) {
	reading, err := Enrich(&r)
	if err != nil {
		t.Fatal(err)
	}
	return &r, reading
}

var (
	duelMutex  sync.Mutex
	duelReplay *replay.Replay
)

// duel returns a match that is played once and cached. A failure is not cached, so it cannot affect a later test.
func duel(t *testing.T) replay.Replay {
	duelMutex.Lock()
	defer duelMutex.Unlock()
	if duelReplay == nil {
		duelReplay = play(t, engine.Options{Seed: 1}, "random", "hunter")
	}
	return *duelReplay
}

func TestOddsStartEvenAddUpAndEndWithTheResult(t *testing.T) {
	for _, played := range []replay.Replay{
		duel(t), *play(t, engine.Options{Seed: 2, MaxTurns: 40}, "swarm", "rusher", "gatherer", "hunter", "guardian", "random"),
		*play(t, engine.Options{MaxTurns: 1}, "random", "random"),
	} {
		r, reading := enrich(t, played)
		for turn, row := range r.WinProb {
			sum := 0.0
			for seat, chance := range row {
				sum += chance
				if turn == 0 && math.Abs(chance-1/float64(len(row))) > 0.02 || turn == len(r.Turns)-1 && (chance > 0) != (r.Result.Places[seat] == 1) {
					t.Errorf("turn %d of %d reads %v", turn, len(r.Turns), row)
				}
			}
			if math.Abs(sum-1) > 0.001 || len(row) != len(r.Players) || len(r.WinProb) != len(r.Turns) {
				t.Fatalf("turn %d reads %v", turn, row)
			}
		}
		reading.Commentate(Setting{})
		if text := fmt.Sprint(r.Commentary, r.CriticalMoments); r.Commentary[len(r.Commentary)-1].Turn != len(r.Turns)-1 ||
			strings.Contains(text, "{P") || strings.Contains(text, "{other") || r.CriticalMoments == nil || r.Verify() != nil {
			t.Errorf("got %s", text)
		}
	}
}

func TestProbabilitiesDoNotDependOnLaterTurnsOrNames(t *testing.T) {
	whole, _ := enrich(t, duel(t))
	cut := duel(t)
	cut.Turns, cut.Result, cut.Players = cut.Turns[:60], engine.WrittenResult{}, make([]replay.Player, 2)
	if early, _ := enrich(t, cut); !reflect.DeepEqual(early.WinProb, whole.WinProb[:60]) {
		t.Error("the first 60 rows depend on more than the first 60 turns")
	}
	if half := whole.WinProb[len(whole.WinProb)/2]; half[1] < 0.8 {
		t.Errorf("hunter against random reads %v at half time", half)
	}
}

// readingOf returns a match of 200 turns that seat 0 wins. changes maps a turn to seat 0's new win probability.
func readingOf(changes map[int]float64) *Reading {
	r := &Reading{ending: "time ran out", events: make([][]engine.Event, 200), replay: &replay.Replay{}}
	r.replay.Players, r.replay.Result.Places = []replay.Player{{Name: "Ada"}, {Name: "{P1}"}}, []int{1, 2}
	chance := 0.5
	for turn := range r.events {
		if next, ok := changes[turn]; ok {
			chance = next
		}
		r.odds = append(r.odds, []float64{chance, 1 - chance})
	}
	return r
}

func TestMomentsAreTheLargestSwingsMerged(t *testing.T) {
	for _, c := range []struct {
		changes map[int]float64
		want    string
		leads   int
	}{
		{map[int]float64{50: 0.65, 100: 0.52, 150: 0.45}, "", 0},
		{map[int]float64{50: 0.56, 51: 0.7, 53: 0.8}, "51+0.3 ", 0},
		{map[int]float64{50: 0.8, 55: 0.2}, "50+0.3 55+0.6 ", 1},
		{map[int]float64{20: 0.7, 40: 0.3, 60: 0.8, 80: 0.2, 100: 0.9, 120: 0.1, 140: 0.26}, "40+0.4 60+0.5 80+0.6 100+0.7 120+0.8 ", 5},
	} {
		r, got := readingOf(c.changes), ""
		for _, m := range r.moments() {
			got += fmt.Sprintf("%d+%v ", m.Turn, m.Delta)
		}
		if got != c.want || r.LeadChanges() != c.leads {
			t.Errorf("%v: got %q and %d changes of lead", c.changes, got, r.LeadChanges())
		}
	}
}

func TestAMomentIsWordedFromItsEvents(t *testing.T) {
	r := readingOf(map[int]float64{50: 0.4, 51: 0.1})
	loss := engine.Event{Phrase: "loses {count} unit{s}", Count: 1, Weight: -10}
	r.events[49] = []engine.Event{loss}
	r.events[50] = []engine.Event{loss, loss, {Phrase: "minor event", Count: 1, Weight: 1}}
	r.events[51] = []engine.Event{{Phrase: "razes {count} core{s} of {other}", Seat: 1, Count: 1, Weight: 100}}
	if got := r.moments()[0].Description; got != "{P1} razes a core of Ada, while Ada loses 2 units: {P1} goes from 50% to 90%." {
		t.Errorf("got %q", got)
	}
}

func TestTheGridsEventsAreThoseOfTheReplay(t *testing.T) {
	r, reading := enrich(t, duel(t))
	for turn, record := range r.Turns {
		var recorded struct{ Deaths, Captures [][3]int }
		_ = json.Unmarshal(record, &recorded)
		count := func(word string) int {
			return len(slices.DeleteFunc(slices.Clone(reading.events[turn]), func(e engine.Event) bool { return !strings.Contains(e.Phrase, word) }))
		}
		if count("loses") != len(recorded.Deaths) || count("razes") != len(recorded.Captures) {
			t.Fatalf("turn %d: %v for %s", turn, reading.events[turn], record)
		}
	}
}

func TestEveryPartOfAModelsAnswerIsChecked(t *testing.T) {
	r := readingOf(map[int]float64{50: 0.9})
	r.replay.CriticalMoments = r.moments()
	answer := func(middle string) string {
		return `[{"turn":199,"text":"{P1} takes it!"},{"turn":0,"text":" Off they\ngo, {P2}. "},` + middle + `]`
	}
	good := answer(`{"turn":50,"text":"What a swing"}`)
	for _, bad := range []string{
		"", "I cannot help with that.", good[:60], `["a","b","c"]`, `[{"turn":199,"text":"{P1}"}]`,
		answer(`{"turn":51,"text":"a"}`), answer(`{"turn":0,"text":"a"}`), answer(`{"turn":50,"text":" "}`), answer(`{"turn":50,"text":"{P3}"}`),
		answer(`{"turn":50,"text":"<script>"}`), answer(`{"turn":50,"text":"see https://a.example"}`), answer(`{"turn":50,"text":"a\u202e"}`),
		answer(`{"turn":50,"text":"` + strings.Repeat("a", 201) + `"}`), strings.Replace(good, "{P1} takes", "{P2} takes", 1),
	} {
		if err := r.Adopt(Setting{}, "m", bad); err == nil || r.replay.Commentary != nil {
			t.Fatalf("%q was accepted", bad)
		}
	}
	err := r.Adopt(Setting{}, "m", "Here you are:\n```json\n"+good+"\n```")
	if got := fmt.Sprint(r.replay.Commentary, r.replay.CommentaryBy, err); got != "[{0 Off they go, {P1}.} {50 What a swing} {199 Ada takes it!}]model<nil>" {
		t.Errorf("got %s", got)
	}
	if strings.Contains(r.Prompt(Setting{}), "Ada") {
		t.Error("a name is in the prompt")
	}
}

func TestRivalsAreNamedOnlyInATwoPlayerMatch(t *testing.T) {
	r := readingOf(nil)
	for _, want := range []string{"{P1} and {P2} renew a rivalry.", "{P1}, {P2} and {P3} take the field. Two of them are old rivals."} {
		if got := r.opening(Setting{Rivalry: true}); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
		r.replay.Players = append(r.replay.Players, replay.Player{})
	}
}

// BenchmarkEnrich compares enriching with verifying, which only plays the turns again.
func BenchmarkEnrich(b *testing.B) {
	r := play(b, engine.Options{Seed: 3}, "swarm", "rusher", "gatherer", "hunter", "guardian", "gatherer")
	b.Run("verify", func(b *testing.B) {
		for b.Loop() {
			_ = r.Verify()
		}
	})
	b.Run(fmt.Sprintf("enrich/turns=%d", len(r.Turns)), func(b *testing.B) {
		for b.Loop() {
			enrich(b, *r)
		}
	})
}
