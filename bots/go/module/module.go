//go:build wasip1

// Package module makes a bot a WebAssembly module, for the sandbox and for `acb play bot.wasm`. The host is the
// program that loads the module. It writes a request into the buffer that alloc returns and calls compute_moves,
// which returns the reply after a 4-byte length.
package module

import (
	"encoding/binary"
	"slices"
	"unsafe"

	"github.com/aicodebattle/acb/bots/go/kit"
)

// The host makes one call at a time, so one buffer for requests and one for replies is enough.
var (
	bot            *kit.Bot
	request, reply []byte
)

// The host calls these functions. This line stops linters from reporting them as unused.
var _ = []any{alloc, start, computeMoves, freeResult}

// Serve sets the bot that answers. Call it from an init function, as a module's main never runs.
func Serve(b *kit.Bot) { bot = b }

//go:wasmexport alloc
func alloc(length int32) *byte {
	request = slices.Grow(request[:0], int(length)+1)
	return unsafe.SliceData(request)
}

// start ignores the config, because every request contains it too.
//
//go:wasmexport init
func start(*byte, int32) {}

//go:wasmexport compute_moves
func computeMoves(body *byte, length int32) *byte {
	var err error
	reply, err = bot.Turn(append(reply[:0], 0, 0, 0, 0), "", unsafe.Slice(body, length))
	if err != nil {
		panic(err)
	}
	binary.LittleEndian.PutUint32(reply, uint32(len(reply)-4))
	return &reply[0]
}

//go:wasmexport free_result
func freeResult(*byte) {}
