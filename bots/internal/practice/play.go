// Package practice plays practice matches of the grid game between house bots, to measure them. It calls the engine
// directly, without the arena or HTTP. A duel has two players and a melee has more. Figures sum up the outcomes of
// many matches, and Behaviour counts how one bot plays.
package practice

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/aicodebattle/acb/bots/house"
	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/grid"
)

// Match is a game to be played.
type Match struct {
	// Names has a name that NewBot knows for each seat.
	Names []string
	// Options choose the map and settings. Seats is taken from Names.
	Options engine.Options
	// Watch, if set, is called with each request and reply. The slices are valid only during the call.
	Watch func(seat engine.Seat, turn int, request, reply []byte)
	// AfterTurn, if set, sees the position after each turn.
	AfterTurn func(engine.Setup, engine.State)
}

// Outcome is what happened in a match.
type Outcome struct {
	engine.Result
	Turns, Captures int
	// Deaths counts all units lost; Collisions those lost on a shared tile; OwnCollisions, by seat,
	// those that shared it with a friend.
	Deaths, Collisions int
	OwnCollisions      []int
	// FirstFight is the turn of the first death in combat, or -1.
	FirstFight int
}

// Play plays the match to its end.
func (m Match) Play() (Outcome, error) {
	m.Options.Seats = len(m.Names)
	setup, err := grid.Game{}.Prepare(m.Options)
	if err != nil {
		return Outcome{}, err
	}
	setup.MatchID, setup.Names = fmt.Sprintf("m_%08x", m.Options.Seed), m.Names
	state, err := grid.Game{}.Start(setup, nil)
	if err != nil {
		return Outcome{}, err
	}
	bots := make([]*house.Bot, len(m.Names))
	for seat, name := range m.Names {
		bots[seat], err = NewBot(name)
		if err != nil {
			return Outcome{}, err
		}
	}
	outcome := Outcome{OwnCollisions: make([]int, len(bots)), FirstFight: -1}
	var request, reply, record []byte
	for state.Result() == nil {
		for seat := range engine.Seat(len(bots)) {
			if !state.Asks(seat) {
				continue
			}
			request = state.AppendRequest(request[:0], seat, "")
			reply, err = bots[seat].Turn(reply[:0], strconv.Itoa(int(seat)), request)
			if err != nil {
				return Outcome{}, fmt.Errorf("%s, turn %d: %w", m.Names[seat], state.Turn(), err)
			}
			if ignored, err := state.Order(seat, reply, ""); err != nil {
				return Outcome{}, fmt.Errorf("%s, turn %d: %w", m.Names[seat], state.Turn(), err)
			} else if len(ignored) > 0 {
				return Outcome{}, fmt.Errorf("%s, turn %d: orders were ignored: %v", m.Names[seat], state.Turn(), ignored)
			}
			if m.Watch != nil {
				m.Watch(seat, state.Turn(), request, reply)
			}
		}
		state.Step()
		if m.AfterTurn != nil {
			m.AfterTurn(setup, state)
		}
		record = state.AppendRecord(record[:0])
		if err := outcome.count(record); err != nil {
			return Outcome{}, err
		}
		outcome.Turns++
	}
	outcome.Result = *state.Result()
	return outcome, nil
}

func (o *Outcome) count(record []byte) error {
	deaths, err := triples(record, `"deaths":`)
	if err != nil {
		return err
	}
	captures, err := triples(record, `"captures":`)
	if err != nil {
		return err
	}
	o.Deaths += len(deaths)
	o.Captures += len(captures)
	for _, death := range deaths {
		onTile, friends := 0, 0
		for _, other := range deaths {
			if other[0] == death[0] && other[1] == death[1] {
				onTile++
			}
			if other == death {
				friends++
			}
		}
		if onTile > 1 {
			o.Collisions++
		} else if o.FirstFight < 0 {
			o.FirstFight = o.Turns
		}
		if friends > 1 {
			o.OwnCollisions[death[2]]++
		}
	}
	return nil
}

// triples decodes one list of a turn's record. Decoding all of it would take longer than playing the turn.
func triples(record []byte, key string) (list [][3]int, err error) {
	if _, rest, found := bytes.Cut(record, []byte(key)); found {
		err = json.NewDecoder(bytes.NewReader(rest)).Decode(&list)
	}
	return list, err
}
