// Package bothost is an HTTP server for evolved bots, which are the bots that the evolver writes. One Host serves
// many bots over the signed bot protocol. It starts a bot on the first signed call, runs it separately from all
// other bots, and stops it when it is idle. Both the hostbot function and the evolver's own server use it.
package bothost

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"sync"
	"time"

	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/botserver"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/games"
	"github.com/aicodebattle/acb/layers/signing"
)

// Host is an http.Handler for the paths that evolved.URL makes. Only a signed call starts a bot.
type Host struct {
	Env *arena.Env
	// Open starts a bot. That one instance plays all of the bot's matches, one turn at a time. It
	// may have a method Memory() int, which returns the bytes that it uses.
	Open func(ctx context.Context, botID string) (botcall.Bot, error)
	// Serves, if set, reports whether this host serves a bot. Calls for other bots get status 503.
	Serves func(botID string) bool
	// Idle is how long a bot keeps running after its last call.
	Idle time.Duration
	// MaxMemory, unless 0, limits the total bytes of the bots that have a Memory method. Above it,
	// the least recently used bots are stopped.
	MaxMemory int

	mu      sync.Mutex
	runners map[string]*runner
	closed  bool
	running sync.WaitGroup
}

// Admit parses the request's path and decrypts the bot's secret from it. If that fails, Admit
// writes an error response and returns false.
func Admit(env *arena.Env, w http.ResponseWriter, r *http.Request) (_ evolved.Call, secret string, ok bool) {
	call, ok := evolved.ParsePath(r.URL.Path)
	if ok {
		ring, err := env.Keys.Load(r.Context())
		if err != nil {
			env.Log.Error("evolved bots cannot be served", "error", err)
			http.Error(w, "the master key cannot be read", http.StatusServiceUnavailable)
			return call, "", false
		}
		secret, err = ring.Open(call.BotID, call.SealedSecret)
		if err == nil {
			return call, secret, true
		}
	}
	http.Error(w, noSuchBot, http.StatusNotFound)
	return call, "", false
}

const noSuchBot = "there is no such bot here"

func (h *Host) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.URL.Path == "/health" {
		fmt.Fprintln(w, "ok")
		return
	}
	call, secret, ok := Admit(h.Env, w, r)
	if !ok {
		return
	}
	if h.Serves != nil && !h.Serves(call.BotID) {
		http.Error(w, noSuchBot, http.StatusServiceUnavailable)
		return
	}
	// A health check is not signed, and starts nothing.
	if call.Route == "/health" && signing.IsWarmUp(r.Header.Get(signing.HeaderWarmUp), secret, time.Now()) {
		h.warmUp(r.Context(), call.BotID)
	}
	routed := r.WithContext(r.Context())
	routed.URL = &url.URL{Path: call.Route}
	botserver.Handler(turn{h, r, call.BotID}, secret).ServeHTTP(w, routed)
}

// warmUp starts a bot. It ignores a failure, because the turns will report it.
func (h *Host) warmUp(ctx context.Context, botID string) {
	if r, err := h.acquire(ctx, botID, botcall.WarmUpTime, restartAfter); err == nil {
		h.release(r, false)
	}
}

// turn adapts one HTTP request to the botcall.Strategy interface.
type turn struct {
	host    *Host
	request *http.Request
	botID   string
}

func (t turn) Turn(dst []byte, seatID string, body []byte) ([]byte, error) {
	ctx, header := t.request.Context(), t.request.Header
	call := botcall.Call{MatchID: header.Get(signing.HeaderMatchID), BotID: seatID, Body: body, Timeout: games.Describe(games.Default).Timeout}
	call.Turn, _ = strconv.Atoi(header.Get(signing.HeaderTurn))
	// Give up before the turn's time limit, so that the arena learns that the host failed and not the bot.
	r, err := t.host.acquire(ctx, t.botID, call.Timeout*5/6, 2*restartAfter)
	if err != nil {
		return nil, err
	}
	if call.MatchID != r.lastMatch {
		r.lastMatch = call.MatchID
		r.matches++
	}
	// The turn has its own time limit. Cancelling it earlier would make the bot lose its state.
	answer := r.bot.Turn(context.WithoutCancel(ctx), call)
	dst = append(dst, answer.Body...)
	t.host.release(r, answer.Failure != nil && answer.Failure.Kind == botcall.Unreachable)
	if answer.Failure != nil {
		return nil, fmt.Errorf("%s: %s", answer.Failure.Kind, answer.Failure.Explain())
	}
	return dst, nil
}
