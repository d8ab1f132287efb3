package games_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/engine"
)

type object = map[string]any

// normalizer is a second implementation of a game's reply format, written from the docs. It takes a reply that
// encoding/json has decoded, and returns the simplest reply with the same meaning, or nil if the shape is wrong.
type normalizer func(reply any) any

func field(value any, key string) any {
	fields, _ := value.(object)
	return fields[key]
}

func wholeNumber(value any) (float64, bool) {
	text, _ := value.(json.Number)
	number, err := text.Float64()
	return number, err == nil && number == math.Trunc(number)
}

// listOrNull reads a required field, which must be a list or null.
func listOrNull(reply any, key string) ([]any, bool) {
	fields, _ := reply.(object)
	value, given := fields[key]
	list, isList := value.([]any)
	return list, isList || given && value == nil
}

// fuzzReplies checks a game's own parser against a normalizer. A refused reply must have the
// same effect as no reply, and each turn must verify.
func fuzzReplies(f *testing.F, s sample, dialect engine.Dialect, normalize normalizer, seeds ...string) {
	header := s.ownHeader(f)
	for _, seed := range seeds {
		f.Add(uint8(0), uint16(0), []byte(seed))
	}
	addSeeds(f, 0, []byte(seeds[0]))
	play := func(t *testing.T, reply []byte) (outcome string, refusal error) {
		_, state, err := header.Start(nil)
		must(t, err)
		seat := engine.Seat(0)
		if !state.Asks(seat) {
			seat++
		}
		var ignored []engine.Ignored
		if reply != nil {
			ignored, refusal = state.Order(seat, reply, dialect)
		}
		state.Step()
		_, replayed, err := header.Start(nil)
		must(t, err)
		must(t, replayed.Redo(state.AppendRecord(nil)))
		return fmt.Sprintf("%s, ignoring %v", state.AppendRecord(nil), ignored), refusal
	}
	f.Fuzz(func(t *testing.T, _ uint8, place uint16, text []byte) {
		reply, _ := replaceValue(t, []byte(seeds[0]), place, text)
		var plain []byte
		var wantRefusal error
		if value, valid := decode(reply); !valid {
			wantRefusal = engine.ErrJSON
		} else if meaning := normalize(value); meaning == nil {
			wantRefusal = engine.ErrSchema
		} else {
			plain = encode(t, meaning)
		}
		got, refusal := play(t, append([]byte{}, reply...))
		if want, _ := play(t, plain); got != want || !errors.Is(refusal, wantRefusal) {
			t.Fatalf("%q gives %s, and the error %v\nwant %s, and %v", reply, got, refusal, want, wantRefusal)
		}
	})
}

// normalizeGrid finds an entry's tile with tileOf, and writes an entry with entryAt.
func normalizeGrid(tileOf func(entry any) any, entryAt func(tile object) object) normalizer {
	return func(reply any) any {
		entries, ok := listOrNull(reply, "moves")
		if !ok {
			return nil
		}
		moves := []any{}
		for _, entry := range entries {
			row, hasRow := wholeNumber(field(tileOf(entry), "row"))
			col, hasCol := wholeNumber(field(tileOf(entry), "col"))
			move := object{}
			if hasRow && hasCol {
				move = entryAt(object{"row": int(max(-1, min(row, 999))), "col": int(max(-1, min(col, 999)))})
			}
			if letter, _ := field(entry, "direction").(string); len(letter) == 1 && strings.ContainsAny(letter, "NESWnesw") {
				move["direction"] = strings.ToUpper(letter)
			}
			moves = append(moves, move)
		}
		return object{"moves": moves}
	}
}

func FuzzGridReply(f *testing.F) {
	fuzzReplies(f, gridSample, "", normalizeGrid(func(entry any) any { return entry }, func(tile object) object { return tile }),
		`{"moves":[{"row":0,"col":0,"direction":"N"},{"row":0,"col":8,"direction":"e"}],"debug":{"a":[1,"b"]}}`,
		`{"moves":[{"row":0,"col":0,"direction":"N"},{"row":20,"col":20,"direction":"W"}]}`,
		`{"moves":[{"row":0,"col":0,"direction":"N"}],"m\u006fves":[{"row":-0.0,"col":8e0,"col":0,"direction":"\u0053"}]}`,
	)
}

