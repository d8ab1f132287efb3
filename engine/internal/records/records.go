// Package records writes and compares records, for games that keep them as structs. A record is the entry that a
// replay stores for one turn. To redo a turn is to play it again from its record, and to check that the rules produce
// the same record.
package records

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
)

// Append appends the JSON of a value. It panics if the value cannot be encoded.
func Append(dst []byte, value any) []byte {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return append(dst, text...)
}

// Redo parses a record and passes it to play. If the record that play returns is different, the error names the first
// key that differs.
func Redo[Record any](text []byte, play func(Record) (Record, error)) error {
	var recorded Record
	if err := json.Unmarshal(text, &recorded); err != nil {
		return fmt.Errorf("not a turn's entry: %w", err)
	}
	stated := Append(nil, recorded)
	played, err := play(recorded)
	if err != nil {
		return err
	}
	if given := Append(nil, played); !bytes.Equal(stated, given) {
		return difference(stated, given)
	}
	return nil
}

func difference(stated, given []byte) error {
	var parts [2]map[string]json.RawMessage
	for i, text := range [2][]byte{stated, given} {
		if err := json.Unmarshal(text, &parts[i]); err != nil {
			return err
		}
	}
	shown := func(part json.RawMessage) string {
		if part == nil {
			return "none"
		}
		return fmt.Sprintf("%.200s", part)
	}
	keys := slices.AppendSeq(slices.Collect(maps.Keys(parts[0])), maps.Keys(parts[1]))
	key := slices.Min(slices.DeleteFunc(keys, func(key string) bool { return bytes.Equal(parts[0][key], parts[1][key]) }))
	return fmt.Errorf("%s: the replay has %s, but the rules give %s", key, shown(parts[0][key]), shown(parts[1][key]))
}
