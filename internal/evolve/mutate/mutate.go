// Package mutate breeds strategy files without a language model: it changes their tuning numbers, and nothing else.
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
// language, and at least one changed at random. heat runs from 0, for one small change, to 2.
func Breed(rng *rand.Rand, language string, parents []string, heat float64) (source, summary string, err error) {
	lang := languages[language]
	if lang == nil || len(parents) == 0 {
		return "", "", fmt.Errorf("breeding needs a kit's language and a parent, and has %q and %d", language, len(parents))
	}
	child := read(lang, parents[0])
	if len(child.genes) == 0 {
		return "", "", ErrNothingToTune
	}
	if heat = min(heat, 2); !(heat > 0) {
		heat = 0
	}
	var mates []map[string]float64
	for _, parent := range parents[1:] {
		mates = append(mates, valuesIn(parent))
	}
	var crossed, mutated []string
	sure := drawGene(rng, child.genes)
	for i, g := range child.genes {
		switch parent := rng.IntN(len(parents)); {
		case i == sure || rng.Float64() < heat*g.chance():
			if g.set(g.perturbed(rng, heat)) {
				mutated = append(mutated, g.change())
			}
		case parent > 0:
			if value, shared := mates[parent-1][key(g.name)]; shared && g.set(value) {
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

// drawGene favours the genes that are likelier to mutate.
func drawGene(rng *rand.Rand, genes []*gene) (chosen int) {
	sum := 0.0
	for i, g := range genes {
		if sum += g.chance(); rng.Float64()*sum < g.chance() {
			chosen = i
		}
	}
	return chosen
}

// Carry gives to the numbers that from has under the same names. It counts those, changed or not.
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
