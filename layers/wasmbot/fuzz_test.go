package wasmbot

import (
	"bytes"
	"testing"
)

// FuzzWasmTables checks that every table gets a maximum, that their sum is within the limit,
// and that the other sections do not change.
func FuzzWasmTables(f *testing.F) {
	f.Add([]byte(assemble("")[len(magic):]))
	f.Add([]byte("\x04" + sized("\x02\x70\x01\x01\xff\xff\xff\x7f\x6f\x00\x05")))
	f.Fuzz(func(t *testing.T, sections []byte) {
		capped, err := capTables(append([]byte(magic), sections...))
		if err != nil {
			return
		}
		if again, err := capTables(capped); err != nil || !bytes.Equal(again, capped) {
			t.Fatalf("%x is capped again to %x: %v", capped, again, err)
		}
		for r := (reader{rest: capped[len(magic):]}); len(r.rest) > 0; {
			id, size := r.number(), r.number()
			body, entries := reader{rest: r.rest[:size]}, uint64(0)
			r.rest = r.rest[size:]
			if id != tableSection {
				if !bytes.Contains(sections, body.rest) {
					t.Fatalf("section %d was changed", id)
				}
				continue
			}
			for range body.number() {
				_, flags, _, maximum := body.number(), body.number(), body.number(), body.number()
				entries += maximum
				if flags != 1 || entries > maxTableEntries {
					t.Fatalf("the tables of %x may grow past the limit", capped)
				}
			}
		}
	})
}
