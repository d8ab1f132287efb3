package reap_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/store"
)

// setRating gives a bot 20 matches and this rating on the leaderboard.
func setRating(a *functiontest.Arena, name string, shown float64) {
	a.EditBot(name, func(b *store.Bot) {
		b.Summary.Rating.Mu, b.Summary.Rating.Phi, b.Summary.Tally[0] = shown+100, 50, 20
	})
}

// reapAfter advances the clock, runs reap, and returns the statuses of the named bots.
func reapAfter(a *functiontest.Arena, d time.Duration, names ...string) (statuses []string) {
	a.Advance(d)
	a.Run("reap")
	for _, name := range names {
		statuses = append(statuses, a.Bot(name).Status)
	}
	return statuses
}

func TestAnEvolvedBotRetiresAfterSevenLowDaysInARow(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t, "house")
	names := []string{"low", "recovers", "level", "new", "house"}
	for _, name := range names[:4] {
		a.AddEvolvedBot(name, evolved.Stored)
	}
	for name, shown := range map[string]float64{"low": 799, "recovers": 700, "level": 800, "house": 100} {
		setRating(a, name, shown)
	}
	reapAfter(a, 0)
	setRating(a, "recovers", 900)
	reapAfter(a, day)
	setRating(a, "recovers", 700)
	a.Equal(reapAfter(a, 6*day-time.Hour, "low"), []string{"active"})
	a.Equal(reapAfter(a, time.Hour, names...), []string{"retired", "active", "active", "active", "active"})
	files, err := a.Private.List(a.Context(), "")
	a.Must(err)
	a.Equal(len(files), 2*3)
	a.Equal(reapAfter(a, 7*day, names...), []string{"retired", "retired", "active", "active", "active"})
}

func TestTheBottomTenthRetiresAndKeepsItsModuleWhileItPlays(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	for i := range 19 {
		a.AddEvolvedBot(fmt.Sprint("bot-", i), evolved.Stored)
		setRating(a, fmt.Sprint("bot-", i), float64(1000+i))
	}
	reapAfter(a, 0)
	id := a.Bot("bot-0").ID
	a.Must(a.Store.AddChallenge(a.Context(), &store.OpenMatch{ID: "m_1", State: store.Queued, BotIDs: []string{id}}))
	a.Equal(reapAfter(a, 7*day, "bot-0", "bot-1"), []string{"retired", "active"})
	_, err := a.Private.Get(a.Context(), evolved.ModuleKey(id))
	a.Must(err)
}

func TestAFullLadderRetiresItsLowestBotsButNotTheNewOnes(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t, "house")
	a.AddEvolvedBot("first", evolved.Stored)
	a.AddEvolvedBot("champion", evolved.Stored)
	setRating(a, "champion", 1900)
	for i := range evolved.MaxActive - 1 {
		a.AddEvolvedBot(fmt.Sprint("new-", i), evolved.Stored)
	}
	a.AddEvolvedBot("weak", evolved.Stored)
	setRating(a, "weak", 1200)
	a.Equal(reapAfter(a, 0, "weak", "first", "champion", "new-0"), []string{"retired", "retired", "active", "active"})
}
