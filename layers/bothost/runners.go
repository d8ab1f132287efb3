package bothost

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/botserver"
	"github.com/aicodebattle/acb/layers/evolved"
)

const (
	// maxRunners leaves room for bots that have retired in mid-match.
	maxRunners = evolved.MaxActive + 10
	// renewAfter so many matches a bot starts afresh, as a kit remembers finished ones.
	renewAfter = 8
	openTime   = 2 * time.Minute
)

// runner is one bot that is starting or running.
type runner struct {
	id string
	// opened is closed once bot or err is set.
	opened chan struct{}
	bot    botcall.Bot
	err    error
	// free holds a token while nobody uses the bot, and is closed when it has ended.
	free chan struct{}

	// These belong to whoever has the token.
	lastMatch string
	matches   int

	// These are guarded by Host.mu.
	usedAt time.Time
	memory int
	idle   *time.Timer
}

// take returns a bot for the caller alone, until giveBack. One that is not up within patience goes on starting.
func (h *Host) take(ctx context.Context, botID string, patience time.Duration, mostMatches int) (*runner, error) {
	for late := time.After(patience); ; {
		r := h.find(botID)
		if r == nil {
			return nil, fmt.Errorf("%w: its host is stopping", botserver.ErrUnavailable)
		}
		select {
		case <-r.opened:
		case <-late:
			return nil, fmt.Errorf("%w: it is still starting", botserver.ErrUnavailable)
		}
		if r.err != nil {
			return nil, fmt.Errorf("%w: its host's log says why", botserver.ErrUnavailable)
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case _, alive := <-r.free:
			if alive && r.matches < mostMatches {
				return r, nil
			} else if alive {
				h.giveBack(r, true)
			}
		}
	}
}

func (h *Host) find(botID string) *runner {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.closed {
		return nil
	}
	r := h.runners[botID]
	if r == nil {
		if h.runners == nil {
			h.runners = map[string]*runner{}
		}
		r = &runner{id: botID, opened: make(chan struct{}), free: make(chan struct{}, 1)}
		r.idle = time.AfterFunc(h.Idle, func() { h.endIfIdle(r) })
		h.runners[botID] = r
		h.running.Go(func() { h.open(r) })
	}
	r.usedAt = time.Now()
	return r
}

func (h *Host) open(r *runner) {
	ctx, cancel := context.WithTimeout(context.Background(), openTime)
	defer cancel()
	defer close(r.opened)
	r.bot, r.err = h.Open(ctx, r.id)
	if r.err != nil {
		h.Env.Log.Error("an evolved bot cannot start", "bot_id", r.id, "error", r.err)
	}
	h.giveBack(r, r.err != nil)
}

func (h *Host) giveBack(r *runner, spent bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if spent || h.closed {
		h.end(r)
		return
	}
	if sized, ok := r.bot.(interface{ Memory() int }); ok {
		r.memory = sized.Memory()
	}
	r.usedAt = time.Now()
	r.idle.Reset(h.Idle)
	h.makeRoom()
	r.free <- struct{}{}
}

// makeRoom ends no bot that is in a turn.
func (h *Host) makeRoom() {
	memory := 0
	for _, r := range h.runners {
		memory += r.memory
	}
	fits := func() bool { return len(h.runners) <= maxRunners && (h.MaxMemory == 0 || memory <= h.MaxMemory) }
	if fits() {
		return
	}
	for _, r := range slices.SortedFunc(maps.Values(h.runners), func(a, b *runner) int { return a.usedAt.Compare(b.usedAt) }) {
		if !fits() && h.endIfFree(r) {
			memory -= r.memory
		}
	}
}

func (h *Host) endIfIdle(r *runner) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.endIfFree(r)
}

func (h *Host) endIfFree(r *runner) (ended bool) {
	select {
	case _, ended = <-r.free:
	default:
	}
	if ended {
		h.end(r)
	}
	return ended
}

// end needs Host.mu and the token. A process takes a moment to stop, which must hold up no other.
func (h *Host) end(r *runner) {
	delete(h.runners, r.id)
	r.idle.Stop()
	close(r.free)
	if r.err == nil {
		h.running.Go(r.bot.Close)
	}
}

// End stops a bot, after the turn that it is in. A later call opens it anew.
func (h *Host) End(botID string) {
	h.mu.Lock()
	r := h.runners[botID]
	h.mu.Unlock()
	if r == nil {
		return
	}
	if _, alive := <-r.free; alive {
		h.giveBack(r, true)
	}
}

// Close ends every bot, for good.
func (h *Host) Close() {
	h.mu.Lock()
	h.closed = true
	all := slices.Collect(maps.Keys(h.runners))
	h.mu.Unlock()
	for _, botID := range all {
		h.End(botID)
	}
	h.running.Wait()
}
