package evolve

import (
	"context"
	"errors"

	"github.com/aicodebattle/acb/internal/evolve/duel"
	"github.com/aicodebattle/acb/internal/untrusted/builder"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/store"
)

// Contender is a bred program, ready to play.
type Contender struct {
	published.Program
	Player duel.Player
	// Ancestor is the seed program that it descends from, following the first parent in each generation.
	Ancestor duel.Player
}

// Best finds the highest rated bred program on an island, or on all islands if islandName is "".
// It only reads, so an evolver may be running at the same time.
func Best(ctx context.Context, s *store.Store, b *builder.Builder, islandName string) (*Contender, error) {
	saved, err := loadPopulation(ctx, s)
	if err != nil {
		return nil, err
	}
	var best *Contender
	for _, is := range saved.islands {
		for _, m := range is.Members {
			if m.Origin != seeded && (islandName == "" || islandName == is.Name) && (best == nil || m.Elo > best.Elo) {
				best = &Contender{Program: m.Program}
			}
		}
	}
	if best == nil {
		return nil, errors.New("no program has been promoted there: run acb evolve first")
	}
	p := saved.program(best.ProgramID)
	if err := p.build(ctx, s, b); err != nil {
		return nil, err
	}
	best.Player = p.player()
	for p.Origin != seeded {
		p = saved.program(p.Parents[0])
	}
	best.Ancestor = p.player()
	return best, nil
}
