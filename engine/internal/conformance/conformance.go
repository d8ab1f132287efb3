// Package conformance is the test that every game must pass. It plays matches with random replies and checks the game
// against the contract in package engine: a match that is restored from snapshots plays the same, its records can be
// replayed, a falsified record is rejected, and a match in which no bot answers still ends.
package conformance

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/engine"
)

const maxTurns = 60

// Responder makes a valid reply to a request, from the given randomness alone.
type Responder func(random *rand.Rand, request []byte) []byte

// transcript is everything that a match outputs.
type transcript struct {
	Requests, Records []string
	Result            engine.Result
}

// Run plays each of the game's formats with random replies, and checks the game against the contract.
func Run(t *testing.T, game engine.Game, respond Responder) {
	info := game.Info()
	for _, seats := range info.Formats {
		t.Run(fmt.Sprintf("%d seats", seats), func(t *testing.T) {
			setup, err := game.Prepare(engine.Options{Seats: seats, Seed: uint64(seats), MaxTurns: maxTurns})
			must(t, err)
			setup.MatchID = "m_00000001"
			for seat := range seats {
				setup.Names = append(setup.Names, fmt.Sprint("bot-", seat))
			}
			uninterrupted := play(t, game, setup, respond, false)
			if resumed := play(t, game, setup, respond, true); !reflect.DeepEqual(uninterrupted, resumed) {
				t.Error("a match resumed from a snapshot at every turn differs from one played without interruption")
			}
			checkRedo(t, game, setup, uninterrupted)
			checkResult(t, info, seats, uninterrupted.Result)
			checkNoReplies(t, game, setup)
		})
	}
	for _, options := range []engine.Options{
		{Seats: info.MinSeats - 1},
		{Seats: info.MaxSeats + 1},
		{Seats: info.Formats[0], Settings: map[string]string{"no_such_setting": "1"}},
	} {
		if _, err := game.Prepare(options); !errors.As(err, new(engine.OptionError)) {
			t.Errorf("Prepare(%+v) = %v, want an OptionError", options, err)
		} else if options.Settings != nil && !strings.HasSuffix(strings.Replace(err.Error(), " and ", ", ", 1), "has "+strings.Join(info.Settings, ", ")) {
			t.Errorf("Info lists the settings %q, but Prepare says: %v", info.Settings, err)
		}
	}
}

func play(t *testing.T, game engine.Game, setup engine.Setup, respond Responder, resume bool) transcript {
	var seen transcript
	random := rand.New(rand.NewPCG(1, 2))
	state, err := game.Start(setup, nil)
	must(t, err)
	for state.Result() == nil {
		for seat := range engine.Seat(len(setup.Names)) {
			if !state.Asks(seat) {
				continue
			}
			request := state.AppendRequest(nil, seat, "")
			seen.Requests = append(seen.Requests, string(request))
			reply := respond(random, request)
			if _, err := state.Order(seat, reply[:len(reply)-1], ""); !errors.Is(err, engine.ErrJSON) {
				t.Fatalf("a truncated reply returned %v, want ErrJSON", err)
			}
			_, err := state.Order(seat, reply, "")
			must(t, err)
		}
		state.Step()
		seen.Records = append(seen.Records, string(state.AppendRecord(nil)))
		if resume {
			snapshot, err := state.Snapshot()
			must(t, err)
			state, err = game.Start(setup, snapshot)
			must(t, err)
		}
		if state.Turn() != len(seen.Records) {
			t.Fatalf("Turn() = %d after %d steps", state.Turn(), len(seen.Records))
		}
	}
	for _, text := range slices.Concat(seen.Requests, seen.Records) {
		if !json.Valid([]byte(text)) {
			t.Fatalf("not JSON: %s", text)
		}
	}
	seen.Result = *state.Result()
	return seen
}

func checkRedo(t *testing.T, game engine.Game, setup engine.Setup, played transcript) {
	state, err := game.Start(setup, nil)
	must(t, err)
	var requests []string
	for _, record := range played.Records {
		for seat := range engine.Seat(len(setup.Names)) {
			if state.Asks(seat) {
				requests = append(requests, string(state.AppendRequest(nil, seat, "")))
			}
		}
		// The record passes through a map, which reorders the keys as another program might.
		var fields map[string]any
		must(t, json.Unmarshal([]byte(record), &fields))
		saved, err := json.MarshalIndent(fields, "", " ")
		must(t, err)
		checkFalseScore(t, game, setup, state, fields)
		must(t, state.Redo(saved))
	}
	if !slices.Equal(requests, played.Requests) {
		t.Error("the records do not give the requests that were sent")
	}
	if !reflect.DeepEqual(state.Result(), &played.Result) {
		t.Errorf("the records give %+v, but the match gave %+v", state.Result(), played.Result)
	}
	if state.Asks(0) {
		t.Error("a finished game still asks for orders")
	}
}

// checkFalseScore checks that a copy of the position rejects its next record if one score is changed.
func checkFalseScore(t *testing.T, game engine.Game, setup engine.Setup, state engine.State, record map[string]any) {
	scores, _ := record["scores"].([]any)
	if len(scores) != len(setup.Names) {
		t.Fatalf("the record has no score for each seat: %v", record)
	}
	scores[0] = -7
	forged, err := json.Marshal(record)
	must(t, err)
	snapshot, err := state.Snapshot()
	must(t, err)
	fork, err := game.Start(setup, snapshot)
	must(t, err)
	if fork.Redo(forged) == nil {
		t.Fatalf("Redo accepted a false score on turn %d", state.Turn())
	}
}

// checkNoReplies plays a match in which no bot ever answers. It must end, and its records must verify.
func checkNoReplies(t *testing.T, game engine.Game, setup engine.Setup) {
	state, err := game.Start(setup, nil)
	must(t, err)
	again, err := game.Start(setup, nil)
	must(t, err)
	for state.Result() == nil {
		state.Step()
		if state.Turn() > maxTurns {
			t.Fatalf("the match goes on past its %d turns", maxTurns)
		}
		must(t, again.Redo(state.AppendRecord(nil)))
	}
	checkResult(t, game.Info(), len(setup.Names), *state.Result())
}

func checkResult(t *testing.T, info engine.Info, seats int, result engine.Result) {
	if info.Conditions[result.Condition] == "" {
		t.Errorf("Info does not explain the condition %q", result.Condition)
	}
	ranked := engine.Rank(seats, func(a, b engine.Seat) int { return result.Places[b] - result.Places[a] })
	if !slices.Equal(ranked, result.Places) || len(result.Scores) != seats {
		t.Errorf("%+v does not place and score %d seats", result, seats)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
