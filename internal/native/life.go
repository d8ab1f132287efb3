package native

import (
	"context"
	"errors"
	"maps"
	"math"
	"net"
	"strconv"
	"time"

	"github.com/aicodebattle/acb/engine/life"
)

const never time.Duration = math.MaxInt64

type lifeHost struct {
	baseServer
	length, identifyTimeout, turnTimeout, trainingWait time.Duration
	// paced is set if max_generations was not given. The game is then slowed down, so that it reaches its time limit before its generation limit.
	paced    bool
	arrivals chan *lifeClient
	table    *lifeTable
	// nextFirst maps a sorted pair of names to the name that moves first in their next game.
	nextFirst map[[2]string]string
}

func defaultLifeHost() *lifeHost {
	return &lifeHost{
		length: 300 * time.Second, identifyTimeout: 10 * time.Second, turnTimeout: life.Game{}.Info().Timeout, trainingWait: 10 * time.Second,
		arrivals: make(chan *lifeClient), nextFirst: map[[2]string]string{},
	}
}

func (h *lifeHost) serverSettings() []ServerSetting {
	return []ServerSetting{
		durationSetting("turn_timeout", &h.turnTimeout, time.Millisecond),
		durationSetting("duration", &h.length, time.Millisecond),
		durationSetting("identify_timeout", &h.identifyTimeout, time.Millisecond),
		{Name: "training_wait", Shown: formatDuration(h.trainingWait), set: h.setTrainingWait},
	}
}

func newLife(options Options) (Server, error) {
	h := defaultLifeHost()
	err := h.open(life.Game{}, options, 2, h.serverSettings())
	if err != nil {
		return nil, err
	}
	h.paced = h.Settings["max_generations"] == ""
	if h.paced {
		h.Settings["max_generations"] = strconv.Itoa(life.MaxGenerations)
	}
	h.table, err = loadLifeTable(options.OutDir, options.Warnings)
	return h.serve, err
}

func (h *lifeHost) setTrainingWait(text string) error {
	if text == "never" {
		h.trainingWait = never
		return nil
	}
	return setDuration(&h.trainingWait, 0, text)
}

func (h *lifeHost) serve(ctx context.Context, listener net.Listener) error {
	defer h.close()
	defer context.AfterFunc(ctx, func() { listener.Close() })()
	h.spawn(func() { h.pair(ctx) })
	for {
		conn, err := listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return nil
		} else if err != nil { // The process is out of file descriptors until a client leaves.
			pause(ctx, 100*time.Millisecond)
			continue
		}
		h.spawn(func() { h.serveClient(ctx, conn.(*net.TCPConn)) })
	}
}

func (h *lifeHost) serveClient(ctx context.Context, conn *net.TCPConn) {
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()
	if c := identify(conn, h.identifyTimeout); c != nil {
		select {
		case h.arrivals <- c:
			c.listen()
		case <-ctx.Done():
		}
	}
}

// pair starts a game for every two clients. A client that has waited too long plays the training bot.
func (h *lifeHost) pair(ctx context.Context) {
	for {
		var waiting, other *lifeClient
		select {
		case <-ctx.Done():
			return
		case waiting = <-h.arrivals:
		}
		for timeUp := time.After(h.trainingWait); waiting != nil && other == nil; {
			select {
			case <-ctx.Done():
				return
			case <-waiting.broken:
				waiting.disconnect()
				waiting = nil
			case <-timeUp:
				other = &lifeClient{name: trainingPrefix + trainer}
			case other = <-h.arrivals:
				if isClosed(waiting.broken) {
					waiting.disconnect()
					waiting = other
					other = nil
					timeUp = time.After(h.trainingWait)
				}
			}
		}
		if waiting != nil {
			h.start(ctx, [2]*lifeClient{waiting, other})
		}
	}
}

func isClosed(signal chan struct{}) bool {
	select {
	case <-signal:
		return true
	default:
		return false
	}
}

// start begins a game. The first time that two names meet, a random one moves first. After that they alternate.
func (h *lifeHost) start(ctx context.Context, clients [2]*lifeClient) {
	const maxRemembered = 10_000
	names, settings := []string{clients[0].name, clients[1].name}, maps.Clone(h.Settings)
	meeting := [2]string{min(names[0], names[1]), max(names[0], names[1])}
	for seat, name := range names {
		if h.nextFirst[meeting] == name && names[0] != names[1] && h.Settings["first"] == "" {
			settings["first"] = strconv.Itoa(seat)
		}
	}
	r, err := h.begin(names, settings)
	if err != nil {
		h.print(h.Warnings, "warning: cannot start a game for %q: %v", names, err)
		clients[0].disconnect()
		clients[1].disconnect()
		return
	}
	g := &lifeGame{lifeHost: h, recording: r, duel: r.state.(*life.Duel), clients: clients}
	if len(h.nextFirst) == maxRemembered {
		clear(h.nextFirst)
	}
	h.nextFirst[meeting] = names[1-g.duel.Mover()]
	h.spawn(func() { g.play(ctx) })
}
