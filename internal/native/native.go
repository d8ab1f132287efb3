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

// Protocol is a game's own protocol.
type Protocol struct {
	Port int
	// Scheme begins the address that clients are given.
	Scheme string
	// New checks the options.
	New func(Options) (Server, error)
	// Settings are the keys that Options.Settings may have.
	Settings []string
}

// Protocols is by game.
var Protocols = map[string]Protocol{
	"cube":  {9999, "http", newCube, append(slices.Sorted(maps.Keys(new(cubeSetup).numbers())), "turn_timeout")},
	"life":  {31337, "tcp", newLife, append(life.Game{}.Info().Settings, "duration", "identify_timeout", "training_wait", "turn_timeout")},
	"chase": {8765, "ws", newChase, append(chase.Game{}.Info().Settings, "pause", "register_timeout", "tokens", "turn_timeout")},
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

// ownSetting is one of a server's, and not of its game.
type ownSetting func(text string) error

// open takes the server's own settings out of the options, and has the game try the rest.
func (v *venue) open(game engine.Game, options Options, seats int, own map[string]ownSetting) error {
	v.game = game
	v.Options = options
	v.Origins = nil
	for _, origin := range options.Origins {
		// Browsers send an origin in lower case, and without a slash at the end.
		v.Origins = append(v.Origins, strings.ToLower(strings.TrimRight(origin, "/")))
	}
	v.Settings = map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(options.Settings)) {
		if set, text := own[name], options.Settings[name]; set == nil {
			v.Settings[name] = text
		} else if err := set(text); err != nil {
			return engine.OptionError(fmt.Sprintf("%s must be %v", name, err))
		}
	}
	_, err := game.Prepare(engine.Options{Seats: seats, Map: v.Map, Settings: v.Settings})
	if err != nil && strings.Contains(err.Error(), "has no setting") {
		return fmt.Errorf("%w, and its server has %s", err, strings.Join(slices.Sorted(maps.Keys(own)), ", "))
	}
	return err
}

func duration(value *time.Duration, least time.Duration) ownSetting {
	const most = 24 * time.Hour
	return func(text string) (err error) {
		if *value, err = time.ParseDuration(text); err != nil || *value < least || *value > most {
			return fmt.Errorf("a time from %s to 24h with its unit, such as 250ms or 10s, not %.40q", least, text)
		}
		return nil
	}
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
