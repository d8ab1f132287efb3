package evolve

import (
	"context"
	"fmt"

	"github.com/aicodebattle/acb/internal/evolve/island"
	"github.com/aicodebattle/acb/internal/evolve/mutate"
	"github.com/aicodebattle/acb/internal/evolve/prompt"
)

const mutateName = "mutate"

// mutate writes a candidate without a model. It draws new parents if the first has no constants, like the house bot random.
// It returns no source if every draw fails.
func (d *draft) mutate(ctx context.Context) (source, summary string, err error) {
	const draws = 8
	for range draws {
		parents, err := d.drawParents(ctx)
		if err != nil {
			return "", "", err
		}
		var sources []string
		for _, p := range parents {
			sources = append(sources, p.Source)
		}
		if source, changes, err := mutate.Breed(d.rng, d.a.Language, sources, d.a.temperature()); err == nil {
			return source, "Parents: " + prompt.Names(parents) + ". " + changes, nil
		}
	}
	return "", "", nil
}

// carry replaces translation when there is no model. It copies the migrant's constants into the program on this island
// that shares the most of them. Among equals, it prefers a program of the migrant's family.
func (d *draft) carry(ctx context.Context) (source, summary string, err error) {
	from, err := d.Store.ProgramSource(ctx, d.migrant.ProgramID)
	if err != nil {
		return "", "", err
	}
	var host *island.Member
	best, most := -1, 0
	for _, m := range d.island.Playing() {
		if !d.canBeFirstParent(m) {
			continue
		}
		to, err := d.Store.ProgramSource(ctx, m.ProgramID)
		if err != nil {
			return "", "", err
		}
		carried, n := mutate.Carry(from, to, m.Language)
		fit := 2 * n
		if m.Family == d.migrant.Family {
			fit++
		}
		if fit > best {
			host, best, most, source = m, fit, n, carried
		}
	}
	// The code comes from the host, so the host is the first parent.
	if _, err := d.setParents(ctx, host.Language, host, d.migrant); err != nil || most == 0 {
		return "", "", err
	}
	return source, fmt.Sprintf("It cannot translate, so it carries %d constants of %s into the code of %s.", most, d.migrant.Name, host.Name), nil
}
