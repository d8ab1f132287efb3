package healthcheck_test

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/store"
)

// webhook receives an arena's alerts.
type webhook struct {
	arena    *functiontest.Arena
	messages chan string
	failing  atomic.Bool
}

// serveWebhook expects each message under a JSON key.
func serveWebhook(a *functiontest.Arena, path, key string) *webhook {
	hook := &webhook{arena: a, messages: make(chan string, 20)}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var body map[string]any
		_ = json.NewDecoder(r.Body).Decode(&body)
		if hook.failing.Load() {
			w.WriteHeader(http.StatusBadGateway)
			return
		}
		first, _, _ := strings.Cut(strings.TrimPrefix(fmt.Sprint(body[key]), "AI Code Battle, "), ".")
		hook.messages <- first
	}))
	a.Cleanup(server.Close)
	a.AlertWebhook = func(context.Context) (string, error) { return server.URL + path, nil }
	return hook
}

// expect runs healthcheck twice concurrently and then once more. want is the first sentence of each message sent, sorted.
func (h *webhook) expect(want ...string) {
	a := h.arena
	a.Helper()
	functiontest.RunTwiceConcurrently(func() { a.Run("healthcheck") })
	a.Run("healthcheck")
	var sent []string
	for len(h.messages) > 0 {
		sent = append(sent, <-h.messages)
	}
	slices.Sort(sent)
	a.Equal(sent, want)
}

// watchedArena has a Slack webhook, and has had its first health check, which raised no alert.
func watchedArena(t *testing.T) (*functiontest.Arena, *webhook) {
	a := functiontest.New(t, "one", "two")
	hook := serveWebhook(a, "/services/T0/B0/key", "text")
	hook.expect()
	return a, hook
}

func TestAnArenaWithoutMatchesRaisesAndClearsEachAlertOnce(t *testing.T) {
	t.Parallel()
	a, hook := watchedArena(t)
	a.Advance(30 * time.Minute)
	hook.expect("alert: no match started")
	a.Advance(30 * time.Minute)
	hook.expect("alert: few matches")
	a.PlayRound()
	hook.expect("cleared: no match started")
	a.AddResults(9, a.Bot("one").ID, a.Bot("two").ID)
	hook.expect("cleared: few matches")
}

func TestARefusedAlertIsSentAgainAndItsErrorHidesTheURL(t *testing.T) {
	t.Parallel()
	a, hook := watchedArena(t)
	a.Advance(30 * time.Minute)
	hook.failing.Store(true)
	if err := functions.Named("healthcheck").Run(t.Context(), a.Env); err == nil || strings.Contains(err.Error(), "key") {
		t.Fatalf("a refused message gave %v", err)
	}
	hook.failing.Store(false)
	hook.expect("alert: no match started")
}

func TestNearlyFullStorageRaisesAlerts(t *testing.T) {
	t.Parallel()
	a, hook := watchedArena(t)
	a.AddResults(9, a.Bot("one").ID, a.Bot("two").ID)
	a.ReplayQuota, a.DatabaseQuota = 10_000, 10_000
	hook.expect("alert: database storage", "alert: replay storage")
}

func TestTheHostCanAddItsOwnAlerts(t *testing.T) {
	t.Parallel()
	a, hook := watchedArena(t)
	a.MoreAlerts = func(context.Context) ([]arena.Condition, error) {
		return []arena.Condition{{Name: "the host's", Holds: true}}, nil
	}
	hook.expect("alert: the host's")
}

func TestAlertsAboutFailingBotsStayRaisedWhileNoMatchIsPlayed(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	hook := serveWebhook(a, "/api/webhooks/1/key", "content")
	one := a.Register("one")
	two := a.Register("two")
	one.Handler, two.Handler = functiontest.FailTurns, functiontest.FailTurns
	a.PlayRound()
	hook.expect("alert: call errors", "alert: every bot crashed")
	one.Down, two.Down = true, true
	hook.expect("alert: bots failing")
	a.Advance(30 * 24 * time.Hour)
	hook.expect("alert: few matches", "alert: no match started")
}

func TestManyStaleMatchesRaiseAnAlert(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	a.MaxFailures = 1
	hook := serveWebhook(a, "/", "text")
	for range 11 {
		a.Must(a.Store.AddChallenge(t.Context(), &store.OpenMatch{ID: store.NewID("m_", 8), State: store.Running, CreatedAt: a.Now().Add(-time.Hour)}))
	}
	a.Run("reap")
	hook.expect("alert: matches set aside", "alert: stale matches")
	a.Advance(25 * time.Minute)
	hook.expect("cleared: stale matches")
}

func TestAStoppedEvolverRaisesNoAlert(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t, "house")
	hook := serveWebhook(a, "/hook", "text")
	a.AddEvolvedBot("one", "https://evolver.example")
	a.AddEvolvedBot("two", "https://evolver.example")
	for range 3 {
		a.Advance(6 * time.Minute)
		hook.expect()
	}
	a.Equal(a.Bot("one").Status, "inactive")
}
