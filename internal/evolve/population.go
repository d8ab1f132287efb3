package evolve

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/aicodebattle/acb/internal/evolve/duel"
	"github.com/aicodebattle/acb/internal/evolve/island"
	"github.com/aicodebattle/acb/internal/untrusted/builder"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/store"
)

const mixed = "mixed"

var islandNames = []string{"python", "go", "rust", mixed}

func islandOf(language string) string {
	if slices.Contains(islandNames, language) {
		return language
	}
	return mixed
}

// A program's origins. A seed is one of the programs that an island starts with.
const seeded, bred, migrated = "seed", "bred", "migrated"

// population is all the saved state except the attempts. While candidates play, only one goroutine uses each island.
type population struct {
	progress progress
	islands  []*island.Island

	mu      sync.Mutex
	lineage map[string]*program
}

const progressKey = "progress"

func islandKey(is *island.Island) string { return "island/" + is.Name }

// progress, program and attempt are stored as JSON, so their keys must never change.
type progress struct {
	// Generation is the last that was finished.
	Generation int               `json:"generation"`
	Seed       uint64            `json:"seed"`
	Totals     published.Yield   `json:"totals"`
	History    []published.Epoch `json:"history"`
}

// program is a current or former member of an island. While it is there, the island holds its latest rating and record.
type program struct {
	published.Program
	Family string `json:"kin"`
	// HintIDs are the ids of the visitors' notes in its prompt. The text is not copied, so that a deleted note is no longer published.
	HintIDs []string `json:"hint_ids"`

	built *builder.Program
}

func (p *program) row(source string) store.Program {
	return store.Program{ID: p.ProgramID, Facts: p, Source: source}
}

func newPopulation() *population {
	p := &population{lineage: map[string]*program{}, progress: progress{History: []published.Epoch{}}}
	for _, name := range islandNames {
		p.islands = append(p.islands, &island.Island{Name: name})
	}
	return p
}

func loadPopulation(ctx context.Context, s *store.Store) (*population, error) {
	p := newPopulation()
	if err := s.EvolutionState(ctx, progressKey, &p.progress); err != nil {
		return nil, err
	}
	for _, is := range p.islands {
		if err := s.EvolutionState(ctx, islandKey(is), is); err != nil {
			return nil, err
		}
	}
	err := s.EachProgram(ctx, func(facts json.RawMessage) error {
		var known program
		err := json.Unmarshal(facts, &known)
		p.lineage[known.ProgramID] = &known
		return err
	})
	return p, err
}

func (p *population) island(name string) *island.Island {
	return p.islands[slices.Index(islandNames, name)]
}

func (p *population) program(id string) *program {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.lineage[id]
}

func (p *population) add(newcomer *program) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.lineage[newcomer.ProgramID] = newcomer
}

// programs returns all programs, oldest first.
func (p *population) programs() []*program {
	return slices.SortedFunc(maps.Values(p.lineage), func(a, b *program) int {
		return cmp.Or(a.Generation-b.Generation, cmp.Compare(a.Name, b.Name))
	})
}

// state returns the progress and every island, in the form in which they are saved.
func (p *population) state() map[string]any {
	state := map[string]any{progressKey: p.progress}
	for _, is := range p.islands {
		state[islandKey(is)] = is
	}
	return state
}

// randomSeed derives a seed from the run's seed and a purpose. All randomness comes from it, so that results do not depend
// on the order of work or on a restart.
func (p *population) randomSeed(purpose ...any) uint64 {
	digest := sha256.Sum256(fmt.Appendln(nil, p.progress.Seed, purpose))
	return binary.BigEndian.Uint64(digest[:]) >> 24
}

// pairing gives each round between two programs a map of its own.
func (p *population) pairing(a, b *program, round int) duel.Pairing {
	return duel.Pairing{A: a.player(), B: b.player(), Seed: p.randomSeed(min(a.ProgramID, b.ProgramID), max(a.ProgramID, b.ProgramID), round)}
}

// player returns the program as a player. A seed is played by its Go port, which makes the same moves.
// Any other program runs in the jail, and must have been built.
func (p *program) player() duel.Player {
	if p.Origin == seeded {
		return duel.Player{Name: p.Name, Start: duel.InProcess(p.Family).Start}
	}
	return duel.Player{Name: p.Name, Start: p.built.Bot}
}

func (p *program) build(ctx context.Context, s *store.Store, b *builder.Builder) error {
	if p.Origin == seeded || p.built != nil {
		return nil
	}
	source, err := s.ProgramSource(ctx, p.ProgramID)
	if err == nil {
		p.built, err = b.Build(ctx, p.Language, source)
	}
	return err
}

func count(r *published.Record, halfPoints int) {
	r.Games++
	*[]*int{&r.Losses, &r.Draws, &r.Wins}[halfPoints]++
}
