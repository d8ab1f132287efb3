package prompt

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"
)

var fenceLine = re("^([ \t]*)(`{3,}|~{3,})([^`]*)$")

// Extract finds the strategy file in a model's answer. Its error becomes the published reason for failing the source gate.
func Extract(language, answer string, truncated bool) (string, error) {
	s := languages[language]
	answer = strings.NewReplacer("\r\n", "\n", "\uFEFF", "").Replace(strings.ToValidUTF8(answer, "\uFFFD"))
	if _, after, thought := strings.Cut(answer, "</think>"); thought {
		answer = after
	}
	blocks, unclosed := codeBlocks(answer)
	if start := s.opening.FindStringIndex(answer); len(blocks) == 0 && unclosed == "" && start != nil {
		unclosed = answer[start[0]:]
	}
	if !truncated {
		blocks = append(blocks, unclosed)
	} else if s.entry.MatchString(unclosed) {
		blocks = nil // The earlier blocks were drafts or quotations.
	}
	// The last block is used, unless it is only an excerpt of an earlier one.
	source := ""
	for _, block := range blocks {
		if s.entry.MatchString(block) && (len(block) >= len(source)/2 || s.opening.MatchString(strings.Split(block, s.entry.FindString(block))[0])) {
			source = block
		}
	}
	switch {
	case source != "":
		return strings.TrimSpace(source) + "\n", nil
	case truncated:
		return "", errors.New("the answer is cut off before the end of the file")
	}
	return "", fmt.Errorf("the answer holds no strategy in %s: no code in it defines the entry point, play", s.title)
}

// codeBlocks returns the fenced code blocks, and the last one separately if it is not closed. It removes a fence's indentation from its lines.
func codeBlocks(answer string) (blocks []string, unclosed string) {
	var indent, fence string
	var block strings.Builder
	for line := range strings.Lines(answer) {
		switch found := fenceLine.FindStringSubmatch(line); {
		case fence == "" && found != nil:
			indent, fence = found[1], found[2]
		case found != nil && strings.HasPrefix(found[2], fence) && strings.TrimSpace(found[3]) == "":
			blocks = append(blocks, block.String())
			fence = ""
			block.Reset()
		case fence != "":
			block.WriteString(strings.TrimPrefix(line, indent))
		}
	}
	return blocks, block.String()
}

// ProgramID returns a hash of a program. It is the same for files that differ only in comments and white space.
func ProgramID(language, source string) string {
	s := languages[language]
	tokens := re(`(` + s.comment + `)|` + s.text + `|[\pL\pN_]+|\n[ \t]*|\S`)
	var lines [][]string
	var depths []int
	var line []string
	depth, open := 0, 0
	endLine := func() {
		if docstring := len(line) == 1 && strings.ContainsAny(line[0][:1], `"'`); len(line) > 0 && !docstring {
			// In Python only the nesting level matters, not the width of the indentation.
			depths = append(slices.DeleteFunc(depths, func(d int) bool { return d >= depth }), depth)
			lines = append(lines, append(line, fmt.Sprint(len(depths))))
		}
		line = nil
	}
	for _, found := range tokens.FindAllStringSubmatch(source, -1) {
		switch token := found[0]; {
		case found[1] != "":
		case token[0] != '\n':
			line = append(line, token)
			if len(token) == 1 {
				open += strings.Count("([{", token) - strings.Count(")]}", token)
			}
		case language == "python" && open == 0:
			endLine()
			depth = len(token) - 1
		}
	}
	endLine()
	digest := sha256.Sum256(fmt.Appendf(nil, "%s %q", language, lines))
	return fmt.Sprintf("p_%x", digest[:8])
}
