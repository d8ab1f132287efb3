package keyring

import (
	"context"
	"errors"
	"fmt"
	"os"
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
	file, err := os.CreateTemp(filepath.Dir(string(f)), ".key-")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.WriteString(ring.Text())
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return disk.Rename(file.Name(), string(f))
}
