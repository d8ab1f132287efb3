package builder

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func names(dir string) []string {
	var found []string
	for _, entry := range must(os.ReadDir(dir)) {
		found = append(found, entry.Name())
	}
	return found
}

func TestTwoCachesInOneFolderCreateAnEntryOnce(t *testing.T) {
	dir := t.TempDir()
	caches := []*folderCache{must(openFolderCache(dir)), must(openFolderCache(dir))}
	var made atomic.Int32
	var all sync.WaitGroup
	for i := range 8 {
		all.Go(func() {
			held, release, err := caches[i%2].acquire(t.Context(), "thing", func(dir string) error {
				made.Add(1)
				return writeFile(dir, "a/b", []byte("whole"))
			})
			must(0, err)
			defer release()
			if data := must(os.ReadFile(held + "/a/b")); string(data) != "whole" {
				t.Errorf("%q", data)
			}
		})
	}
	all.Wait()
	if found := names(dir); made.Load() != 1 || len(found) != 1 {
		t.Errorf("made %d times, leaving %v", made.Load(), found)
	}
}

func TestAFailureLeavesNothing(t *testing.T) {
	c, failure := must(openFolderCache(t.TempDir())), errors.New("no")
	_, _, err := c.acquire(t.Context(), "thing", func(dir string) error { return errors.Join(writeFile(dir, "half", nil), failure) })
	if found := names(c.dir); !errors.Is(err, failure) || found != nil {
		t.Error(err, found)
	}
}

func TestAnEntryInUseIsDiscardedWhenItIsReleased(t *testing.T) {
	c := must(openFolderCache(t.TempDir()))
	_, release, err := c.acquire(t.Context(), "thing", func(string) error { return nil })
	must(0, err)
	c.discard("thing")
	if len(names(c.dir)) != 1 {
		t.Error("the entry was removed while it was in use")
	}
	release()
	if names(c.dir) != nil {
		t.Error("the entry was not removed after its release")
	}
}

func TestOpeningRemovesAbandonedAndUnusedFolders(t *testing.T) {
	dir := t.TempDir()
	for name, age := range map[string]time.Duration{"part-left": 2 * partMaxAge, "part-busy": 0, "forgotten": 2 * unusedMaxAge, "used": 2 * partMaxAge} {
		then := time.Now().Add(-age)
		must(0, errors.Join(writeFile(dir, name+"/file", nil), os.Chtimes(filepath.Join(dir, name), then, then)))
	}
	if found := names(must(openFolderCache(dir)).dir); !slices.Equal(found, []string{"part-busy", "used"}) {
		t.Error(found)
	}
}
