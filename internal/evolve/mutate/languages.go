package mutate

import (
	"fmt"
	"regexp"
	"strings"
)

// language is what mutate knows about one language's syntax.
type language struct {
	// entry matches the function that the kit calls.
	entry *regexp.Regexp
	// prose matches comments and strings.
	prose *regexp.Regexp
	// constant matches a declaration, with the groups name, digits and perhaps kind.
	constant *regexp.Regexp
	// stance returns the format of a stance literal, with a %s each for win, trade and loss. It returns "" if the code cannot name the type.
	stance func(code string, detour bool) string
}

const (
	number  = `(?P<digits>-?(?:[1-9][\d_]*\d|\d)(?:\.\d+)?)`
	name    = `(?P<name>[A-Za-z_]\w*)`
	lineEnd = `[ \t]*;?[ \t\r]*$`

	slashes      = `//.*|/\*(?s:.*?)\*/`
	doubleQuotes = `"(?:[^"\\]|\\(?s:.))*"`
	singleQuotes = `'(?:[^'\\\n]|\\.)*'`
	character    = `'(?:[^'\\]|\\.)'`
	backQuotes   = "`[^`]*`"
	tripleQuotes = `"""(?s:.*?)"""`
)

func anyOf(patterns ...string) *regexp.Regexp {
	return regexp.MustCompile("(?m)" + strings.Join(patterns, "|"))
}

// when returns text if the condition is true, and otherwise "".
func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

var importsKit, importsStance = anyOf(`^import kit\s*$`), anyOf(`^from kit import (\([^)]*|.*)\bStance\b`)

var languages = map[string]*language{
	"python": {
		entry:    anyOf(`^def play\(`),
		prose:    anyOf(`#.*`, tripleQuotes, `'''(?s:.*?)'''`, doubleQuotes, singleQuotes),
		constant: anyOf(`^` + name + `(?: *: *[\w\[\]]+)? *= *` + number + lineEnd),
		stance: func(code string, detour bool) string {
			qualified := importsKit.MatchString(code)
			return when(qualified, "kit.") + when(qualified || importsStance.MatchString(code), "Stance(%s, %s, %s"+when(detour, ", detour=True")+")")
		},
	},
	"go": {
		entry: anyOf(`^func Play\(`),
		prose: anyOf(slashes, doubleQuotes, character, backQuotes),
		// This also matches assignments, which findConstants excludes.
		constant: anyOf(`^[ \t]*(?:const[ \t]+)?` + name + `(?:[ \t]+(?P<kind>\w+))?[ \t]*=[ \t]*` + number + lineEnd),
		stance: func(_ string, detour bool) string {
			return "kit.Stance{Win: %s, Trade: %s, Loss: %s" + when(detour, ", Detour: true") + "}"
		},
	},
	"rust": {
		entry:    anyOf(`\bfn play\(`),
		prose:    anyOf(slashes, doubleQuotes, character),
		constant: anyOf(`\b(?:const|static)\s+` + name + `\s*:\s*(?P<kind>\w+)\s*=\s*` + number + `(?:_?[iuf]\w+)?\s*;`),
		stance: func(_ string, detour bool) string {
			return fmt.Sprintf("crate::kit::Stance { win: %%s, trade: %%s, loss: %%s, detour: %t }", detour)
		},
	},
	"php": {
		entry:    anyOf(`<\?php`),
		prose:    anyOf(slashes, `#.*`, doubleQuotes, singleQuotes),
		constant: anyOf(`\bconst\s+(?:(?P<kind>int|float)\s+)?` + name + `\s*=\s*` + number + `\s*;`),
		stance: func(_ string, detour bool) string {
			return `new \Kit\Stance(%s, %s, %s` + when(detour, ", true") + ")"
		},
	},
	"typescript": {
		entry:    anyOf(`^export (function|const) play\b`),
		prose:    anyOf(slashes, doubleQuotes, singleQuotes, backQuotes),
		constant: anyOf(`\bconst\s+` + name + `(?:\s*:\s*number)?\s*=\s*` + number + lineEnd),
		stance: func(_ string, detour bool) string {
			return "{ win: %s, trade: %s, loss: %s" + when(detour, ", detour: true") + " }"
		},
	},
	"java": {
		entry:    anyOf(`\bvoid play\(`),
		prose:    anyOf(slashes, tripleQuotes, doubleQuotes, character),
		constant: anyOf(`\bfinal\s+(?:static\s+)?(?P<kind>int|long|short|byte|double)\s+` + name + `\s*=\s*` + number + `[LD]?\s*;`),
		stance: func(_ string, detour bool) string {
			return fmt.Sprintf("new kit.Stance(%%s, %%s, %%s, %t)", detour)
		},
	},
}

// code returns the source with its comments and strings replaced by spaces, so that positions in the two are the same.
func (l *language) code(source string) string {
	return l.prose.ReplaceAllStringFunc(source, func(prose string) string {
		blank := []byte(prose)
		for i, c := range blank {
			if c != '\n' {
				blank[i] = ' '
			}
		}
		return string(blank)
	})
}

func languageOf(source string) *language {
	for _, name := range []string{"php", "go", "rust", "java", "typescript"} {
		if l := languages[name]; l.entry.MatchString(l.code(source)) {
			return l
		}
	}
	return languages["python"]
}
