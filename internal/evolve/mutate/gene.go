package mutate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
)

// largest limits every number. A number that is already larger is meant as infinity or is a random seed, so it is not changed.
const largest = 9999

// gene is one number of a strategy, with the values that it may take.
type gene struct {
	name        string
	value, was  float64
	least, most float64
	real        bool
	// inline is set for a number that has no name of its own in the source.
	inline bool
	// unlimited is set if the source says ALL. value is then a limit that would rarely be reached.
	unlimited bool
	changed   bool
}

// The words in a constant's name, and its type, decide its range.
var (
	takesEitherSign = regexp.MustCompile(`(^|_)(bias|outward|win|trade|offset)(_|$)`)
	mayBeNone       = regexp.MustCompile(`(^|_)(spare|guards?|garrison|steps|energy|slack|margin|bonus|penalty)$`)
	wordStart       = regexp.MustCompile(`([a-z0-9])([A-Z])`)
	narrowType      = regexp.MustCompile(`^(u?int8|[iu]8|byte)$`)
	unsignedType    = regexp.MustCompile(`^(u|byte)`)
	realType        = regexp.MustCompile(`^(f\d|float|double)`)
)

// newGene returns nil for a number that should not be changed. kind is its declared type, if any.
func newGene(name, digits, kind string, divides bool) *gene {
	value, err := strconv.ParseFloat(strings.ReplaceAll(digits, "_", ""), 64)
	if err != nil || math.Abs(value) > largest {
		return nil
	}
	g := &gene{name: name, value: value, was: value, most: largest, real: strings.Contains(digits, ".") || realType.MatchString(kind)}
	step := 1.0
	if g.real {
		step = 0.001
	}
	if narrowType.MatchString(kind) {
		g.most = math.MaxInt8
	}
	switch words := strings.ToLower(wordStart.ReplaceAllString(name, "${1}_$2")); {
	case takesEitherSign.MatchString(words) && !divides && !unsignedType.MatchString(kind):
		g.least = -g.most
	case value < 0:
		g.least, g.most = -g.most, -step
	case g.real && value > 0 && value < 1:
		g.least, g.most = step, 1-step
	case divides || value > 0 && !mayBeNone.MatchString(words):
		g.least = step
	}
	if value < g.least || value > g.most {
		return nil
	}
	return g
}

// chance is the probability of a mutation at temperature 1. It is higher for a named number, because authors name the numbers that matter most.
func (g *gene) chance() float64 {
	if g.inline {
		return 0.08
	}
	return 0.2
}

// perturbed returns a random value that is in range and differs from the current one.
func (g *gene) perturbed(rng *rand.Rand, temperature float64) float64 {
	const signedScale = 12 // About the value of one step, in a stance's costs.
	const leastJump = 0.15 // The effect of a smaller change could not be measured in the number of games that we can afford.
	jump, step := rng.NormFloat64()*(0.1+0.35*temperature), 1.0
	jump += math.Copysign(leastJump, jump)
	if g.real {
		step = max(0.001, math.Abs(g.value)/20)
	}
	next := g.value * math.Exp(jump)
	switch {
	case g.least < 0 && g.most > 0:
		scale := math.Abs(g.value)
		if !g.real || scale == 0 {
			scale = max(scale, signedScale*step)
		}
		next = g.value + jump*scale
	case g.value == 0:
		next = math.Abs(jump) * 4 * step
	}
	step = math.Copysign(step, jump)
	for _, value := range []float64{next, g.value + step} {
		value = g.fit(value)
		if value != g.value {
			return value
		}
	}
	return g.fit(g.value - step)
}

func (g *gene) fit(value float64) float64 {
	if g.real {
		value = math.Round(value*1000) / 1000
	} else {
		value = math.Round(value)
	}
	return min(max(value, g.least), g.most) + 0 // Adding 0 turns -0 into 0.
}

// set stores the nearest value that the gene allows, and reports whether that is a change.
func (g *gene) set(value float64) bool {
	value = g.fit(value)
	if value == g.value && !g.unlimited {
		return false
	}
	g.value, g.changed = value, true
	return true
}

func (g *gene) format(value float64) string {
	text := strconv.FormatFloat(value, 'f', -1, 64)
	if g.real && !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

func (g *gene) String() string { return g.format(g.value) }

func (g *gene) change() string {
	was := g.format(g.was)
	if g.unlimited {
		was = "ALL"
	}
	return fmt.Sprintf("%.40s %s → %s", g.name, was, g)
}
