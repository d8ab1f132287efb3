//go:build wasip1

// Command enginewasm is the arena's engine as a WebAssembly module, which src/play/engine.ts calls.
// Each export reads JSON from the buffer that alloc returned. It returns a pointer to a four-byte length, followed by JSON.
package main

import (
	"encoding/binary"
	"encoding/json"
	"slices"
	"unsafe"
)

var input, output []byte

// The host calls these functions. This line stops linters from reporting them as unused.
var _ = []any{alloc, exportLoadState, exportStep, exportSaveState}

func main() {}

//go:wasmexport alloc
func alloc(length int32) *byte {
	input = slices.Grow(input[:0], int(length)+1)
	return unsafe.SliceData(input)
}

//go:wasmexport loadState
func exportLoadState(text *byte, length int32) *byte { return call(loadState, text, length) }

//go:wasmexport step
func exportStep(text *byte, length int32) *byte { return call(step, text, length) }

//go:wasmexport saveState
func exportSaveState(text *byte, length int32) *byte { return call(saveState, text, length) }

func call[T any](function func(dst []byte, argument T) ([]byte, error), text *byte, length int32) *byte {
	var argument T
	err := json.Unmarshal(unsafe.Slice(text, length), &argument)
	if err == nil {
		output, err = function(append(output[:0], 0, 0, 0, 0), argument)
	}
	if err != nil {
		output, _ = appendJSON(make([]byte, 4), map[string]string{"error": err.Error()})
	}
	binary.LittleEndian.PutUint32(output, uint32(len(output)-4))
	return &output[0]
}

func appendJSON(dst []byte, value any) ([]byte, error) {
	text, err := json.Marshal(value)
	return append(dst, text...), err
}
