package functions_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/store"
)

const day = 24 * time.Hour

// breed adds an active evolved bot with a module.
func (w *world) breed(name, url string) {
	bot := &store.Bot{Name: name, Game: "grid", Kind: store.Evolved, URL: url, CreatedAt: w.Now()}
	w.must(w.Store.AddBot(w.Context(), bot, func(id string) string { return w.ring.Seal(id, "secret") }))
	w.edit(name, func(b *store.Bot) { b.Activate(w.Now()) })
	w.must(w.Private.Put(w.Context(), evolved.ModuleKey(bot.ID), nil))
	w.must(w.Private.Put(w.Context(), evolved.CodeKey(bot.ID), nil))
	w.pass(time.Second)
}

func (w *world) edit(name string, change func(*store.Bot)) {
	_, err := w.Store.EditBot(w.Context(), name, func(b *store.Edit) error { change(b.Bot); return nil })
	w.must(err)
}

func (w *world) rate(name string, shown float64) {
	w.edit(name, func(b *store.Bot) {
		b.Summary.Rating.Mu, b.Summary.Rating.Phi, b.Summary.Tally[0] = shown+100, 50, 20
	})
}

func (w *world) reapAfter(d time.Duration, names ...string) (statuses []string) {
	w.pass(d)
	w.run("reap")
	for _, name := range names {
		statuses = append(statuses, w.bot(name).Status)
	}
	return statuses
}

func TestAnEvolvedBotRetiresAfterSevenLowDaysInARow(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "house")
	names := []string{"low", "recovers", "level", "new", "house"}
	for _, name := range names[:4] {
		w.breed(name, evolved.Stored)
	}
	for name, shown := range map[string]float64{"low": 799, "recovers": 700, "level": 800, "house": 100} {
		w.rate(name, shown)
	}
	w.reapAfter(0)
	w.rate("recovers", 900)
	w.reapAfter(day)
	w.rate("recovers", 700)
	w.equal(w.reapAfter(6*day-time.Hour, "low"), []string{"active"})
	w.equal(w.reapAfter(time.Hour, names...), []string{"retired", "active", "active", "active", "active"})
	files, err := w.Private.List(w.Context(), "")
	w.must(err)
	w.equal(len(files), 2*3)
	w.equal(w.reapAfter(7*day, names...), []string{"retired", "retired", "active", "active", "active"})
}

func TestTheBottomTenthRetiresAndKeepsItsModuleWhileItPlays(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	for i := range 19 {
		w.breed(fmt.Sprint("bot-", i), evolved.Stored)
		w.rate(fmt.Sprint("bot-", i), float64(1000+i))
	}
	w.reapAfter(0)
	id := w.bot("bot-0").ID
	w.must(w.Store.AddChallenge(w.Context(), &store.OpenMatch{ID: "m_1", State: store.Queued, BotIDs: []string{id}}))
	w.equal(w.reapAfter(7*day, "bot-0", "bot-1"), []string{"retired", "active"})
	_, err := w.Private.Get(w.Context(), evolved.ModuleKey(id))
	w.must(err)
}

func TestTheLowestMakesRoomAndANewcomerIsNotTheLowest(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "house")
	w.breed("first", evolved.Stored)
	w.breed("champion", evolved.Stored)
	w.rate("champion", 1900)
	for i := range evolved.MaxActive - 1 {
		w.breed(fmt.Sprint("new-", i), evolved.Stored)
	}
	w.breed("weak", evolved.Stored)
	w.rate("weak", 1200)
	w.equal(w.reapAfter(0, "weak", "first", "champion", "new-0"), []string{"retired", "retired", "active", "active"})
}

func TestNoOwnerTakesAnEvolvedBotsName(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	for _, name := range []string{"evo-go-g12-0badc0de", " EVO-Python-G0-x", "evo-rust-g7"} {
		w.call("POST /api/register", "", obj{"name": name, "endpoint_url": "https://a.example", "owner": "Ada"}).refuses(400, "invalid_field", "name")
	}
	w.join("evo-bot")
	w.call("POST /api/register", "", obj{"name": "mine", "endpoint_url": evolved.Stored, "owner": "Ada"}).refuses(400, "invalid_field", "endpoint_url")
}

func TestAMissingHostCostsNoRatingButTheBotsOwnCrashDoes(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		url          string
		status       int
		because, end string
	}{
		{"https://evolver.example", 0, "host_away", "inactive"},
		{"https://evolver.example", 530, "host_away", "inactive"},
		{"https://evolver.example", 400, "", "active"},
		{evolved.Stored, 503, "host_away", "inactive"},
		{evolved.Stored, 502, "", "active"},
	} {
		w := newWorld(t, "house")
		w.breed("bred", c.url)
		w.servers["arena.invalid"] = &outsideBot{down: c.status == 0, answer: func(out http.ResponseWriter, r *http.Request) {
			if r.Method == http.MethodPost {
				out.WriteHeader(c.status)
			}
		}}
		match := readFile[published.Match](w, published.MatchKey(w.round()[0].MatchID))
		w.equal([]any{c.status, match.UnratedBecause, w.bot("bred").Status}, []any{c.status, c.because, c.end})
	}
}

func TestAnAbsentEvolverRaisesNoAlert(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "house")
	check, _ := w.webhook("/hook", "text")
	w.breed("one", "https://evolver.example")
	w.breed("two", "https://evolver.example")
	for range 3 {
		w.pass(6 * time.Minute)
		w.equal(len(check()), 0)
	}
	w.equal(w.bot("one").Status, "inactive")
}
