// Package bothost serves evolved bots over signed HTTP, for hostbot and the evolver's own host alike.
// A bot runs only while it is being played, and apart from every other.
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

// Host is a handler for the paths of evolved.URL. Only a signed call starts a bot.
type Host struct {
	Env *arena.Env
	// Open starts a bot, which is then given all of its matches, a turn at a time. It may have a Memory() int, in bytes.
	Open func(ctx context.Context, botID string) (botcall.Bot, error)
	// Serves, if set, tells this host's bots from the arena's others.
	Serves func(botID string) bool
	// Idle is how long a bot runs on after its last call.
	Idle time.Duration
	// MaxMemory, unless 0, is shared by the bots that tell theirs. Those called longest ago make room.
	MaxMemory int

	mu      sync.Mutex
	runners map[string]*runner
	closed  bool
	running sync.WaitGroup
}

// Admit returns the call and its bot's secret. If the path is not one that the arena gave out, it answers the request.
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

// warmUp leaves a failure for the turns to show.
func (h *Host) warmUp(ctx context.Context, botID string) {
	if r, err := h.take(ctx, botID, botcall.WarmUpTime, renewAfter); err == nil {
		h.giveBack(r, false)
	}
}

// turn is one request, as a strategy.
type turn struct {
	host    *Host
	request *http.Request
	botID   string
}

func (t turn) Turn(dst []byte, seatID string, body []byte) ([]byte, error) {
	ctx, header := t.request.Context(), t.request.Header
	call := botcall.Call{MatchID: header.Get(signing.HeaderMatchID), BotID: seatID, Body: body, Timeout: games.Describe(games.Default).Timeout}
	call.Turn, _ = strconv.Atoi(header.Get(signing.HeaderTurn))
	// The arena must hear in time that the fault is the host's.
	r, err := t.host.take(ctx, t.botID, call.Timeout*5/6, 2*renewAfter)
	if err != nil {
		return nil, err
	}
	if call.MatchID != r.lastMatch {
		r.lastMatch, r.matches = call.MatchID, r.matches+1
	}
	// The turn has its own limit. Cutting it short would cost the bot its memory.
	answer := r.bot.Turn(context.WithoutCancel(ctx), call)
	dst = append(dst, answer.Body...)
	t.host.giveBack(r, answer.Failure != nil && answer.Failure.Kind == botcall.Unreachable)
	if answer.Failure != nil {
		return nil, fmt.Errorf("%s: %s", answer.Failure.Kind, answer.Failure.Explain())
	}
	return dst, nil
}
