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
	// partPrefix marks a folder that is being made or removed, or that a killed process left.
	partPrefix = "part-"
	partLife   = time.Hour
	unusedLife = 14 * 24 * time.Hour
)

// shelf is a folder of folders, each of which appears whole or not at all, and can be made again.
// Several processes may share one.
type shelf struct {
	dir string

	mu    sync.Mutex
	items map[string]*item
}

type item struct {
	// making is held by whoever looks for the folder or makes it.
	making    chan struct{}
	holders   int
	discarded bool
}

func openShelf(dir string) (*shelf, error) {
	dir, err := filepath.Abs(dir)
	s := &shelf{dir: dir, items: map[string]*item{}}
	part := ""
	if err == nil {
		part, err = s.newPart()
	}
	if err != nil {
		return nil, fmt.Errorf("builds need a folder that can be written to: %w", err)
	}
	_ = os.Remove(part)
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		life := unusedLife
		if strings.HasPrefix(entry.Name(), partPrefix) {
			life = partLife
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > life {
			s.remove(entry.Name())
		}
	}
	return s, err
}

func (s *shelf) newPart() (string, error) {
	if err := os.MkdirAll(s.dir, 0o700); err != nil {
		return "", err
	}
	return os.MkdirTemp(s.dir, partPrefix)
}

// hold returns the folder of that name, which fill makes if it is not there. It stays until release.
func (s *shelf) hold(ctx context.Context, name string, fill func(dir string) error) (dir string, release func(), err error) {
	s.mu.Lock()
	it := s.items[name]
	if it == nil {
		it = &item{making: make(chan struct{}, 1)}
		s.items[name] = it
	}
	it.holders++
	s.mu.Unlock()
	release = func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		it.holders--
		if it.holders == 0 {
			delete(s.items, name)
			if it.discarded {
				s.remove(name)
			}
		}
	}
	dir = filepath.Join(s.dir, name)
	select {
	case it.making <- struct{}{}:
		if now := time.Now(); os.Chtimes(dir, now, now) != nil {
			err = s.make(ctx, dir, fill)
		}
		<-it.making
	case <-ctx.Done():
		err = ctx.Err()
	}
	if err != nil {
		release()
		return "", nil, err
	}
	return dir, release, nil
}

func (s *shelf) make(ctx context.Context, dir string, fill func(dir string) error) error {
	part, err := s.newPart()
	if err != nil {
		return err
	}
	defer os.RemoveAll(part)
	// The lock only saves two processes from doing the same work, so its failure is none.
	lock := flock.New(filepath.Join(s.dir, partPrefix+filepath.Base(dir)+".lock"))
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
	if err := errors.Join(openToAll(part), eachPath(part, flush)); err != nil {
		return err
	}
	err = os.Rename(part, dir)
	if _, absent := os.Stat(dir); absent == nil {
		return nil // Another process may have come first.
	}
	return err
}

func (s *shelf) discard(name string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if it := s.items[name]; it != nil {
		it.discarded = true
	} else {
		s.remove(name)
	}
}

// remove renames first, so that a kill leaves no half of a folder under its name.
func (s *shelf) remove(name string) {
	doomed := filepath.Join(s.dir, name)
	if part := filepath.Join(s.dir, partPrefix+name); os.Rename(doomed, part) == nil {
		doomed = part
	}
	_ = os.RemoveAll(doomed)
}

// openToAll undoes the umask, as root's jails run as another user. The shelf itself stays private.
func openToAll(dir string) error {
	return eachPath(dir, func(path string) error { return os.Chmod(path, 0o755) })
}

// flush keeps a power cut from leaving empty files under a finished name.
func flush(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	_ = file.Sync() // Not every file system can.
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
