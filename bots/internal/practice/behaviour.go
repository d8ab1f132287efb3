package practice

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/aicodebattle/acb/bots/go/kit"
	"github.com/aicodebattle/acb/engine"
)

// openingTurns are left out of a Behaviour: with few units, every bot plays alike.
const openingTurns = 120

// Behaviour counts how a bot behaves, over every fifth turn after the opening on which it sees an active core of its own.
type Behaviour struct {
	Turns, Energy int
	// Units is summed over the turns. Of them, Together had a friend within 3 tiles, NearCore stood within 10 tiles
	// of their own core, and IntoRange stepped onto a tile that was already in an enemy's attack range.
	Units, Together, NearCore, IntoRange int
}

// Study plays the matches, and counts the behaviour of the bot of that name.
func Study(name string, matches []Match) (Behaviour, error) {
	var c Behaviour
	var countErr error
	for _, match := range matches {
		match.Watch = func(seat engine.Seat, turn int, request, reply []byte) {
			if match.Names[seat] == name && turn >= openingTurns && turn%5 == 0 && countErr == nil {
				countErr = c.count(request, reply)
			}
		}
		if _, err := match.Play(); err != nil {
			return c, err
		}
	}
	return c, countErr
}

func (c *Behaviour) count(request, reply []byte) error {
	var r kit.Request
	if err := r.Parse(request); err != nil {
		return err
	}
	if !slices.ContainsFunc(r.Cores, func(core kit.Sighting) bool { return core.Owner == 0 && core.Active }) {
		return nil
	}
	var orders struct {
		Moves []struct {
			Row, Col  int
			Direction string
		}
	}
	if err := json.Unmarshal(reply, &orders); err != nil {
		return err
	}
	board := kit.NewBoard(r.Config.Rows, r.Config.Cols)
	tiles := func(list []kit.Sighting, own bool) (found []kit.Tile) {
		for _, s := range list {
			if (s.Owner == 0) == own {
				found = append(found, board.At(s.Row, s.Col))
			}
		}
		return found
	}
	units, enemies, cores := tiles(r.Bots, true), tiles(r.Bots, false), tiles(r.Cores, true)
	c.Turns++
	c.Energy += r.You.Energy
	c.Units += len(units)
	for _, unit := range units {
		c.Together += min(1, board.Within(unit, 9, units)-1)
		c.NearCore += min(1, board.Within(unit, 100, cores))
	}
	for _, move := range orders.Moves {
		to := board.Next(board.At(move.Row, move.Col), kit.Direction(strings.Index("NESW", move.Direction)))
		if slices.ContainsFunc(enemies, func(e kit.Tile) bool { return board.Dist2(e, to) <= r.Config.AttackRadius2 }) {
			c.IntoRange++
		}
	}
	return nil
}
