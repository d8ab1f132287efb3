// Package games is the registry of the games that the arena plays. Other packages look a game
// up here by name, and then use it only through the engine.Game interface. A dialect is an
// alternative JSON format for a game's requests and replies.
package games

import (
	"fmt"
	"strings"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/chase"
	"github.com/aicodebattle/acb/engine/cube"
	"github.com/aicodebattle/acb/engine/grid"
	"github.com/aicodebattle/acb/engine/life"
)

// Default is the name of the game that is used when none is specified.
const Default = "grid"

// All returns every game, the default first.
func All() []engine.Game {
	return []engine.Game{grid.Game{}, cube.Game{}, life.Game{}, chase.Game{}}
}

// Lookup finds a game by name. The empty name means the default game.
func Lookup(name string) (engine.Game, error) {
	var names []string
	for _, game := range All() {
		known := game.Info().Name
		if name == known || name == "" && known == Default {
			return game, nil
		}
		names = append(names, known)
	}
	return nil, fmt.Errorf("there is no game %.40q; the games are: %s", name, strings.Join(names, ", "))
}

// Describe returns the Info of a game, or the zero Info if there is no such game.
func Describe(name string) engine.Info {
	game, err := Lookup(name)
	if err != nil {
		return engine.Info{}
	}
	return game.Info()
}

// ParseDialect parses the name of one of a game's dialects. "flat" and "" mean the standard format.
func ParseDialect(game engine.Game, name string) (engine.Dialect, error) {
	const usual = "flat"
	if name == "" || name == usual {
		return "", nil
	}
	names := []string{usual}
	for _, dialect := range game.Info().Dialects {
		if name == string(dialect) {
			return dialect, nil
		}
		names = append(names, string(dialect))
	}
	return "", fmt.Errorf("%s has no dialect %.40q; use %s", game.Info().Name, name, strings.Join(names, " or "))
}
