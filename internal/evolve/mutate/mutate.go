// Package mutate breeds strategy files without a language model: it changes their tuning numbers, and nothing else.
//
// A gene is one number that can safely be changed: a named constant, an argument to one of the kit's jobs (such as gather),
// or a cost in a stance (the kit's setting for how willing a unit is to fight). Genes are found with regular expressions,
// in all of the kits' languages, and are matched between files by name.
package mutate

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
)

// ErrNothingToTune means that a strategy file has no number that can safely be changed.
var ErrNothingToTune = errors.New("the strategy has no tuning constants: name its numbers, as the starter does")

// Breed returns parents[0] with some numbers taken from the other parents, which may be in any
// language, and at least one changed at random. temperature ranges from 0, for one small change, to 2.
func Breed(rng *rand.Rand, language string, parents []string, temperature float64) (source, summary string, err error) {
	lang := languages[language]
	if lang == nil || len(parents) == 0 {
		return "", "", fmt.Errorf("breeding needs a kit's language and a parent, and has %q and %d", language, len(parents))
	}
	child := read(lang, parents[0])
	if len(child.genes) == 0 {
		return "", "", ErrNothingToTune
	}
	temperature = min(temperature, 2)
	if !(temperature > 0) { // This includes NaN.
		temperature = 0
	}
	var otherParents []map[string]float64
	for _, parent := range parents[1:] {
		otherParents = append(otherParents, valuesIn(parent))
	}
	var crossed, mutated []string
	certain := drawGene(rng, child.genes)
	for i, g := range child.genes {
		switch parent := rng.IntN(len(parents)); {
		case i == certain || rng.Float64() < temperature*g.chance():
			changed := g.set(g.perturbed(rng, temperature))
			if changed {
				mutated = append(mutated, g.change())
			}
		case parent > 0:
			value, shared := otherParents[parent-1][key(g.name)]
			if !shared {
				continue
			}
			changed := g.set(value)
			if changed {
				crossed = append(crossed, g.change())
			}
		}
	}
	summary = "Mutated " + list(mutated) + "."
	if crossed != nil {
		summary += " Took from the other parents " + list(crossed) + "."
	}
	return child.write(), summary, nil
}

// drawGene picks the gene that is certain to mutate. It favours the genes that have a higher chance.
func drawGene(rng *rand.Rand, genes []*gene) (chosen int) {
	sum := 0.0
	for i, g := range genes {
		sum += g.chance()
		if rng.Float64()*sum < g.chance() {
			chosen = i
		}
	}
	return chosen
}

// Carry copies the numbers of the source from into the source to, where both use the same name.
// carried counts the shared names, including those whose value did not change.
func Carry(from, to, toLanguage string) (source string, carried int) {
	lang := languages[toLanguage]
	if lang == nil {
		return to, 0
	}
	values, file := valuesIn(from), read(lang, to)
	for _, g := range file.genes {
		if value, shared := values[key(g.name)]; shared {
			g.set(value)
			carried++
		}
	}
	return file.write(), carried
}

func valuesIn(source string) map[string]float64 {
	values := map[string]float64{}
	for _, g := range read(languageOf(source), source).genes {
		if !g.unlimited {
			values[key(g.name)] = g.value
		}
	}
	return values
}

// key is the same for raidUnits and RAID_UNITS.
func key(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }

func list(changes []string) string {
	const most = 16
	if len(changes) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(changes[:most], ", "), len(changes)-most)
	}
	return strings.Join(changes, ", ")
}
