// Package native runs the games' native servers, for acb host. Some games came from other contests, and a
// native server speaks the original contest's protocol, so that clients written for it work unchanged.
// It plays by the same rules as the arena and saves each game as a replay, but it needs no arena or database.
// Protocols lists the servers. Each has settings of its own, such as timeouts, in addition to its game's.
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

// Options configure a native server.
type Options struct {
	// Settings holds both the server's settings and the game's.
	Settings map[string]string
	Map      []byte
	// Seed decides the maps, the start positions and who moves first, in the order in which games begin.
	Seed uint64
	// OutDir is an existing folder for the replays.
	OutDir string
	// Policy says which bot URLs may be called, and Origins which web pages may connect, as well as those on this machine.
	Policy  outbound.Policy
	Origins []string
	// Out gets a line for each game, and Warnings gets a line for each problem.
	Out, Warnings io.Writer
}

// Server serves until ctx ends, and saves every finished game before it returns.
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

// baseServer holds the state that all the servers share.
type baseServer struct {
	Options
	game  engine.Game
	begun atomic.Uint64

	mu      sync.Mutex
	closed  bool
	playing sync.WaitGroup
}

// open applies the server's own settings, and checks the remaining settings and the map with the game.
func (b *baseServer) open(game engine.Game, options Options, seats int, own []ServerSetting) error {
	b.game = game
	b.Options = options
	b.Origins = nil
	for _, origin := range options.Origins {
		// Browsers send an origin in lower case, and without a slash at the end.
		b.Origins = append(b.Origins, strings.ToLower(strings.TrimRight(origin, "/")))
	}
	b.Settings = map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(options.Settings)) {
		text := options.Settings[name]
		i := slices.IndexFunc(own, func(setting ServerSetting) bool { return setting.Name == name })
		if i < 0 {
			b.Settings[name] = text
		} else if err := own[i].set(text); err != nil {
			return engine.OptionError(fmt.Sprintf("%s must be %v", name, err))
		}
	}
	_, err := game.Prepare(engine.Options{Seats: seats, Map: b.Map, Settings: b.Settings})
	if err != nil && strings.Contains(err.Error(), "has no setting") {
		return fmt.Errorf("%w, and its server has %s", err, strings.Join(sortedNames(own), ", "))
	}
	return err
}

func (b *baseServer) nextSeed() uint64 { return rand.New(rand.NewPCG(b.Seed, b.begun.Add(1))).Uint64() }

// spawn runs work in a goroutine, unless the server is closing.
func (b *baseServer) spawn(work func()) (started bool) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if !b.closed {
		b.playing.Go(work)
	}
	return !b.closed
}

// close waits for the goroutines that spawn started.
func (b *baseServer) close() {
	b.mu.Lock()
	b.closed = true
	b.mu.Unlock()
	b.playing.Wait()
}

func (b *baseServer) print(to io.Writer, format string, args ...any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	fmt.Fprintf(to, format+"\n", args...)
}

// pause waits for the given time or until ctx ends, and reports whether ctx is still active.
func pause(ctx context.Context, length time.Duration) bool {
	if length > 0 {
		select {
		case <-ctx.Done():
		case <-time.After(length):
		}
	}
	return ctx.Err() == nil
}
