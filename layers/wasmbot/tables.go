package wasmbot

import (
	"encoding/binary"
	"errors"
	"slices"
)

const (
	magic        = "\x00asm\x01\x00\x00\x00"
	tableSection = 4
	// maxTableEntries is shared among a module's tables.
	maxTableEntries = 1 << 20
)

var errDamaged = errors.New("the module does not load: the file is damaged or cut short")

// capTables gives each table a maximum size. The runtime limits only memory, and a table could
// otherwise grow to gigabytes.
func capTables(file []byte) ([]byte, error) {
	capped := []byte(magic)
	for r := (reader{rest: file[len(magic):]}); len(r.rest) > 0; {
		id, size := r.number(), r.number()
		if r.failed || size > uint64(len(r.rest)) {
			return nil, errDamaged
		}
		body := r.rest[:size]
		r.rest = r.rest[size:]
		if id == tableSection {
			var err error
			body, err = capSection(body)
			if err != nil {
				return nil, err
			}
		}
		capped = append(appendNumbers(capped, id, uint64(len(body))), body...)
	}
	return capped, nil
}

func capSection(body []byte) ([]byte, error) {
	const funcref, externref, hasMaximum = 0x70, 0x6f, 1
	r := reader{rest: body}
	count := r.number()
	capped := appendNumbers(nil, count)
	for range count {
		kind, flags, minimum, maximum := r.number(), r.number(), r.number(), maxTableEntries/count
		if flags == hasMaximum {
			maximum = min(maximum, r.number())
		}
		if r.failed || flags > hasMaximum || !slices.Contains([]uint64{funcref, externref}, kind) {
			return nil, errDamaged
		}
		if minimum > maximum {
			return nil, errors.New("the module's tables are over the limit of 1,048,576 entries")
		}
		capped = appendNumbers(capped, kind, hasMaximum, minimum, maximum)
	}
	return capped, nil
}

type reader struct {
	rest   []byte
	failed bool
}

func (r *reader) number() uint64 {
	value, size := binary.Uvarint(r.rest)
	r.failed = r.failed || size <= 0
	r.rest = r.rest[max(size, 0):]
	return value
}

func appendNumbers(dst []byte, numbers ...uint64) []byte {
	for _, number := range numbers {
		dst = binary.AppendUvarint(dst, number)
	}
	return dst
}