func FuzzGridNestedReply(f *testing.F) {
	fuzzReplies(f, gridSample, "nested",
		normalizeGrid(func(entry any) any { return field(entry, "position") }, func(tile object) object { return object{"position": tile} }),
		`{"moves":[{"position":{"row":0,"col":0},"direction":"N"},{"position":{"row":20,"col":20},"direction":"w"}]}`,
		`{"moves":[{"position":{"row":0,"col":0},"position":{"col":8},"direction":"N"}]}`,
	)
}

func FuzzLifeReply(f *testing.F) {
	fuzzReplies(f, lifeSample, "", func(reply any) any {
		entries, ok := listOrNull(reply, "cells")
		cells := [][]float64{}
		for _, entry := range entries {
			pair, _ := entry.([]any)
			var cell []float64
			for _, value := range pair {
				number, isWhole := wholeNumber(value)
				cell = append(cell, math.Abs(number))
				ok = ok && isWhole && number >= 0 && number < 1024
			}
			cells = append(cells, cell)
			ok = ok && len(cell) == 2
		}
		if !ok || len(cells) > 30 {
			return nil
		}
		return object{"cells": cells}
	}, `{"cells":[[0,1023],[5,5.0],[5,5]],"note":"x"}`, `{"cells":[[1,1]],"CELLS":[[2,2]]}`)
}

var cubeDirection, decimal = regexp.MustCompile(`^[+-][XYZxyz]$`), regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)

func normalizeTask(task any) object {
	switch name, isText := field(task, "task").(string); {
	case !isText:
		return nil
	case name == "MOVE":
		if direction, _ := field(task, "direction").(string); cubeDirection.MatchString(direction) {
			return object{"task": name, "direction": strings.ToUpper(direction)}
		}
		return nil
	case name == "BOMB" || name == "PLACE_BOMB":
		bomb := object{"task": "BOMB"}
		for _, axis := range []string{"x", "y", "z"} {
			text := strings.TrimSpace(fmt.Sprint(field(task, axis)))
			number, isWhole := wholeNumber(json.Number(text))
			if !decimal.MatchString(text) || !isWhole || number < 0 || number >= 1<<53 {
				return nil
			}
			bomb[axis] = int64(number)
		}
		return bomb
	default:
		return object{"task": name}
	}
}

func FuzzCubeReply(f *testing.F) {
	fuzzReplies(f, cubeSample, "", func(reply any) any {
		tasks, _ := reply.([]any)
		if len(tasks) != 2 || normalizeTask(tasks[0]) == nil || normalizeTask(tasks[1]) == nil {
			return nil
		}
		return []object{normalizeTask(tasks[0]), normalizeTask(tasks[1])}
	}, `[{"task":"MOVE","direction":"+x"},{"task":"BOMB","x":1,"y":"2","z":3.0}]`, `[{"task":"NOOP"},{"task":"DANCE"}]`)
}

func FuzzChaseReply(f *testing.F) {
	types := []any{"MOVE_LEFT", "MOVE_RIGHT", "MOVE_UP", "MOVE_DOWN", "MOVE_TO"}
	fuzzReplies(f, chaseSample, "", func(reply any) any {
		if tick, _ := wholeNumber(field(reply, "tick")); tick != 1 || field(reply, "type") != "COMMAND" {
			return nil
		}
		command := object{"type": "COMMAND", "tick": 1}
		actions, listed := field(reply, "actions").([]any)
		for i, action := range actions {
			tile := object{}
			for _, axis := range []string{"x", "y"} {
				text, _ := field(field(action, "position"), axis).(json.Number)
				if number, err := strconv.ParseFloat(string(text), 64); err == nil {
					tile[axis] = int(max(-5, min(math.Floor(number+0.5), 999)))
				}
			}
			actions[i] = (object{})
			if slices.Contains(types, field(action, "type")) {
				actions[i] = object{"type": field(action, "type"), "position": tile}
			}
		}
		if listed {
			command["actions"] = actions
		}
		return command
	},
		`{"type":"COMMAND","tick":1,"actions":[{"type":"MOVE_TO","position":{"x":1.4,"y":1}},{"type":"MOVE_UP"}],"note":0}`,
		`{"type":"COMMAND","tick":1,"actions":[{"type":"MOVE_LEFT"}],"risk":1e999}`)
}
