package grid

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/grid/gridmap"
)

type config struct {
	Rows           int `json:"rows"`
	Cols           int `json:"cols"`
	MaxTurns       int `json:"max_turns"`
	VisionRadius2  int `json:"vision_radius2"`
	AttackRadius2  int `json:"attack_radius2"`
	SpawnCost      int `json:"spawn_cost"`
	EnergyInterval int `json:"energy_interval"`
}

type wholeSetting struct {
	name     string
	value    *int
	min, max int
}

func (s wholeSetting) check() error {
	if *s.value < s.min || *s.value > s.max {
		return s.reject(strconv.Itoa(*s.value))
	}
	return nil
}

func (s wholeSetting) reject(given string) error {
	return optionErrorf("%s must be a whole number from %d to %d, not %s", s.name, s.min, s.max, given)
}

func (c *config) settings() []wholeSetting {
	return []wholeSetting{
		{"max_turns", &c.MaxTurns, 1, 10_000},
		{"vision_radius2", &c.VisionRadius2, 1, 400},
		{"attack_radius2", &c.AttackRadius2, 1, 50},
		{"spawn_cost", &c.SpawnCost, 1, 100},
		{"energy_interval", &c.EnergyInterval, 1, 1_000},
	}
}

func (c *config) check() error {
	for _, setting := range c.settings() {
		if err := setting.check(); err != nil {
			return err
		}
	}
	return nil
}

func optionErrorf(format string, args ...any) error {
	return engine.OptionError(fmt.Sprintf(format, args...))
}

func readSettings(options engine.Options) (config, gridmap.Params, error) {
	c := config{MaxTurns: 500, VisionRadius2: 49, AttackRadius2: 5, SpawnCost: 3, EnergyInterval: 10}
	params := gridmap.Params{Players: options.Seats, Seed: options.Seed}
	if options.Seats < gridmap.MinPlayers || options.Seats > gridmap.MaxPlayers {
		return c, params, optionErrorf("grid takes %d to %d bots, not %d", gridmap.MinPlayers, gridmap.MaxPlayers, options.Seats)
	}
	for _, name := range slices.Sorted(maps.Keys(options.Settings)) {
		if err := applySetting(&c, &params, name, options.Settings[name]); err != nil {
			return c, params, err
		}
	}
	if options.MaxTurns != 0 {
		if _, twice := options.Settings["max_turns"]; twice && c.MaxTurns != options.MaxTurns {
			return c, params, optionErrorf("max_turns is given as both %d and %d: keep one", c.MaxTurns, options.MaxTurns)
		}
		c.MaxTurns = options.MaxTurns
	}
	return c, params, c.check()
}

func applySetting(c *config, params *gridmap.Params, name, text string) error {
	if name == "wall_density" {
		density, err := strconv.ParseFloat(text, 64)
		if inRange := density >= 0.05 && density <= 0.30; err != nil || !inRange {
			return optionErrorf("wall_density must be a number from 0.05 to 0.30, not %q", text)
		}
		params.WallDensity = density
		return nil
	}
	settings := append(c.settings(),
		wholeSetting{"rows", &params.Rows, gridmap.MinSide, gridmap.MaxSide},
		wholeSetting{"cols", &params.Cols, gridmap.MinSide, gridmap.MaxSide},
		wholeSetting{"energy_nodes", &params.EnergyNodes, 8, 50},
		wholeSetting{"cores_per_player", &params.CoresPerPlayer, 1, 2},
	)
	var names []string
	for _, setting := range settings {
		if setting.name == name {
			var err error
			*setting.value, err = strconv.Atoi(text)
			if err != nil {
				return setting.reject(strconv.Quote(text))
			}
			return setting.check()
		}
		names = append(names, setting.name)
	}
	return optionErrorf("grid has no setting %q; it has %s and wall_density", name, strings.Join(names, ", "))
}

// agreeWithMap rejects options that a given map would silently override.
func agreeWithMap(params gridmap.Params, layout *gridmap.Map) error {
	switch {
	case params.Players != layout.Players:
		return optionErrorf("the map is for %d players, but %d bots are named: name one for each seat", layout.Players, params.Players)
	case params.Rows != 0 && params.Rows != layout.Rows, params.Cols != 0 && params.Cols != layout.Cols:
		return optionErrorf("the map is %d×%d: leave out the settings rows and cols, or leave out the map", layout.Rows, layout.Cols)
	case params.WallDensity != 0, params.EnergyNodes != 0, params.CoresPerPlayer != 0:
		return optionErrorf("wall_density, energy_nodes and cores_per_player apply only to a generated map: leave them out, or leave out the map")
	}
	return nil
}

func parseConfig(data []byte, layout *gridmap.Map) (config, error) {
	var c config
	if err := json.Unmarshal(data, &c); err != nil {
		return c, err
	}
	if c.Rows != layout.Rows || c.Cols != layout.Cols {
		return c, fmt.Errorf("it says %d×%d, but the map is %d×%d", c.Rows, c.Cols, layout.Rows, layout.Cols)
	}
	return c, c.check()
}
