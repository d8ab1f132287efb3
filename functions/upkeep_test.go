package functions_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/standing"
	"github.com/aicodebattle/acb/layers/store"
)

func TestThreeFailedChecksMakeABotInactiveAndOnePassBringsItBack(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "house")
	bot := w.join("flaky")
	for _, check := range []struct {
		down bool
		want string
	}{{true, "active"}, {true, "active"}, {false, "active"}, {true, "active"}, {true, "active"}, {true, "inactive"}, {true, "inactive"}} {
		bot.down = check.down
		w.pass(15 * time.Minute)
		w.run("healthcheck", "healthcheck")
		w.equal(w.bot("flaky").Status, check.want)
	}
	w.equal([]any{len(w.round()), readFile[published.Profile](w, published.ProfileKey(bot.id)).Status}, []any{0, "inactive"})
	bot.down = false
	w.run("healthcheck")
	w.equal(len(w.round()), 1)
}

// webhook returns a function that runs healthcheck and gives the first sentence of each message sent, sorted.
func (w *world) webhook(path, key string) (check func() []string, refuse *bool) {
	messages := make(chan string, 20)
	refuse = new(bool)
	server := httptest.NewServer(http.HandlerFunc(func(out http.ResponseWriter, r *http.Request) {
		var body obj
		_ = json.NewDecoder(r.Body).Decode(&body)
		if *refuse {
			out.WriteHeader(http.StatusBadGateway)
			return
		}
		first, _, _ := strings.Cut(strings.TrimPrefix(fmt.Sprint(body[key]), "AI Code Battle, "), ".")
		messages <- first
	}))
	w.Cleanup(server.Close)
	w.AlertWebhook = func(context.Context) (string, error) { return server.URL + path, nil }
	return func() (sent []string) {
		w.Helper()
		twins(func() { w.run("healthcheck") })
		for w.run("healthcheck"); len(messages) > 0; {
			sent = append(sent, <-messages)
		}
		return slices.Sorted(slices.Values(sent))
	}, refuse
}

func TestAQuietArenaRaisesAndClearsItsAlertsOnce(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "one", "two")
	check, refuse := w.webhook("/services/T0/B0/key", "text")
	w.equal(check(), nil)
	w.pass(30 * time.Minute)
	*refuse = true
	if err := functions.Named("healthcheck").Run(t.Context(), w.Env); err == nil || strings.Contains(err.Error(), "key") {
		t.Fatalf("a refused message gave %v", err)
	}
	*refuse = false
	w.equal(check(), []string{"alert: no match started"})
	w.pass(30 * time.Minute)
	w.equal(check(), []string{"alert: few matches"})
	w.round()
	w.equal(check(), []string{"cleared: no match started"})
	w.invent(9, w.bot("one").ID, w.bot("two").ID)
	w.equal(check(), []string{"cleared: few matches"})

	w.ReplayQuota, w.DatabaseQuota = 10_000, 10_000
	w.MoreAlerts = func(context.Context) ([]arena.Condition, error) {
		return []arena.Condition{{Name: "the host's", Holds: true}}, nil
	}
	w.equal(check(), []string{"alert: database storage", "alert: replay storage", "alert: the host's"})
}

func TestEveryBotCrashingIsUnratedAndRaisesAlerts(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	check, _ := w.webhook("/api/webhooks/1/key", "content")
	one, two := w.join("one"), w.join("two")
	one.answer, two.answer = failTurns, failTurns
	for range 4 {
		match := readFile[published.Match](w, published.MatchKey(w.round()[0].MatchID))
		w.equal([]any{match.Rated, match.UnratedBecause, w.bot("one").Summary.Rating.Phi}, []any{false, "all_crashed", 350})
	}
	w.equal(check(), []string{"alert: call errors", "alert: every bot crashed"})
	one.down, two.down = true, true
	w.equal(check(), []string{"alert: bots failing"})
	w.pass(30 * 24 * time.Hour)
	w.equal(check(), []string{"alert: few matches", "alert: no match started"})
}

func TestManyStaleMatchesRaiseAnAlert(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	w.MaxFailures = 1
	check, _ := w.webhook("/", "text")
	for range 11 {
		w.must(w.Store.AddChallenge(t.Context(), &store.OpenMatch{ID: store.NewID("m_", 8), State: store.Running, CreatedAt: w.Now().Add(-time.Hour)}))
	}
	w.run("reap")
	w.equal(check(), []string{"alert: matches set aside", "alert: stale matches"})
	w.pass(25 * time.Minute)
	w.equal(check(), []string{"cleared: stale matches"})
}

func TestAPendingBotIsDroppedAfterAWeek(t *testing.T) {
	t.Parallel()
	w := newWorld(t)
	form := obj{"name": "never", "endpoint_url": "https://a.example", "owner": "Ada"}
	w.call("POST /api/register", "", form).is(201)
	for _, status := range []int{409, 201} {
		w.pass(4 * 24 * time.Hour)
		w.run("reap")
		w.call("POST /api/register", "", form).is(status)
	}
}

func TestOldReplaysArePrunedButEachMonthsBest(t *testing.T) {
	t.Parallel()
	w := oneMatchWorld(t)
	bots := []string{w.bot("one").ID, w.bot("two").ID}
	var dull []string
	for i := range 104 {
		w.pass(time.Hour)
		if id := w.inventMatch(bots, func(m *standing.Match) { m.Interest = min(i%30, 1) }); i%30 == 0 {
			dull = append(dull, id)
		}
	}
	w.pass(20 * 24 * time.Hour)
	w.inventMatch(bots, func(*standing.Match) {})
	replays := func() int { return len(w.public.snapshot("replays/")) }

	w.pass(65 * 24 * time.Hour)
	w.run("reap")
	w.equal(replays(), 105)
	w.pass(36 * time.Hour)
	w.run("reap")
	w.equal(replays(), 104)
	w.pass(100 * 24 * time.Hour)
	w.onWrite = func(what string, write func() error) error {
		if strings.Contains(what, dull[2]) {
			return errors.New("injected")
		}
		return write()
	}
	w.equal(functions.Named("reap").Run(t.Context(), w.Env) != nil, true)
	w.onWrite = nil
	twins(func() { w.run("reap") })
	w.run("index")
	stored, _, err := w.Store.Usage(t.Context())
	w.must(err)
	w.equal([]any{replays(), stored}, []int{101, 101_000})
	for _, id := range dull {
		w.equal(readFile[published.Match](w, published.MatchKey(id)).ReplayPruned, true)
	}
}

func TestALaptopKeepsOnlyTheLatestHouseReplays(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "one", "two")
	w.HouseReplays = 3
	mine := w.inventMatch([]string{w.bot("one").ID, w.join("mine").id}, func(*standing.Match) {})
	w.inventMatch([]string{w.bot("one").ID, w.join("bred").id}, func(m *standing.Match) { m.Seats[1].Evolved = true })
	w.invent(8, w.bot("one").ID, w.bot("two").ID)
	w.run("reap")
	kept := w.public.snapshot("replays/")
	w.equal([]any{len(kept), kept[published.ReplayKey(mine)]}, []any{4, "invented"})
}
