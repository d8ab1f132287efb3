// Package gz compresses and decompresses the arena's own gzip files, such as replays and
// checkpoints. It limits the size of the decompressed data.
package gz

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"io"
	"sync"
)

// maxDecompressed is the maximum size of a file after decompression.
const maxDecompressed = 256 << 20

// Writers are reused because each one allocates almost a megabyte.
var writers = sync.Pool{New: func() any { return gzip.NewWriter(nil) }}

// Pack compresses data with gzip. The same data always produces the same bytes.
func Pack(data []byte) []byte {
	var compressed bytes.Buffer
	w := writers.Get().(*gzip.Writer)
	defer writers.Put(w)
	w.Reset(&compressed)
	_, _ = w.Write(data) // A write to a buffer cannot fail.
	_ = w.Close()
	return compressed.Bytes()
}

// Unpack decompresses gzip data. It returns an error if the result is over 256 MiB.
func Unpack(compressed []byte) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(compressed))
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(r, maxDecompressed+1))
	if len(data) > maxDecompressed {
		return nil, errors.New("it is over 256 MiB when decompressed")
	}
	return data, err
}

// Marshal encodes a value as JSON and compresses it.
func Marshal(value any) ([]byte, error) {
	data, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	return Pack(data), nil
}

// Unmarshal decompresses data and decodes it as JSON into value.
func Unmarshal(compressed []byte, value any) error {
	data, err := Unpack(compressed)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, value)
}
