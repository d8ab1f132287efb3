package functions

import (
	"time"

	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/deployment"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/games"
)

// Lambda is a Function or a house bot, as it is deployed. Its Needs are complete: they include those that the Table leaves implicit.
type Lambda struct {
	Function
	// Bot is the house bot that it serves, if any.
	Bot *botcall.HouseBot
	// Concurrency is the most instances that run at the same time, if the account's quota allows reserving them.
	Concurrency int
}

// HasURL is true for the HTTP functions and the house bots.
func (l Lambda) HasURL() bool { return l.PlaysTurns() || len(l.routes) > 0 }

// PlaysTurns is true for hostbot and the house bots.
func (l Lambda) PlaysTurns() bool { return l.Bot != nil || l.Bots != nil }

// Lambdas returns a Lambda for each row of the Table, and for each house bot of the default game. Other house bots play in process.
func Lambdas(house botcall.House) (all []Lambda) {
	for _, f := range Table() {
		l := Lambda{Function: f, Concurrency: 10}
		l.Needs |= deployment.Settings
		if f.Bots == nil {
			l.Needs |= deployment.SQL
		}
		switch {
		case f.Bots != nil:
			// A bot is in one match at a time, so no turn is throttled.
			l.Concurrency = evolved.MaxActive
		case len(f.routes) > 0:
			// Rate limits hash a caller's address under the master key.
			l.Needs |= deployment.Callers | deployment.Keys
		case f.Run != nil:
			l.Concurrency = 2
		case f.Name == "play":
			l.Concurrency += deployment.MaxCapacity
		}
		all = append(all, l)
	}
	for _, bot := range house {
		if bot.Game != games.Default {
			continue
		}
		// Lambda allocates CPU in proportion to memory, and a turn is CPU-bound. With less memory it would cost the same, and play would wait longer.
		f := Function{Name: "house-" + bot.Name, MemoryMB: 512, Timeout: 5 * time.Second, Needs: deployment.HouseSecret}
		all = append(all, Lambda{Function: f, Bot: &bot, Concurrency: 20})
	}
	return all
}
