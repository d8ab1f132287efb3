package blob

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/aicodebattle/acb/layers/internal/disk"
)

// scratch is the folder for files that are still being written. No valid key points into it.
const scratch = ".writing"

// Folder is a Store that keeps its files in a folder on the local disk.
type Folder struct {
	root string
	// placing makes PutIfAbsent atomic within this process, on a file system that has no hard links.
	placing sync.Mutex
}

// OpenFolder creates the folder if it is missing, and removes the temporary files that killed processes left in it.
func OpenFolder(root string) (*Folder, error) {
	if err := os.MkdirAll(filepath.Join(root, scratch), 0o700); err != nil {
		return nil, err
	}
	leftovers, err := os.ReadDir(filepath.Join(root, scratch))
	for _, entry := range leftovers {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > time.Minute {
			_ = os.Remove(filepath.Join(root, scratch, entry.Name()))
		}
	}
	return &Folder{root: root}, err
}

func (f *Folder) path(key string) (string, error) {
	// On Windows, a name such as con or nul is a device in any folder.
	if !ValidKey(key) || !filepath.IsLocal(key) {
		return "", fmt.Errorf("%.80q is not a valid key: %w", key, ErrNotFound)
	}
	return filepath.Join(f.root, filepath.FromSlash(key)), nil
}

// Get returns the contents of a file, or ErrNotFound.
func (f *Folder) Get(_ context.Context, key string) ([]byte, error) {
	path, err := f.path(key)
	if err != nil {
		return nil, err
	}
	data, err := disk.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) || err != nil && isFolder(path) {
		return nil, fmt.Errorf("%s: %w", key, ErrNotFound)
	}
	return data, err
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// Put writes or replaces a file.
func (f *Folder) Put(_ context.Context, key string, data []byte) error {
	return f.write(key, data, disk.Rename)
}

// PutIfAbsent writes a file only if the key has none, and reports whether this call wrote it.
func (f *Folder) PutIfAbsent(_ context.Context, key string, data []byte) (bool, error) {
	err := f.write(key, data, func(temp, path string) error {
		if err := os.Link(temp, path); err == nil || errors.Is(err, fs.ErrExist) {
			return err
		}
		f.placing.Lock()
		defer f.placing.Unlock()
		if _, err := os.Lstat(path); err == nil {
			return fs.ErrExist
		}
		return disk.Rename(temp, path)
	})
	if errors.Is(err, fs.ErrExist) {
		return false, nil
	}
	return err == nil, err
}

func (f *Folder) write(key string, data []byte, place func(temp, path string) error) error {
	path, err := f.path(key)
	if err != nil {
		return err
	}
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.MkdirAll(filepath.Join(f.root, scratch), 0o700)); err != nil {
		return err
	}
	return disk.WriteTemp(filepath.Join(f.root, scratch), data, func(temp string) error { return place(temp, path) })
}

// Delete removes a file. A missing file is not an error.
func (f *Folder) Delete(_ context.Context, key string) error {
	path, err := f.path(key)
	if err == nil {
		err = disk.Remove(path)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// List returns the sorted keys of all files below a folder.
func (f *Folder) List(_ context.Context, folder string) ([]string, error) {
	var keys []string
	err := fs.WalkDir(os.DirFS(f.root), strings.TrimSuffix(folder, "/"), func(key string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && ValidKey(key) {
			keys = append(keys, key)
		}
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		}
		return err
	})
	slices.Sort(keys)
	return keys, err
}
