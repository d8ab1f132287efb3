package bothost

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/keyring"
	"github.com/aicodebattle/acb/layers/store"
)

type fixture struct {
	*testing.T
	*Host
	url            string
	ring           keyring.Ring
	opens, running atomic.Int32
	// The bot "slow" starts, and the request "hang" is answered, once proceed is closed.
	proceed, hanging chan struct{}
}

func newFixture(t *testing.T, idle time.Duration, maxMemory int) *fixture {
	r := &fixture{T: t, ring: keyring.Ring{}.WithNewKey(), proceed: make(chan struct{}), hanging: make(chan struct{}, 1)}
	keys := keyring.File(filepath.Join(t.TempDir(), "key"))
	if err := keys.Save(t.Context(), r.ring); err != nil {
		t.Fatal(err)
	}
	r.Host = &Host{Env: &arena.Env{Keys: keys, Log: slog.New(slog.DiscardHandler)}, Idle: idle, MaxMemory: maxMemory, Open: r.start}
	server := httptest.NewServer(r.Host)
	r.url = server.URL
	t.Cleanup(func() {
		server.Close()
		r.Close()
		r.is("bots left running", r.running.Load(), int32(0))
	})
	return r
}

func (r *fixture) start(_ context.Context, id string) (botcall.Bot, error) {
	switch id {
	case "broken":
		return nil, errors.New("/a/private/path")
	case "slow":
		<-r.proceed
	}
	r.opens.Add(1)
	r.running.Add(1)
	return &echo{fixture: r}, nil
}

type echo struct {
	*fixture
	reply []byte
}

func (*echo) WarmUp(context.Context) {}
func (*echo) Memory() int            { return 10 }
func (e *echo) Close()               { e.running.Add(-1) }

func (e *echo) Turn(_ context.Context, call botcall.Call) botcall.Answer {
	switch string(call.Body) {
	case "hang":
		e.hanging <- struct{}{}
		<-e.proceed
	case "die":
		return botcall.Answer{Failure: &botcall.Failure{Kind: botcall.Unreachable}}
	}
	e.reply = append(e.reply[:0], call.Body...)
	return botcall.Answer{Body: e.reply}
}

func (r *fixture) client(id string) *botcall.HTTP {
	address, _ := botcall.ParseURL(evolved.URL(r.url+"/prefix/", &store.Bot{ID: id, SealedSecret: r.ring.Seal(id, "secret of "+id)}))
	return &botcall.HTTP{Transport: http.DefaultTransport, URL: address, Secret: "secret of " + id}
}

func (r *fixture) ask(client *botcall.HTTP, match, body string) (status int) {
	answer := client.Turn(r.Context(), botcall.Call{MatchID: match, Body: []byte(body)})
	if answer.Failure != nil {
		r.is("a path in the answer", strings.Contains(answer.Failure.Body, "private"), false)
		return answer.Failure.Status
	}
	r.is("the reply", string(answer.Body), body)
	return http.StatusOK
}

func (r *fixture) is(what string, got, want any) {
	r.Helper()
	if got != want {
		r.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func (r *fixture) awaitRunning(want int32) {
	r.Helper()
	for deadline := time.Now().Add(time.Minute); r.running.Load() != want; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			r.Fatalf("%d bots run, want %d", r.running.Load(), want)
		}
	}
}

func TestOnlyASignedCallStartsABot(t *testing.T) {
	r := newFixture(t, time.Hour, 0)
	unsigned, wrongPath := r.client("a"), r.client("a")
	unsigned.Secret = "a guess"
	wrongPath.URL.Path = strings.Replace(wrongPath.URL.Path, "/a/", "/b/", 1)
	unsigned.WarmUp(t.Context())
	wrongPath.WarmUp(t.Context())
	r.is("a wrong signature", r.ask(unsigned, "m", "{}"), 401)
	r.is("another bot's secret", r.ask(wrongPath, "m", "{}"), 404)
	r.is("a health check passing", r.client("a").Health(t.Context(), 0) == nil, true)
	r.is("starts", r.opens.Load(), int32(0))

	r.client("a").WarmUp(t.Context())
	r.is("starts after a warm-up", r.opens.Load(), int32(1))
	r.is("a turn", r.ask(r.client("a"), "m", "{}"), 200)
	r.is("starts after a turn", r.opens.Load(), int32(1))
}

func TestABotThatHangsOrStartsSlowlyDoesNotDelayOthers(t *testing.T) {
	t.Parallel()
	r := newFixture(t, time.Hour, 0)
	var hung sync.WaitGroup
	hung.Go(func() { r.ask(r.client("a"), "m", "hang") })
	<-r.hanging
	r.is("one that is starting", r.ask(r.client("slow"), "m", "{}"), 503)
	r.is("one that cannot start", r.ask(r.client("broken"), "m", "{}"), 503)
	r.is("another", r.ask(r.client("b"), "m", "{}"), 200)
	close(r.proceed)
	hung.Wait()
	r.is("once it has started", r.ask(r.client("slow"), "m", "{}"), 200)
	r.is("starts", r.opens.Load(), int32(3))
}

func TestABotRestartsAfterACrashOrManyMatches(t *testing.T) {
	r := newFixture(t, time.Hour, 0)
	client := r.client("a")
	r.is("the bot's own failure", r.ask(client, "m", "die"), 400)
	for match := range restartAfter + 1 {
		client.WarmUp(t.Context())
		r.is("a turn", r.ask(client, string(rune('a'+match)), "{}"), 200)
	}
	r.is("starts", r.opens.Load(), int32(3))
	r.awaitRunning(1)
}

func TestIdleBotsEnd(t *testing.T) {
	r := newFixture(t, time.Millisecond, 0)
	r.is("a turn", r.ask(r.client("a"), "m", "{}"), 200)
	r.awaitRunning(0)
}

func TestTheLeastRecentlyUsedBotIsStopped(t *testing.T) {
	r := newFixture(t, time.Hour, 20)
	for _, id := range []string{"a", "b", "a", "c", "a"} {
		r.ask(r.client(id), "m", "{}")
	}
	r.is("starts", r.opens.Load(), int32(3))
	r.awaitRunning(2)
}

func TestConcurrentMatchesGetTheirOwnReplies(t *testing.T) {
	t.Parallel()
	r := newFixture(t, time.Hour, 20)
	var matches sync.WaitGroup
	for _, match := range []string{"a1", "a2", "b1", "b2", "c1", "d1"} {
		matches.Go(func() {
			for range 30 {
				r.is(match, r.ask(r.client(match[:1]), match, match), 200)
			}
		})
	}
	matches.Wait()
}
