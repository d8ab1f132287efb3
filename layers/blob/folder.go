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

// scratch holds files until they are whole. No valid key reaches it.
const scratch = ".writing"

// Folder is a Store on disk.
type Folder struct {
	root string
	// placing stands in for hard links where the file system has none.
	placing sync.Mutex
}

// OpenFolder makes the folder if need be, and clears away what killed writers left.
func OpenFolder(root string) (*Folder, error) {
	if err := os.MkdirAll(filepath.Join(root, scratch), 0o700); err != nil {
		return nil, err
	}
	left, err := os.ReadDir(filepath.Join(root, scratch))
	for _, entry := range left {
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > time.Minute {
			_ = os.Remove(filepath.Join(root, scratch, entry.Name()))
		}
	}
	return &Folder{root: root}, err
}

func (f *Folder) path(key string) (string, error) {
	// To Windows, a name such as con or nul is a device in any folder.
	if !ValidKey(key) || !filepath.IsLocal(key) {
		return "", fmt.Errorf("%.80q is not a valid key: %w", key, ErrNotFound)
	}
	return filepath.Join(f.root, filepath.FromSlash(key)), nil
}

// Get reads a file.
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

// PutIfAbsent writes a file unless there is one.
func (f *Folder) PutIfAbsent(_ context.Context, key string, data []byte) (bool, error) {
	err := f.write(key, data, func(whole, path string) error {
		if err := os.Link(whole, path); err == nil || errors.Is(err, fs.ErrExist) {
			return err
		}
		f.placing.Lock()
		defer f.placing.Unlock()
		if _, err := os.Lstat(path); err == nil {
			return fs.ErrExist
		}
		return disk.Rename(whole, path)
	})
	if errors.Is(err, fs.ErrExist) {
		return false, nil
	}
	return err == nil, err
}

func (f *Folder) write(key string, data []byte, place func(whole, path string) error) error {
	path, err := f.path(key)
	if err != nil {
		return err
	}
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.MkdirAll(filepath.Join(f.root, scratch), 0o700)); err != nil {
		return err
	}
	return disk.Draft(filepath.Join(f.root, scratch), data, func(whole string) error { return place(whole, path) })
}

// Delete removes a file.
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

// List walks a folder.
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
