// Package blobtest has the tests that every implementation of blob.Store must pass.
package blobtest

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"

	"github.com/aicodebattle/acb/layers/blob"
	"github.com/aicodebattle/acb/layers/gz"
)

// Run tests a store, which must be empty. Each subtest writes its own keys, so any of them can run alone.
func Run(t *testing.T, s blob.Store) {
	t.Run("a file comes back byte for byte", func(t *testing.T) {
		for key, data := range map[string][]byte{"data/a.json": []byte(`{"名":1}`), "replays/a.json.gz": gz.Pack([]byte("{}")), "data/empty.json": {}} {
			must(t, s.Put(t.Context(), key, []byte("older")))
			must(t, s.Put(t.Context(), key, data))
			checkContents(t, s, key, data)
		}
	})
	t.Run("a missing file is not found, and can be deleted", func(t *testing.T) {
		must(t, s.Put(t.Context(), "gone/a.json", []byte("1")))
		for _, key := range []string{"gone/a.json", "gone/a.json", "never/b.json"} {
			must(t, s.Delete(t.Context(), key))
			if _, err := s.Get(t.Context(), key); !errors.Is(err, blob.ErrNotFound) {
				t.Errorf("%s: %v", key, err)
			}
		}
	})
	t.Run("only one of several concurrent first writes succeeds", func(t *testing.T) { firstWriteWins(t, s) })
	t.Run("a list has one folder's keys in order", func(t *testing.T) {
		for _, key := range []string{"list/b.json", "list/deep/c.json", "list/a.json", "listing/d.json"} {
			must(t, s.Put(t.Context(), key, []byte("1")))
		}
		for folder, want := range map[string][]string{"list/": {"list/a.json", "list/b.json", "list/deep/c.json"}, "none/": nil} {
			if got, err := s.List(t.Context(), folder); err != nil || !slices.Equal(got, want) {
				t.Errorf("%s: %v, %v", folder, got, err)
			}
		}
	})
	t.Run("an invalid key reaches no file", func(t *testing.T) {
		// Several of the keys below would lead to this file if they were accepted.
		must(t, s.Put(t.Context(), "keys/a.json", []byte("1")))
		for _, key := range []string{"", "keys", "keys/", "/keys/a.json", "keys/../keys/a.json", "../a.json", `keys\a.json`, "keys/a.json/b", "keys/a.json\x00"} {
			if _, err := s.Get(t.Context(), key); !errors.Is(err, blob.ErrNotFound) {
				t.Errorf("%q: %v", key, err)
			}
		}
		if s.Put(t.Context(), "../outside.json", nil) == nil {
			t.Error("a key with .. was written")
		}
	})
}

func firstWriteWins(t *testing.T, s blob.Store) {
	const key = "checkpoints/m_0.0.json.gz"
	winners := make(chan []byte, 8)
	var writing sync.WaitGroup
	for i := range cap(winners) {
		writing.Go(func() {
			data := gz.Pack(fmt.Append(nil, i))
			if first, err := s.PutIfAbsent(t.Context(), key, data); err != nil {
				t.Error(err)
			} else if first {
				winners <- data
			}
		})
	}
	writing.Wait()
	if len(winners) != 1 {
		t.Fatalf("%d writers won", len(winners))
	}
	checkContents(t, s, key, <-winners)
}

func checkContents(t *testing.T, s blob.Store, key string, want []byte) {
	t.Helper()
	if got, err := s.Get(t.Context(), key); err != nil || !bytes.Equal(got, want) {
		t.Errorf("%s holds %q (%v), not %q", key, got, err, want)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
