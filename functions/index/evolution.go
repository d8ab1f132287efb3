package index

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/aicodebattle/acb/layers/blob"
	"github.com/aicodebattle/acb/layers/published"
)

// publishEvolution makes empty files for an arena that has no evolver. It never overwrites an evolver's files.
func (p *publisher) publishEvolution(ctx context.Context) error {
	if !p.rebuild {
		return nil
	}
	for key, empty := range map[string]any{
		published.LineageKey: published.Lineage{UpdatedAt: p.now, Programs: []published.Program{}},
		published.MetaKey:    published.Meta{UpdatedAt: p.now, Islands: []published.Island{}, History: []published.Epoch{}},
		published.LogKey:     published.Log{UpdatedAt: p.now, Attempts: []published.Outcome{}},
	} {
		// A read costs far less than a conditional write that the bucket refuses.
		_, err := p.Public.Get(ctx, key)
		if errors.Is(err, blob.ErrNotFound) {
			data, _ := json.Marshal(empty) // All are plain structs.
			_, err = p.Public.PutIfAbsent(ctx, key, data)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
