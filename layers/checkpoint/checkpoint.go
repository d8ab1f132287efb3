// Package checkpoint saves the progress of a running match in the private file store, so that
// the match can continue after a failure. A match is played in chunks. A chunk is a series of
// turns together with the position after them, and a checkpoint is a saved chunk.
//
// The chunks of a match are numbered from 0. If two runs of the match play the same chunk, the
// first one to save it wins, and the other continues from the saved chunk.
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

// Load returns chunk n of a match, or blob.ErrNotFound if it has not been saved. For n = -1,
// the chunk before the first, it returns nil.
func Load(ctx context.Context, private blob.Store, matchID string, n int) (*match.Chunk, error) {
	if n < 0 {
		return nil, nil
	}
	compressed, err := private.Get(ctx, key(matchID, n))
	if err != nil {
		return nil, err
	}
	chunk, err := decode(compressed)
	if err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", key(matchID, n), err)
	}
	return chunk, nil
}

// Latest returns the number of saved chunks, and the last of them, which is nil if there is
// none. The caller passes the number of chunks that it already knows of, and Latest looks for
// later ones. It returns blob.ErrNotFound if the last known chunk is missing.
func Latest(ctx context.Context, private blob.Store, matchID string, known int) (int, *match.Chunk, error) {
	last, err := Load(ctx, private, matchID, known-1)
	for err == nil && (last == nil || last.Result == nil) {
		next, err := Load(ctx, private, matchID, known)
		if errors.Is(err, blob.ErrNotFound) {
			break
		} else if err != nil {
			return 0, nil, err
		}
		known++
		last = next
	}
	return known, last, err
}

// Save stores chunk n unless a duplicate run has already stored it. It returns whichever chunk
// is stored, and the caller must continue from that one.
func Save(ctx context.Context, private blob.Store, matchID string, n int, chunk *match.Chunk) (*match.Chunk, error) {
	compressed, err := encode(chunk)
	if err != nil {
		return nil, err
	}
	first, err := private.PutIfAbsent(ctx, key(matchID, n), compressed)
	if first || err != nil {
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

// DiscardWhere deletes all chunks of the matches for which unwanted returns true. It lists the
// chunks before it first calls unwanted.
func DiscardWhere(ctx context.Context, private blob.Store, unwanted func(matchID string) (bool, error)) error {
	keys, err := private.List(ctx, root)
	if err != nil {
		return err
	}
	for _, chunkKey := range keys {
		matchID, _, _ := strings.Cut(strings.TrimPrefix(chunkKey, root), ".")
		discard, err := unwanted(matchID)
		if err != nil {
			return err
		}
		if !discard {
			continue
		}
		if err := private.Delete(ctx, chunkKey); err != nil {
			return err
		}
	}
	return nil
}
