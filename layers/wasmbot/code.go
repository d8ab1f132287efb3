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

// Load is like Compile, but much faster if code is the machine code that an earlier Load returned. If code is missing,
// or is for another processor or release, Load compiles the module and returns the new machine code as fresh, for the
// caller to store. The code is run without checks, so it must come from storage that nobody else can write to.
func Load(ctx context.Context, file, code []byte) (m *Module, fresh []byte, err error) {
	// The runtime can read and write machine code only through a folder.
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
	fresh, err = zipNewFiles(dir, given)
	if err != nil {
		m.Close()
		return nil, nil, err
	}
	return m, fresh, nil
}

// zipNewFiles returns a zip archive of the files in dir that are not in old, or nil if there are none.
func zipNewFiles(dir string, old *zip.Reader) ([]byte, error) {
	for _, file := range old.File {
		if !file.FileInfo().IsDir() {
			_ = os.Remove(filepath.Join(dir, file.Name)) // The runtime may already have deleted a stale file.
		}
	}
	if left, err := fs.Glob(os.DirFS(dir), "*/*"); len(left) == 0 {
		return nil, err
	}
	var zipped bytes.Buffer
	archive := zip.NewWriter(&zipped)
	err := errors.Join(archive.AddFS(os.DirFS(dir)), archive.Close())
	return zipped.Bytes(), err
}
