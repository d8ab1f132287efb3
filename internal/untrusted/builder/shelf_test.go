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

func TestTwoShelvesInOneFolderMakeAThingOnce(t *testing.T) {
	dir := t.TempDir()
	shelves := []*shelf{must(openShelf(dir)), must(openShelf(dir))}
	var made atomic.Int32
	var all sync.WaitGroup
	for i := range 8 {
		all.Go(func() {
			held, release, err := shelves[i%2].hold(t.Context(), "thing", func(dir string) error {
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
	s, refusal := must(openShelf(t.TempDir())), errors.New("no")
	_, _, err := s.hold(t.Context(), "thing", func(dir string) error { return errors.Join(writeFile(dir, "half", nil), refusal) })
	if found := names(s.dir); !errors.Is(err, refusal) || found != nil {
		t.Error(err, found)
	}
}

func TestWhatIsHeldIsDiscardedLater(t *testing.T) {
	s := must(openShelf(t.TempDir()))
	_, release, err := s.hold(t.Context(), "thing", func(string) error { return nil })
	must(0, err)
	s.discard("thing")
	if len(names(s.dir)) != 1 {
		t.Error("it went while it was held")
	}
	release()
	if names(s.dir) != nil {
		t.Error("it stayed")
	}
}

func TestOpeningSweepsUpAfterAKill(t *testing.T) {
	dir := t.TempDir()
	for name, age := range map[string]time.Duration{"part-left": 2 * partLife, "part-busy": 0, "forgotten": 2 * unusedLife, "used": 2 * partLife} {
		then := time.Now().Add(-age)
		must(0, errors.Join(writeFile(dir, name+"/file", nil), os.Chtimes(filepath.Join(dir, name), then, then)))
	}
	if found := names(must(openShelf(dir)).dir); !slices.Equal(found, []string{"part-busy", "used"}) {
		t.Error(found)
	}
}
