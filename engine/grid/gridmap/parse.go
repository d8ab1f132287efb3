package gridmap

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/go-faster/jx"
)

// unnamed is the id of a map whose file gives none.
const unnamed = "custom"

// Parse reads a map from JSON, and refuses one that cannot be played. The map
// need not be fair or connected. Its lists keep the file's order and are never nil.
func Parse(data []byte) (*Map, error) {
	fields, err := readFields(bytes.TrimPrefix(data, []byte("\ufeff")))
	if err != nil {
		return nil, err
	}
	p := parser{m: &Map{Walls: []Pos{}, EnergyNodes: []Pos{}, Cores: []Core{}}}
	p.m.Rows, err = readSide("rows", fields["rows"])
	if err != nil {
		return nil, err
	}
	p.m.Cols, err = readSide("cols", fields["cols"])
	if err != nil {
		return nil, err
	}
	p.m.ID, err = readID(fields["id"])
	if err != nil {
		return nil, err
	}
	p.taken = make([]claim, p.m.Rows*p.m.Cols)
	if err := p.readList(wallList, fields["walls"], p.addWall); err != nil {
		return nil, err
	}
	if err := p.readList(nodeList, fields["energynodes"], p.addNode); err != nil {
		return nil, err
	}
	if err := p.readList(coreList, fields["cores"], p.addCore); err != nil {
		return nil, err
	}
	p.m.Players, err = readPlayers(fields["players"], p.m.Cores)
	if err != nil {
		return nil, err
	}
	return p.m, nil
}

// readFields leaves out nulls, and ignores letter case and underscores in keys, so that a file with "energyNodes"
// does not silently become a map without nodes.
func readFields(data []byte) (map[string]jx.Raw, error) {
	data = bytes.TrimRight(data, " \t\r\n")
	if len(data) == 0 {
		return nil, errors.New("the map is empty: `acb map new` prints one to start from")
	}
	if !jx.Valid(data) {
		return nil, syntaxError(data)
	}
	fields := map[string]jx.Raw{}
	err := jx.DecodeBytes(data).ObjBytes(func(d *jx.Decoder, key []byte) error {
		name := strings.ReplaceAll(strings.ToLower(string(key)), "_", "")
		value, err := d.Raw()
		switch name {
		case "id", "rows", "cols", "players", "walls", "energynodes", "cores", "map", "turns":
			if value.Type() != jx.Null {
				fields[name] = value
			}
		}
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("a map is a JSON object with rows, cols, walls, energy_nodes and cores, but this is %s", quote(data))
	}
	if fields["rows"] == nil && (fields["map"] != nil || fields["turns"] != nil) {
		return nil, errors.New(`this is a replay, not a map: to use its map, save the value of its "map" key as a file`)
	}
	return fields, nil
}

func syntaxError(data []byte) error {
	var syntax *json.SyntaxError
	if !errors.As(json.Unmarshal(data, new(json.RawMessage)), &syntax) {
		return errors.New("the map is not valid JSON")
	}
	read := data[:min(int(syntax.Offset), len(data))]
	line := 1 + bytes.Count(read, []byte("\n"))
	column := max(1, utf8.RuneCount(read[bytes.LastIndexByte(read, '\n')+1:]))
	if strings.Contains(syntax.Error(), "unexpected end") {
		return fmt.Errorf("the map is truncated: its JSON stops at line %d, column %d; save or copy the whole file again", line, column)
	}
	return fmt.Errorf("the map is not valid JSON: fix line %d, column %d (%w)", line, column, syntax)
}

func readSide(key string, value jx.Raw) (int, error) {
	if value == nil {
		return 0, fmt.Errorf("the map has no %q: give a whole number from %d to %d", key, MinSide, MaxSide)
	}
	side, ok := wholeNumber(value)
	if !ok || side < MinSide || side > MaxSide {
		return 0, fmt.Errorf("the map's %q is %s: give a whole number from %d to %d", key, quote(value), MinSide, MaxSide)
	}
	return side, nil
}

func readID(value jx.Raw) (string, error) {
	var id string
	if value.Type() == jx.Number {
		id = quote(value)
	} else if value != nil && json.Unmarshal(value, &id) != nil {
		return "", fmt.Errorf(`the map's "id" is %s: give text in quotes, or leave it out`, quote(value))
	}
	if length := utf8.RuneCountInString(id); length > maxIDLength {
		return "", fmt.Errorf(`the map's "id" has %d characters: shorten it to %d or fewer`, length, maxIDLength)
	}
	if id == "" {
		return unnamed, nil
	}
	return id, nil
}

// readPlayers counts the cores' owners when the file states no number.
func readPlayers(value jx.Raw, cores []Core) (int, error) {
	if len(cores) == 0 {
		return 0, fmt.Errorf(`the map has no "cores": give each of %d to %d seats one, as in %s`, MinPlayers, MaxPlayers, coreExample)
	}
	players := MinPlayers
	var hasCore [MaxPlayers]bool
	for _, core := range cores {
		hasCore[core.Owner] = true
		players = max(players, core.Owner+1)
	}
	if value != nil {
		stated, ok := wholeNumber(value)
		if !ok || stated < MinPlayers || stated > MaxPlayers {
			return 0, fmt.Errorf(`the map's "players" is %s: give a whole number from %d to %d`, quote(value), MinPlayers, MaxPlayers)
		}
		if stated < players {
			return 0, fmt.Errorf(`a core has owner %d, but the map has %d players: owners count from 0, so use 0 to %d or raise "players"`,
				players-1, stated, stated-1)
		}
		players = stated
	}
	for seat := range players {
		if !hasCore[seat] {
			return 0, fmt.Errorf(`seat %d of the map's %d players has no core: add one with "owner":%d (owners count from 0)`, seat, players, seat)
		}
	}
	return players, nil
}

// wholeNumber accepts 8.0 and 8e0 as 8.
func wholeNumber(value jx.Raw) (int, bool) {
	number, err := strconv.ParseFloat(string(bytes.TrimSpace(value)), 64)
	if err != nil || number != math.Trunc(number) || math.Abs(number) > math.MaxInt32 {
		return 0, false
	}
	return int(number), true
}

// quote shortens a piece of the file to part of one line.
func quote(value []byte) string {
	const longest = 40
	var compact bytes.Buffer
	if json.Compact(&compact, value) == nil {
		value = compact.Bytes()
	}
	if len(value) > longest {
		return strings.ToValidUTF8(string(value[:longest]), "") + "…"
	}
	return string(value)
}
