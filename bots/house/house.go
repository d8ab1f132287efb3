// Package house runs the six house bots of the grid game inside this process. A house bot is an opponent that comes
// with the arena. These are the Go versions, built on the Go kit. Five of them also exist in another language, and
// make exactly the same moves there.
package house

import (
	"github.com/aicodebattle/acb/bots/go/kit"
	gatherer "github.com/aicodebattle/acb/bots/go/strategies/gatherer"
	guardian "github.com/aicodebattle/acb/bots/go/strategies/guardian"
	hunter "github.com/aicodebattle/acb/bots/go/strategies/hunter"
	random "github.com/aicodebattle/acb/bots/go/strategies/random"
	rusher "github.com/aicodebattle/acb/bots/go/strategies/rusher"
	swarm "github.com/aicodebattle/acb/bots/go/strategies/swarm"
)

var roster = []struct {
	name string
	play kit.Strategy
}{
	{"random", random.Play},
	{"gatherer", gatherer.Play},
	{"rusher", rusher.Play},
	{"guardian", guardian.Play},
	{"swarm", swarm.Play},
	{"hunter", hunter.Play},
}

// Bot is one house bot, with its memory of each seat that it plays. It is safe for concurrent use.
type Bot = kit.Bot

// Names lists the house bots.
func Names() []string {
	names := make([]string, len(roster))
	for i, entry := range roster {
		names[i] = entry.name
	}
	return names
}

// New returns the house bot of that name, if there is one.
func New(name string) (*Bot, bool) {
	for _, entry := range roster {
		if entry.name == name {
			return kit.NewBot(entry.play), true
		}
	}
	return nil, false
}
