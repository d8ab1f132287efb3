// Package checkpoint keeps a running match's chunks in the private store. They are numbered
// from 0 and shared by all attempts: the first write of each wins, and the others adopt it.
package checkpoint

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/aicodebattle/acb/layers/blob"
	"github.com/aicodebattle/acb/layers/match"
)

const root = "checkpoints/"

func key(matchID string, n int) string { return fmt.Sprintf("%s%s.%d.json.gz", root, matchID, n) }

// Load gives blob.ErrNotFound for a chunk that is not written, and nil for the one before the first.
func Load(ctx context.Context, private blob.Store, matchID string, n int) (*match.Chunk, error) {
	if n < 0 {
		return nil, nil
	}
	packed, err := private.Get(ctx, key(matchID, n))
	if err != nil {
		return nil, err
	}
	chunk, err := unpack(packed)
	if err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", key(matchID, n), err)
	}
	return chunk, nil
}

// Latest looks for chunks beyond the known ones. It returns their number, and the last, which is nil if there is none.
func Latest(ctx context.Context, private blob.Store, matchID string, known int) (int, *match.Chunk, error) {
	last, err := Load(ctx, private, matchID, known-1)
	for err == nil && (last == nil || last.Result == nil) {
		next, err := Load(ctx, private, matchID, known)
		if errors.Is(err, blob.ErrNotFound) {
			break
		} else if err != nil {
			return 0, nil, err
		}
		known, last = known+1, next
	}
	return known, last, err
}

// Save returns the chunk that stands as number n afterwards: this one, or a twin's.
func Save(ctx context.Context, private blob.Store, matchID string, n int, chunk *match.Chunk) (*match.Chunk, error) {
	packed, err := pack(chunk)
	if err != nil {
		return nil, err
	}
	if first, err := private.PutIfAbsent(ctx, key(matchID, n), packed); first || err != nil {
		return chunk, err
	}
	return Load(ctx, private, matchID, n)
}

// Discard deletes a match's first n chunks.
func Discard(ctx context.Context, private blob.Store, matchID string, n int) error {
	for i := range n {
		if err := private.Delete(ctx, key(matchID, i)); err != nil {
			return err
		}
	}
	return nil
}

// DiscardWhere lists every chunk, and then deletes those of the matches that unwanted names.
func DiscardWhere(ctx context.Context, private blob.Store, unwanted func(matchID string) (bool, error)) error {
	keys, err := private.List(ctx, root)
	for i := 0; i < len(keys) && err == nil; i++ {
		matchID, _, _ := strings.Cut(strings.TrimPrefix(keys[i], root), ".")
		var discard bool
		if discard, err = unwanted(matchID); discard && err == nil {
			err = private.Delete(ctx, keys[i])
		}
	}
	return err
}
