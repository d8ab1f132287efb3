// Package gz packs and unpacks the arena's own gzipped files.
package gz

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"io"
	"sync"
)

// maxUnpacked is the most that one file may unpack to.
const maxUnpacked = 256 << 20

// A writer's tables take most of a megabyte.
var writers = sync.Pool{New: func() any { return gzip.NewWriter(nil) }}

// Pack gzips data. The same data always gives the same bytes.
func Pack(data []byte) []byte {
	var packed bytes.Buffer
	w := writers.Get().(*gzip.Writer)
	defer writers.Put(w)
	w.Reset(&packed)
	_, _ = w.Write(data) // A buffer takes every write.
	_ = w.Close()
	return packed.Bytes()
}

// Unpack undoes Pack.
func Unpack(packed []byte) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(r, maxUnpacked+1))
	if len(data) > maxUnpacked {
		return nil, errors.New("it is over 256 MiB unpacked")
	}
	return data, err
}

// Marshal gives a value's JSON, gzipped.
func Marshal(value any) ([]byte, error) {
	data, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	return Pack(data), nil
}

// Unmarshal undoes Marshal.
func Unmarshal(packed []byte, value any) error {
	data, err := Unpack(packed)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, value)
}
