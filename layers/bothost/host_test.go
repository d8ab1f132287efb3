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

type rig struct {
	*testing.T
	*Host
	url            string
	ring           keyring.Ring
	opens, running atomic.Int32
	// The bot "slow" starts, and the request "hang" is answered, once proceed is closed.
	proceed, hanging chan struct{}
}

func newRig(t *testing.T, idle time.Duration, maxMemory int) *rig {
	r := &rig{T: t, ring: keyring.Ring{}.WithNewKey(), proceed: make(chan struct{}), hanging: make(chan struct{}, 1)}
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

func (r *rig) start(_ context.Context, id string) (botcall.Bot, error) {
	switch id {
	case "broken":
		return nil, errors.New("/a/private/path")
	case "slow":
		<-r.proceed
	}
	r.opens.Add(1)
	r.running.Add(1)
	return &echo{rig: r}, nil
}

type echo struct {
	*rig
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

func (r *rig) line(id string) *botcall.HTTP {
	address, _ := botcall.ParseURL(evolved.URL(r.url+"/prefix/", &store.Bot{ID: id, SealedSecret: r.ring.Seal(id, "secret of "+id)}))
	return &botcall.HTTP{Transport: http.DefaultTransport, URL: address, Secret: "secret of " + id}
}

func (r *rig) ask(line *botcall.HTTP, match, body string) (status int) {
	answer := line.Turn(r.Context(), botcall.Call{MatchID: match, Body: []byte(body)})
	if answer.Failure != nil {
		r.is("a path in the answer", strings.Contains(answer.Failure.Body, "private"), false)
		return answer.Failure.Status
	}
	r.is("the reply", string(answer.Body), body)
	return http.StatusOK
}

func (r *rig) is(what string, got, want any) {
	r.Helper()
	if got != want {
		r.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func (r *rig) awaitRunning(want int32) {
	r.Helper()
	for deadline := time.Now().Add(time.Minute); r.running.Load() != want; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			r.Fatalf("%d bots run, want %d", r.running.Load(), want)
		}
	}
}

func TestOnlyASignedCallStartsABot(t *testing.T) {
	r := newRig(t, time.Hour, 0)
	unsigned, misled := r.line("a"), r.line("a")
	unsigned.Secret = "a guess"
	misled.URL.Path = strings.Replace(misled.URL.Path, "/a/", "/b/", 1)
	unsigned.WarmUp(t.Context())
	misled.WarmUp(t.Context())
	r.is("a wrong signature", r.ask(unsigned, "m", "{}"), 401)
	r.is("another bot's secret", r.ask(misled, "m", "{}"), 404)
	r.is("a health check passing", r.line("a").Health(t.Context(), 0) == nil, true)
	r.is("starts", r.opens.Load(), int32(0))

	r.line("a").WarmUp(t.Context())
	r.is("starts after a warm-up", r.opens.Load(), int32(1))
	r.is("a turn", r.ask(r.line("a"), "m", "{}"), 200)
	r.is("starts after a turn", r.opens.Load(), int32(1))
}

func TestABotThatHangsOrStartsSlowlyHoldsUpNoOther(t *testing.T) {
	t.Parallel()
	r := newRig(t, time.Hour, 0)
	var hung sync.WaitGroup
	hung.Go(func() { r.ask(r.line("a"), "m", "hang") })
	<-r.hanging
	r.is("one that is starting", r.ask(r.line("slow"), "m", "{}"), 503)
	r.is("one that cannot start", r.ask(r.line("broken"), "m", "{}"), 503)
	r.is("another", r.ask(r.line("b"), "m", "{}"), 200)
	close(r.proceed)
	hung.Wait()
	r.is("once it has started", r.ask(r.line("slow"), "m", "{}"), 200)
	r.is("starts", r.opens.Load(), int32(3))
}

func TestABotStartsAfreshAfterItsDeathOrManyMatches(t *testing.T) {
	r := newRig(t, time.Hour, 0)
	line := r.line("a")
	r.is("its own fault", r.ask(line, "m", "die"), 400)
	for match := range renewAfter + 1 {
		line.WarmUp(t.Context())
		r.is("a turn", r.ask(line, string(rune('a'+match)), "{}"), 200)
	}
	r.is("starts", r.opens.Load(), int32(3))
	r.awaitRunning(1)
}

func TestIdleBotsEnd(t *testing.T) {
	r := newRig(t, time.Millisecond, 0)
	r.is("a turn", r.ask(r.line("a"), "m", "{}"), 200)
	r.awaitRunning(0)
}

func TestTheBotCalledLongestAgoMakesRoom(t *testing.T) {
	r := newRig(t, time.Hour, 20)
	for _, id := range []string{"a", "b", "a", "c", "a"} {
		r.ask(r.line(id), "m", "{}")
	}
	r.is("starts", r.opens.Load(), int32(3))
	r.awaitRunning(2)
}

func TestManyMatchesAtOnceGetTheirOwnReplies(t *testing.T) {
	t.Parallel()
	r := newRig(t, time.Hour, 20)
	var matches sync.WaitGroup
	for _, match := range []string{"a1", "a2", "b1", "b2", "c1", "d1"} {
		matches.Go(func() {
			for range 30 {
				r.is(match, r.ask(r.line(match[:1]), match, match), 200)
			}
		})
	}
	matches.Wait()
}
