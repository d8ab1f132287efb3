// Package native has the games' native servers, for clients that were written for the originals.
package native

import (
	"context"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"net"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/chase"
	"github.com/aicodebattle/acb/engine/life"
	"github.com/aicodebattle/acb/layers/outbound"
)

// Options are the operator's wishes.
type Options struct {
	// Settings has the server's own, and the game's.
	Settings map[string]string
	Map      []byte
	// Seed decides the maps, starts and tosses, in the order in which games begin.
	Seed uint64
	// OutDir is an existing folder for the replays.
	OutDir string
	// Policy says which bot URLs may be called, and Origins which web pages may connect beside this machine's.
	Policy  outbound.Policy
	Origins []string
	// Out gets a line for each game, and Warnings what goes wrong.
	Out, Warnings io.Writer
}

// Server serves until ctx ends, and has then saved every game that was finished.
type Server func(ctx context.Context, listener net.Listener) error

// Protocol describes a game's native server. The help and completion of acb host are built from it.
type Protocol struct {
	// Transport names what clients connect with, such as WebSocket.
	Transport string
	// Port is the default port.
	Port int
	// Scheme is the URL scheme of the address that is printed for clients.
	Scheme string
	// New checks the options, and returns a server that has not started yet.
	New func(Options) (Server, error)
	// GameSettings are the settings of the game that the server accepts.
	GameSettings []string
	// ServerSettings are the settings of the server itself.
	ServerSettings []ServerSetting
	// TakesMap is set if the server uses Options.Map.
	TakesMap bool
	// CallsBots is set if the server calls the URLs of bots, and so uses Options.Policy.
	CallsBots bool
}

// Protocols holds every native server, by the name of its game.
var Protocols = map[string]Protocol{
	"cube": {
		Transport: "socket.io", Port: 9999, Scheme: "http", New: newCube, CallsBots: true,
		GameSettings: slices.Sorted(maps.Keys(new(cubeSetup).numbers())), ServerSettings: defaultCubeHost().serverSettings(),
	},
	"life": {
		Transport: "TCP", Port: 31337, Scheme: "tcp", New: newLife,
		GameSettings: life.Game{}.Info().Settings, ServerSettings: defaultLifeHost().serverSettings(),
	},
	"chase": {
		Transport: "WebSocket", Port: 8765, Scheme: "ws", New: newChase, TakesMap: true,
		GameSettings: chase.Game{}.Info().Settings, ServerSettings: defaultChaseHost().serverSettings(),
	},
}

// Settings returns the keys that Options.Settings may have: first the game's, then the server's.
func (p Protocol) Settings() []string {
	return slices.Concat(p.GameSettings, sortedNames(p.ServerSettings))
}

// venue is what every server has.
type venue struct {
	Options
	game  engine.Game
	begun atomic.Uint64

	mu      sync.Mutex
	closed  bool
	playing sync.WaitGroup
}

// open takes the server's own settings out of the options, and has the game try the rest.
func (v *venue) open(game engine.Game, options Options, seats int, own []ServerSetting) error {
	v.game = game
	v.Options = options
	v.Origins = nil
	for _, origin := range options.Origins {
		// Browsers send an origin in lower case, and without a slash at the end.
		v.Origins = append(v.Origins, strings.ToLower(strings.TrimRight(origin, "/")))
	}
	v.Settings = map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(options.Settings)) {
		text := options.Settings[name]
		i := slices.IndexFunc(own, func(setting ServerSetting) bool { return setting.Name == name })
		if i < 0 {
			v.Settings[name] = text
		} else if err := own[i].set(text); err != nil {
			return engine.OptionError(fmt.Sprintf("%s must be %v", name, err))
		}
	}
	_, err := game.Prepare(engine.Options{Seats: seats, Map: v.Map, Settings: v.Settings})
	if err != nil && strings.Contains(err.Error(), "has no setting") {
		return fmt.Errorf("%w, and its server has %s", err, strings.Join(sortedNames(own), ", "))
	}
	return err
}

func (v *venue) nextSeed() uint64 { return rand.New(rand.NewPCG(v.Seed, v.begun.Add(1))).Uint64() }

// spawn runs work beside the server, unless that is closing.
func (v *venue) spawn(work func()) (started bool) {
	v.mu.Lock()
	defer v.mu.Unlock()
	if !v.closed {
		v.playing.Go(work)
	}
	return !v.closed
}

// close waits for what was spawned.
func (v *venue) close() {
	v.mu.Lock()
	v.closed = true
	v.mu.Unlock()
	v.playing.Wait()
}

func (v *venue) print(to io.Writer, format string, args ...any) {
	v.mu.Lock()
	defer v.mu.Unlock()
	fmt.Fprintf(to, format+"\n", args...)
}

// pause reports whether ctx lasted.
func pause(ctx context.Context, length time.Duration) bool {
	if length > 0 {
		select {
		case <-ctx.Done():
		case <-time.After(length):
		}
	}
	return ctx.Err() == nil
}
