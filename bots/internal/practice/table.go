package practice

import (
	"errors"
	"runtime"
	"sync"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/maplib"
)

// PlayAll plays the matches on every processor, and returns their outcomes in order.
func PlayAll(matches []Match) ([]Outcome, error) {
	outcomes, errs := make([]Outcome, len(matches)), make([]error, len(matches))
	slots := make(chan struct{}, runtime.GOMAXPROCS(0))
	var group sync.WaitGroup
	for i, match := range matches {
		slots <- struct{}{}
		group.Go(func() {
			outcomes[i], errs[i] = match.Play()
			<-slots
		})
	}
	group.Wait()
	return outcomes, errors.Join(errs...)
}

// OnMap returns a game on the library's map of that number, counted from 0 and wrapping around. The seed makes the
// match id, from which the bots draw their random numbers.
func OnMap(number int, seed uint64, names ...string) Match {
	ids := maplib.IDs("grid", len(names))
	id := ids[number%len(ids)]
	layout, _ := maplib.Get("grid", id)
	return Match{Names: names, Options: engine.Options{Seed: seed, Map: layout}}
}

// Duels returns games between two bots on one library map after another, with seats swapped every other game.
func Duels(a, b string, games int, firstSeed uint64) []Match {
	matches := make([]Match, games)
	for i := range matches {
		seed := firstSeed + uint64(i)
		matches[i] = OnMap(int(seed), seed, a, b)
		a, b = b, a
	}
	return matches
}

// Melees returns games with this many seats, which the names take in rotation.
func Melees(names []string, seats, games int, firstSeed uint64) []Match {
	matches := make([]Match, games)
	for i := range matches {
		seated, stride := make([]string, seats), 1+i/len(names)%max(1, len(names)-1)
		for seat := range seated {
			seated[seat] = names[(i+seat*stride)%len(names)]
		}
		seed := firstSeed + uint64(i)
		matches[i] = OnMap(int(seed), seed, seated...)
	}
	return matches
}

// Figures sum up a set of games.
type Figures struct {
	Games, WithCombat, WithCapture, EndedEarly int
	Turns, Deaths, Collisions                  int
	// QuietTurns are those before a game's first fight, or all of them if it had none.
	QuietTurns int
	// Played, Won and OwnCollisions are by bot. A shared first place is not a win.
	Played, Won, OwnCollisions map[string]int
}

// Sum adds up the outcomes of the matches.
func Sum(matches []Match, outcomes []Outcome) Figures {
	f := Figures{Games: len(matches), Played: map[string]int{}, Won: map[string]int{}, OwnCollisions: map[string]int{}}
	for i, o := range outcomes {
		f.Turns += o.Turns
		f.Deaths += o.Deaths
		f.Collisions += o.Collisions
		if o.FirstFight >= 0 {
			f.WithCombat++
			f.QuietTurns += o.FirstFight
		} else {
			f.QuietTurns += o.Turns
		}
		if o.Captures > 0 {
			f.WithCapture++
		}
		if o.Condition != "turn_limit" {
			f.EndedEarly++
		}
		for seat, name := range matches[i].Names {
			f.Played[name]++
			f.OwnCollisions[name] += o.OwnCollisions[seat]
		}
		if seat, ok := o.Winner(); ok {
			f.Won[matches[i].Names[seat]]++
		}
	}
	return f
}
