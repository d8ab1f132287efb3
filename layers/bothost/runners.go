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
	// maxRunners allows for bots that were retired during a match.
	maxRunners = evolved.MaxActive + 10
	// restartAfter is the number of matches after which a bot is restarted, because a kit never
	// forgets a finished match.
	restartAfter = 8
	openTime     = 2 * time.Minute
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

	// Only the holder of the token may use these.
	lastMatch string
	matches   int

	// These are guarded by Host.mu.
	usedAt time.Time
	memory int
	idle   *time.Timer
}

// acquire returns a bot that only the caller may use, until it calls release. If the bot has not
// started within maxWait, acquire returns botserver.ErrUnavailable and the bot continues to start.
func (h *Host) acquire(ctx context.Context, botID string, maxWait time.Duration, maxMatches int) (*runner, error) {
	for deadline := time.After(maxWait); ; {
		r := h.find(botID)
		if r == nil {
			return nil, fmt.Errorf("%w: its host is stopping", botserver.ErrUnavailable)
		}
		select {
		case <-r.opened:
		case <-deadline:
			return nil, fmt.Errorf("%w: it is still starting", botserver.ErrUnavailable)
		}
		if r.err != nil {
			return nil, fmt.Errorf("%w: its host's log says why", botserver.ErrUnavailable)
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case _, alive := <-r.free:
			if alive && r.matches < maxMatches {
				return r, nil
			} else if alive {
				h.release(r, true)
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
	h.release(r, r.err != nil)
}

func (h *Host) release(r *runner, stop bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if stop || h.closed {
		h.end(r)
		return
	}
	if sized, ok := r.bot.(interface{ Memory() int }); ok {
		r.memory = sized.Memory()
	}
	r.usedAt = time.Now()
	r.idle.Reset(h.Idle)
	h.evict()
	r.free <- struct{}{}
}

// evict stops the least recently used bots until the rest are within the limits. It never stops a bot during a turn.
func (h *Host) evict() {
	memory := 0
	for _, r := range h.runners {
		memory += r.memory
	}
	fits := func() bool { return len(h.runners) <= maxRunners && (h.MaxMemory == 0 || memory <= h.MaxMemory) }
	if fits() {
		return
	}
	for _, r := range slices.SortedFunc(maps.Values(h.runners), func(a, b *runner) int { return a.usedAt.Compare(b.usedAt) }) {
		if fits() {
			return
		}
		ended := h.endIfFree(r)
		if ended {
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

// end stops a bot. The caller must hold Host.mu and the token. The bot is closed in a
// goroutine, because a process takes a moment to stop and must not delay other bots.
func (h *Host) end(r *runner) {
	delete(h.runners, r.id)
	r.idle.Stop()
	close(r.free)
	if r.err == nil {
		h.running.Go(r.bot.Close)
	}
}

// End stops a bot after its current turn. A later call starts it again.
func (h *Host) End(botID string) {
	h.mu.Lock()
	r := h.runners[botID]
	h.mu.Unlock()
	if r == nil {
		return
	}
	if _, alive := <-r.free; alive {
		h.release(r, true)
	}
}

// Close stops every bot. The Host starts no bot afterwards.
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
