// Command truth prints the engine's own account of a replay, for the viewer's tests to match.
// Given plain JSON on standard input, it writes a line for each position: the engine's
// snapshot, and the request that each seat would be sent.
package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/replay"
)

type position struct {
	Snapshot json.RawMessage   `json:"snapshot"`
	Requests []json.RawMessage `json:"requests"`
}

func main() {
	if err := run(os.Stdin, json.NewEncoder(os.Stdout)); err != nil {
		fmt.Fprintln(os.Stderr, "truth:", err)
		os.Exit(1)
	}
}

func run(in io.Reader, out *json.Encoder) error {
	data, err := io.ReadAll(in)
	if err != nil {
		return err
	}
	match, err := replay.Parse(data)
	if err != nil {
		return err
	}
	_, state, err := match.Start(nil)
	if err != nil {
		return err
	}
	for turn := 0; ; turn++ {
		var now position
		for seat := range engine.Seat(len(match.Players)) {
			now.Requests = append(now.Requests, state.AppendRequest(nil, seat, ""))
		}
		now.Snapshot, err = state.Snapshot()
		if err != nil {
			return err
		}
		if err := out.Encode(now); err != nil || turn == len(match.Turns) {
			return err
		}
		if err := state.Redo(match.Turns[turn]); err != nil {
			return err
		}
	}
}
