// Package vectors stores the test vectors of the grid strategies. A file of vectors is a sequence of steps, and each
// step is a request with the moves that the Go version answers. The same strategy in another language must make
// exactly those moves.
package vectors

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"os"
	"slices"
)

// Move is one entry of a reply.
type Move struct {
	Row       int    `json:"row"`
	Col       int    `json:"col"`
	Direction string `json:"direction"`
}

// Step is one line of a file. All steps of a file are sent to one bot, in order.
type Step struct {
	BotID   string          `json:"bot_id"`
	Request json.RawMessage `json:"request"`
	Moves   []Move          `json:"moves"`
}

// Check fails unless the reply has the expected moves.
func (s Step) Check(reply []byte) error {
	var got struct{ Moves []Move }
	if err := json.Unmarshal(reply, &got); err != nil || got.Moves == nil {
		return fmt.Errorf("%.60s… got the reply %.200q", s.Request, reply)
	}
	if !slices.Equal(got.Moves, s.Moves) {
		return fmt.Errorf("%.60s… got the moves\n%v, want\n%v", s.Request, got.Moves, s.Moves)
	}
	return nil
}

// Load reads a file of gzipped JSON lines.
func Load(path string) (steps []Step, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	reader, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	lines := json.NewDecoder(reader)
	for lines.More() {
		var step Step
		if err := lines.Decode(&step); err != nil {
			return steps, err
		}
		steps = append(steps, step)
	}
	return steps, nil
}

// Save writes what Load reads.
func Save(path string, steps []Step) error {
	var compressed bytes.Buffer
	compressor, _ := gzip.NewWriterLevel(&compressed, gzip.BestCompression)
	for _, step := range steps {
		if err := json.NewEncoder(compressor).Encode(step); err != nil {
			return err
		}
	}
	if err := compressor.Close(); err != nil {
		return err
	}
	return os.WriteFile(path, compressed.Bytes(), 0o644)
}
