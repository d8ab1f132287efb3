package builder

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"
)

const (
	// partPrefix marks a temporary folder: one that is being created or removed, or that a killed process left behind.
	partPrefix = "part-"
	// Opening a cache removes the temporary folders and the unused entries that are older than these.
	partMaxAge   = time.Hour
	unusedMaxAge = 14 * 24 * time.Hour
)

// folderCache is a cache on disk whose entries are folders. An entry appears completely or not at all, and can be created again.
// Several processes may share one cache.
type folderCache struct {
	dir string

	mu      sync.Mutex
	entries map[string]*cacheEntry
}

type cacheEntry struct {
	// creating is a lock, held by the goroutine that looks for the folder or creates it.
	creating  chan struct{}
	users     int
	discarded bool
}

func openFolderCache(dir string) (*folderCache, error) {
	dir, err := filepath.Abs(dir)
	c := &folderCache{dir: dir, entries: map[string]*cacheEntry{}}
	part := ""
	if err == nil {
		part, err = c.newPart()
	}
	if err != nil {
		return nil, fmt.Errorf("builds need a folder that can be written to: %w", err)
	}
	_ = os.Remove(part)
	files, err := os.ReadDir(dir)
	for _, file := range files {
		maxAge := unusedMaxAge
		if strings.HasPrefix(file.Name(), partPrefix) {
			maxAge = partMaxAge
		}
		if info, err := file.Info(); err == nil && time.Since(info.ModTime()) > maxAge {
			c.remove(file.Name())
		}
	}
	return c, err
}

func (c *folderCache) newPart() (string, error) {
	if err := os.MkdirAll(c.dir, 0o700); err != nil {
		return "", err
	}
	return os.MkdirTemp(c.dir, partPrefix)
}

// acquire returns the folder with this name. If it does not exist, fill creates its contents. It is not removed before release is called.
func (c *folderCache) acquire(ctx context.Context, name string, fill func(dir string) error) (dir string, release func(), err error) {
	c.mu.Lock()
	entry := c.entries[name]
	if entry == nil {
		entry = &cacheEntry{creating: make(chan struct{}, 1)}
		c.entries[name] = entry
	}
	entry.users++
	c.mu.Unlock()
	release = func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		entry.users--
		if entry.users == 0 {
			delete(c.entries, name)
			if entry.discarded {
				c.remove(name)
			}
		}
	}
	dir = filepath.Join(c.dir, name)
	select {
	case entry.creating <- struct{}{}:
		// Updating the time marks the folder as used. It fails if the folder does not exist.
		now := time.Now()
		touchErr := os.Chtimes(dir, now, now)
		if touchErr != nil {
			err = c.create(ctx, dir, fill)
		}
		<-entry.creating
	case <-ctx.Done():
		err = ctx.Err()
	}
	if err != nil {
		release()
		return "", nil, err
	}
	return dir, release, nil
}

func (c *folderCache) create(ctx context.Context, dir string, fill func(dir string) error) error {
	part, err := c.newPart()
	if err != nil {
		return err
	}
	defer os.RemoveAll(part)
	// The lock only stops two processes from doing the same work, so a failure to get it is harmless.
	lock := flock.New(filepath.Join(c.dir, partPrefix+filepath.Base(dir)+".lock"))
	if locked, _ := lock.TryLockContext(ctx, 50*time.Millisecond); locked {
		defer lock.Close()
		defer os.Remove(lock.Path())
	}
	if _, err := os.Stat(dir); err == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	if err := fill(part); err != nil {
		return err
	}
	if err := errors.Join(makeReadableByAll(part), eachPath(part, flush)); err != nil {
		return err
	}
	err = os.Rename(part, dir)
	if _, statErr := os.Stat(dir); statErr == nil {
		return nil // The rename fails if another process created the folder first.
	}
	return err
}

func (c *folderCache) discard(name string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if entry := c.entries[name]; entry != nil {
		entry.discarded = true
	} else {
		c.remove(name)
	}
}

// remove renames the folder first, so that a killed process never leaves a partly deleted folder under an entry's name.
func (c *folderCache) remove(name string) {
	path, part := filepath.Join(c.dir, name), filepath.Join(c.dir, partPrefix+name)
	if err := os.Rename(path, part); err == nil {
		path = part
	}
	_ = os.RemoveAll(path)
}

// makeReadableByAll overrides the umask, because a jail started by root runs as another user. The cache's own folder stays private.
func makeReadableByAll(dir string) error {
	return eachPath(dir, func(path string) error { return os.Chmod(path, 0o755) })
}

// flush writes a file to disk, so that a power failure cannot leave empty files in a finished entry.
func flush(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	_ = file.Sync() // Not every file system supports this.
	return file.Close()
}

func eachPath(dir string, do func(path string) error) error {
	return filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		return do(path)
	})
}

func writeFile(dir, name string, data []byte) error {
	path := filepath.Join(dir, filepath.FromSlash(name))
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o600)
}
