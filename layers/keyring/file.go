package keyring

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/aicodebattle/acb/layers/internal/disk"
	"github.com/aicodebattle/acb/layers/userfile"
)

// File is a Source at a path. It is read at each use, so a rotation needs no restart.
type File string

// Load reads the ring.
func (f File) Load(context.Context) (Ring, error) {
	text, err := userfile.Read(string(f))
	if err != nil {
		return Ring{}, fmt.Errorf("master key: %w", err)
	}
	ring, err := Parse(string(text))
	if err != nil {
		return Ring{}, fmt.Errorf("%s: %w", f, err)
	}
	return ring, nil
}

// Save replaces the file whole, with one that only its owner can read.
func (f File) Save(_ context.Context, ring Ring) error {
	return disk.Draft(filepath.Dir(string(f)), []byte(ring.Text()), func(draft string) error { return disk.Rename(draft, string(f)) })
}
