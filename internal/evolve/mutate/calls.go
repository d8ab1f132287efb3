package mutate

import (
	"regexp"
	"slices"
	"strings"
)

// jobs has the kit's functions that take tuning numbers, with the names of their last parameters.
var jobs = map[string][]string{
	"defend":   {"radius2", "spare", "reach", "stance"},
	"gather":   {"limit", "reach", "radius2", "stance"},
	"explore":  {"limit", "outward", "stance"},
	"garrison": {"limit", "stance"},
	"raid":     {"stance"},
	"ahead":    {"units", "percent"},
}

// highLimits are the limits that a mutation starts from when it replaces ALL with a number.
var highLimits = map[string]string{"gather_limit": "20", "gather_radius2": "900"}

var stanceCosts = []string{"win", "trade", "loss"}

// builtInStances are the stances that every kit defines.
var builtInStances = map[string]struct {
	costs  [3]string
	detour bool
}{
	"shy":     {[3]string{"60", "80", "100"}, true},
	"careful": {[3]string{"-15", "40", "80"}, false},
	"bold":    {[3]string{"-20", "0", "60"}, false},
	"fierce":  {[3]string{"-25", "-10", "18"}, false},
}

const (
	qualifier   = `(?:\\?\w+(?:\.|::|\\))*`
	stanceStart = `(?:new\s+)?` + qualifier + `Stance\s*[({]`
)

var (
	call         = regexp.MustCompile(`(\w+)\(`)
	namedStance  = anyOf(`(\w+)(?:\s*:\s*`+qualifier+`Stance)?\s*:?=\s*`+stanceStart, `(\w+)\s*:\s*`+qualifier+`Stance\s*=\s*\{`)
	inlineStance = regexp.MustCompile(`^(?:` + stanceStart + `|\{)`)
	kitName      = regexp.MustCompile(`^` + qualifier + `([A-Z]\w+)$`)
	literal      = regexp.MustCompile(`^(?:(\w+)\s*[:=]\s*)?(-?(?:0|[1-9]\d*))$`)
)

// arguments lists the arguments of a call. from is the position after its opening bracket.
func (f *file) arguments(from int) []span {
	const longest = 1000
	var found []span
	depth := 0
	for i, end := from, min(len(f.code), from+longest); i < end; i++ {
		switch c := f.code[i]; {
		case strings.IndexByte("([{", c) >= 0:
			depth++
		case strings.IndexByte(")]}", c) >= 0 && depth > 0:
			depth--
		case strings.IndexByte(")]},", c) >= 0 && depth == 0:
			text := f.code[from:i]
			if trimmed := strings.TrimSpace(text); trimmed != "" {
				start := from + strings.Index(text, trimmed)
				found = append(found, span{start, start + len(trimmed)})
			}
			from = i + 1
			if c != ',' {
				return found
			}
		}
	}
	return nil
}

func (f *file) findNamedStances() {
	for _, found := range namedStance.FindAllStringSubmatchIndex(f.code, -1) {
		f.addStance(f.code[max(found[2], found[4]):max(found[3], found[5])], found[1], false)
	}
}

// addStance adds a gene for each of a stance's costs that is written as a number, by position or by name.
func (f *file) addStance(owner string, from int, inline bool) {
	for i, argument := range f.arguments(from) {
		found := literal.FindStringSubmatch(f.text(argument))
		if found == nil {
			continue
		}
		if found[1] != "" {
			i = slices.Index(stanceCosts, strings.ToLower(found[1]))
		}
		if i >= 0 && i < len(stanceCosts) {
			f.add(span{argument.to - len(found[2]), argument.to}, "%s", argumentGene(owner+"_"+stanceCosts[i], found[2], inline))
		}
	}
}

func argumentGene(name, digits string, inline bool) *gene {
	g := newGene(name, digits, "", false)
	if g != nil {
		g.inline = inline
	}
	return g
}

// findJobs adds genes for the unnamed values that are passed to the kit's jobs: numbers, stances and ALL.
func (f *file) findJobs() {
	for _, found := range call.FindAllStringSubmatchIndex(f.code, -1) {
		job := strings.ToLower(f.code[found[2]:found[3]])
		parameters := jobs[job]
		if parameters == nil {
			continue
		}
		arguments := f.arguments(found[1])
		if extra := len(arguments) - len(parameters); extra == 0 || extra == 1 { // In some kits the game comes first.
			for i, argument := range arguments[extra:] {
				f.addArgument(job, parameters[i], argument)
			}
		}
	}
}

func (f *file) addArgument(job, parameter string, at span) {
	text, name, stock := f.text(at), job+"_"+parameter, ""
	if found := kitName.FindStringSubmatch(text); found != nil && !f.declares(text) {
		stock = strings.ToLower(found[1])
	}
	stance, isStock := builtInStances[stock]
	switch number, start := literal.FindStringSubmatch(text), inlineStance.FindString(text); {
	case parameter == "stance" && start != "":
		f.addStance(job, at.from+len(start), true)
	case parameter == "stance" && isStock:
		var genes []*gene
		for i, cost := range stanceCosts {
			genes = append(genes, argumentGene(job+"_"+cost, stance.costs[i], true))
		}
		if format := f.lang.stance(f.code, stance.detour); format != "" {
			f.add(at, format, genes...)
		}
	case stock == "all" && highLimits[name] != "":
		g := argumentGene(name, highLimits[name], true)
		g.unlimited = true
		f.add(at, "%s", g)
	case number != nil && number[1] == "":
		f.add(at, "%s", argumentGene(name, text, true))
	}
}

// declares reports whether the file itself defines this name, which looks like one of the kit's.
func (f *file) declares(name string) bool {
	return regexp.MustCompile(`\b` + regexp.QuoteMeta(name) + `\s*(:[^=\n]*)?=[^=]`).MatchString(f.code)
}
