// Command positions prints the engine's positions in a replay, so that tests can compare the viewer with them.
// It reads an uncompressed replay from standard input, and writes a line for each position:
// the engine's snapshot, and the request that each seat would be sent.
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
		fmt.Fprintln(os.Stderr, "positions:", err)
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
		if err := out.Encode(now); err != nil {
			return err
		}
		if turn == len(match.Turns) {
			return nil
		}
		if err := state.Redo(match.Turns[turn]); err != nil {
			return err
		}
	}
}
