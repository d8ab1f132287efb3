package wasmbot

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/tetratelabs/wazero"
)

// Load is Compile, but takes a small part of the time if it is given the machine code of an earlier Load. If that
// is missing, or is for another processor or release, it returns fresh code to keep. The code is run unchecked,
// so it must come from where nobody else can write.
func Load(ctx context.Context, file, code []byte) (m *Module, fresh []byte, err error) {
	// The runtime shares its code only through a folder.
	dir, err := os.MkdirTemp("", "acb-wasm-")
	if err != nil {
		return nil, nil, err
	}
	defer os.RemoveAll(dir)
	given, err := zip.NewReader(bytes.NewReader(code), int64(len(code)))
	if err != nil {
		given = new(zip.Reader)
	} else if err := os.CopyFS(dir, given); err != nil {
		return nil, nil, err
	}
	cache, err := wazero.NewCompilationCacheWithDir(dir)
	if err != nil {
		return nil, nil, err
	}
	m, err = compile(ctx, file, cache)
	if err != nil {
		return nil, nil, err
	}
	fresh, err = packAllBut(dir, given)
	if err != nil {
		m.Close()
		return nil, nil, err
	}
	return m, fresh, nil
}

// packAllBut is nil if the folder holds nothing new.
func packAllBut(dir string, old *zip.Reader) ([]byte, error) {
	for _, file := range old.File {
		if !file.FileInfo().IsDir() {
			_ = os.Remove(filepath.Join(dir, file.Name)) // The runtime deletes what it finds stale.
		}
	}
	if left, err := fs.Glob(os.DirFS(dir), "*/*"); len(left) == 0 {
		return nil, err
	}
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	err := errors.Join(archive.AddFS(os.DirFS(dir)), archive.Close())
	return packed.Bytes(), err
}
