package checkpoint

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/go-faster/jx"

	"github.com/aicodebattle/acb/layers/gz"
	"github.com/aicodebattle/acb/layers/match"
)

// Most of a chunk is its turns, which are JSON already. encoding/json would take ten times as
// long as jx to scan them, so it handles only the other fields.

func encode(chunk *match.Chunk) ([]byte, error) {
	if len(chunk.Turns) == 0 {
		return gz.Marshal(chunk)
	}
	rest, size := *chunk, 0
	rest.Turns = nil
	text, err := json.Marshal(&rest)
	if err != nil {
		return nil, err
	}
	for i, turn := range chunk.Turns {
		size += len(turn) + 1
		if !jx.Valid(turn) {
			return nil, fmt.Errorf("turn %d is not JSON", chunk.FirstTurn+i)
		}
	}
	before, after, _ := bytes.Cut(text, []byte(`"turns":null`))
	whole := append(append(make([]byte, 0, len(text)+size), before...), `"turns":[`...)
	for _, turn := range chunk.Turns {
		whole = append(append(whole, turn...), ',')
	}
	whole[len(whole)-1] = ']'
	return gz.Pack(append(whole, after...)), nil
}

func decode(compressed []byte) (*match.Chunk, error) {
	text, err := gz.Unpack(compressed)
	if err != nil {
		return nil, err
	}
	var chunk match.Chunk
	var rest jx.Encoder
	rest.ObjStart()
	err = jx.DecodeBytes(text).Obj(func(d *jx.Decoder, key string) error {
		if key == "turns" && d.Next() == jx.Array {
			return d.Arr(func(d *jx.Decoder) error {
				turn, err := d.Raw()
				chunk.Turns = append(chunk.Turns, json.RawMessage(slices.Clip(turn)))
				return err
			})
		}
		value, err := d.Raw()
		rest.FieldStart(key)
		rest.Raw(value)
		return err
	})
	if err != nil {
		return nil, err
	}
	rest.ObjEnd()
	err = json.Unmarshal(rest.Bytes(), &chunk)
	return &chunk, err
}
