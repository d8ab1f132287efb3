package main

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/grid"
	"github.com/aicodebattle/acb/layers/winprob"
)

type position struct {
	setup    engine.Setup
	snapshot json.RawMessage
}

// playOuts is the baseline: it finishes the match this many times with random moves, and counts who wins.
func (p position) playOuts(times int) ([]float64, error) {
	chances, random := make([]float64, len(p.setup.Names)), rand.New(rand.NewPCG(uint64(len(p.snapshot)), 3))
	var request, reply []byte
	for range times {
		state, err := grid.Game{}.Start(p.setup, p.snapshot)
		if err != nil {
			return nil, err
		}
		for state.Result() == nil {
			for seat := range engine.Seat(len(chances)) {
				if !state.Asks(seat) {
					continue
				}
				request = state.AppendRequest(request[:0], seat, "")
				reply = appendRandomMoves(reply[:0], request, random)
				if _, err := state.Order(seat, reply, ""); err != nil {
					return nil, err
				}
			}
			state.Step()
		}
		for seat, share := range winprob.Shares(state.Result()) {
			chances[seat] += share / float64(times)
		}
	}
	return chances, nil
}

// appendRandomMoves cuts the tiles out of the request's text, which is several times faster than a bot that parses it.
func appendRandomMoves(dst, request []byte, random *rand.Rand) []byte {
	_, units, _ := bytes.Cut(request, []byte(`"bots":[`))
	units, _, _ = bytes.Cut(units, []byte("]"))
	dst = append(dst, `{"moves":[`...)
	for unit := range bytes.SplitSeq(units, []byte("}")) {
		tile, own := bytes.CutSuffix(bytes.TrimPrefix(unit, []byte(",")), []byte(`"owner":0`))
		way := random.IntN(5)
		if own && way < 4 {
			dst = append(append(append(dst, tile...), `"direction":"`...), "NESW"[way], '"', '}', ',')
		}
	}
	return append(bytes.TrimSuffix(dst, []byte(",")), "]}"...)
}
