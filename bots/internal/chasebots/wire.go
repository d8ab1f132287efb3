// Package chasebots has the two house bots of chase. Rabbit runs from the nearest threat. Oracle predicts the threats
// with the game's own rules, and uses a beam search to find a line, which is a sequence of moves that survives. A
// sighting is the part of a request that the bots read.
package chasebots

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/go-faster/jx"

	"github.com/aicodebattle/acb/engine/chase/maze"
)

type position struct{ X, Y int }

type threat struct {
	Position         position
	Direction, Style string
}

// sighting is a request without its distances. Its tiles are read only when a maze is made.
type sighting struct {
	tick          int
	id            string
	player, spawn position
	threats       []threat
	mapText       []byte
}

// readSighting skips the largest part of a request, because parsing it would be most of a tick's work.
func readSighting(request []byte) (s sighting, err error) {
	into := func(d *jx.Decoder, value any) error {
		text, err := d.Raw()
		return errors.Join(err, json.Unmarshal(text, value))
	}
	character := map[string]any{"id": &s.id, "position": &s.player, "spawnPoint": &s.spawn}
	err = jx.DecodeBytes(request).Obj(func(d *jx.Decoder, key string) (err error) {
		switch key {
		case "tick":
			s.tick, err = d.Int()
		case "threats":
			err = into(d, &s.threats)
		case "map":
			s.mapText, err = d.Raw()
		case "yourCharacter":
			err = d.Obj(func(d *jx.Decoder, key string) error {
				if value, wanted := character[key]; wanted {
					return into(d, value)
				}
				return d.Skip()
			})
		default:
			err = d.Skip()
		}
		return err
	})
	if err != nil || s.tick < 1 || s.tick > maze.LastTick || s.mapText == nil {
		return s, errors.Join(errors.New("this is not a chase request"), err)
	}
	return s, nil
}

// rows draws the walls, and the player's start.
func (s sighting) rows() ([]string, error) {
	var m struct{ Tiles [][]string }
	if err := json.Unmarshal(s.mapText, &m); err != nil || len(m.Tiles) == 0 {
		return nil, errors.Join(errors.New("the map has no tiles"), err)
	}
	rows := make([]string, len(m.Tiles[0]))
	for y := range rows {
		row := slices.Repeat([]byte{'#'}, len(m.Tiles))
		for x, column := range m.Tiles {
			if s.spawn == (position{x, y}) {
				row[x] = 'P'
			} else if y < len(column) && column[y] == "EMPTY" {
				row[x] = '.'
			}
		}
		rows[y] = string(row)
	}
	return rows, nil
}

func (s sighting) appendCommand(dst []byte, moves ...maze.Direction) []byte {
	var actions []string
	for _, move := range moves {
		if move != maze.Stay {
			actions = append(actions, `{"type":"MOVE_`+strings.ToUpper(maze.DirectionNames[move])+`"}`)
		}
	}
	return fmt.Appendf(dst, `{"type":"COMMAND","tick":%d,"actions":[%s]}`, s.tick, strings.Join(actions, ","))
}
