package keyring

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/aicodebattle/acb/layers/internal/disk"
	"github.com/aicodebattle/acb/layers/userfile"
)

// File is a Source that keeps the ring in the file at this path. The file is read at each use,
// so a key rotation needs no restart.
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

// Save replaces the file atomically. Only its owner can read the new file.
func (f File) Save(_ context.Context, ring Ring) error {
	return disk.WriteTemp(filepath.Dir(string(f)), []byte(ring.Text()), func(temp string) error { return disk.Rename(temp, string(f)) })
}
