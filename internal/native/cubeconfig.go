package native

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"

	"github.com/aicodebattle/acb/engine/cube"
	"github.com/aicodebattle/acb/layers/botcall"
)

const (
	startsKey    = "playerStartPositions"
	maxNameBytes = 250
)

type cubePlayer struct {
	name string
	// text is the URL as it was configured.
	text string
	url  *url.URL
}

type cubeSetup struct {
	cube.Config
	starts []cube.Position
}

// readObject reads a JSON object and rejects any key that is not in known.
func readObject(what string, text json.RawMessage, known ...string) (fields map[string]json.RawMessage, _ error) {
	if json.Unmarshal(text, &fields) != nil || fields == nil {
		return nil, fmt.Errorf("%s must be an object with the keys %q", what, known)
	}
	for _, key := range slices.Sorted(maps.Keys(fields)) {
		if !slices.Contains(known, key) {
			return nil, fmt.Errorf("%s has the unknown key %.40q; its keys are %q", what, key, known)
		}
	}
	return fields, nil
}

func readList(what string, text json.RawMessage) (items []json.RawMessage, _ error) {
	if json.Unmarshal(text, &items) != nil || len(items) < 1 || len(items) > cube.MaxPlayers {
		return nil, fmt.Errorf("%s must be a list of 1 to %d entries", what, cube.MaxPlayers)
	}
	return items, nil
}

func readWholeNumbers(fields map[string]json.RawMessage, into map[string]*int) error {
	for _, key := range slices.Sorted(maps.Keys(into)) {
		var whole bool
		*into[key], whole = cube.ParseWhole(fields[key])
		if !whole {
			return fmt.Errorf("%s must be given, as a whole number that is not negative", key)
		}
	}
	return nil
}

func readName(fields map[string]json.RawMessage) (name string, _ error) {
	if json.Unmarshal(fields["name"], &name) != nil || name == "" || len(name) > maxNameBytes {
		return "", fmt.Errorf("each name must be text of 1 to %d bytes", maxNameBytes)
	}
	return name, nil
}

// readSetup lets the operator's settings override the client's.
func (h *cubeHost) readSetup(text json.RawMessage) (setup cubeSetup, _ error) {
	fields, err := readObject("setup", text, "maxNumOfTicks", "edgeLength", "numOfTasksPerTick", "speed", startsKey)
	if err != nil {
		return setup, err
	}
	if fields["speed"] == nil {
		fields["speed"] = json.RawMessage("0")
	}
	for key, value := range h.Settings {
		fields[key] = json.RawMessage(value)
	}
	if err := readWholeNumbers(fields, setup.numbers()); err != nil || fields[startsKey] == nil {
		return setup, err
	}
	starts, err := readList(startsKey, fields[startsKey])
	for _, text := range starts {
		var start cube.Position
		fields, err := readObject("a start position", text, "name", "x", "y", "z")
		if err != nil {
			return setup, err
		}
		start.Name, err = readName(fields)
		numbersErr := readWholeNumbers(fields, map[string]*int{"x": &start.X, "y": &start.Y, "z": &start.Z})
		if err := errors.Join(err, numbersErr); err != nil {
			return setup, fmt.Errorf("%s: %w", startsKey, err)
		}
		setup.starts = append(setup.starts, start)
	}
	return setup, err
}

func (s *cubeSetup) numbers() map[string]*int {
	return map[string]*int{"maxNumOfTicks": &s.Ticks, "edgeLength": &s.Edge, "numOfTasksPerTick": &s.Plan, "speed": &s.Speed}
}

func (s *cubeSetup) settings() map[string]string {
	settings := map[string]string{}
	for key, value := range s.numbers() {
		settings[key] = strconv.Itoa(*value)
	}
	if s.starts != nil {
		text, _ := json.Marshal(s.starts) // This cannot fail, because it has only text and numbers.
		settings[startsKey] = string(text)
	}
	return settings
}

func (h *cubeHost) readConfiguration(text json.RawMessage) (setup cubeSetup, players []cubePlayer, _ error) {
	fields, err := readObject("the configuration", text, "setup", "players")
	if err != nil {
		return setup, nil, err
	}
	setup, err = h.readSetup(fields["setup"])
	if err != nil {
		return setup, nil, err
	}
	entries, err := readList("players", fields["players"])
	for i, entry := range entries {
		player, err := h.readPlayer(entry)
		if err == nil && slices.ContainsFunc(players, func(other cubePlayer) bool { return other.name == player.name }) {
			err = fmt.Errorf("the name %q is taken", player.name)
		}
		if err != nil {
			return setup, nil, fmt.Errorf("player %d: %w", i+1, err)
		}
		players = append(players, player)
	}
	return setup, players, err
}

func (h *cubeHost) readPlayer(text json.RawMessage) (player cubePlayer, _ error) {
	fields, err := readObject("a player", text, "name", "url")
	if err != nil {
		return player, err
	}
	player.name, err = readName(fields)
	if err != nil {
		return player, err
	}
	_ = json.Unmarshal(fields["url"], &player.text) // Any value other than a string leaves it empty, which ParseEndpoint rejects.
	player.url, err = botcall.ParseEndpoint(player.text, true)
	if err == nil {
		err = h.Policy.CheckURL(player.url)
	}
	if err != nil {
		return player, fmt.Errorf("url: %w", err)
	}
	return player, nil
}
