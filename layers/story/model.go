package story

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/aicodebattle/acb/layers/replay"
)

const maxLineLength = 200

// Instructions is the system prompt to send with the text from Prompt.
const Instructions = `You write subtitles for a replay of a strategy game between programs. Players gather energy, grow armies and raze each other's cores.
You are given what happened, as a JSON list of {"turn", "text"}. Percentages are chances of winning.
Retell it as a lively, clear sports commentator. Use only those facts, and never give away what comes later.
Answer with only a JSON list of the same form. Use only turns from the list, each at most once, and keep the last.
Each text is one or two plain sentences of at most 160 characters. Write players exactly as their tags, such as {P1}.`

// Prompt returns the facts of the match as JSON, for a language model to retell. It contains nothing that a user wrote.
func (r *Reading) Prompt(setting Setting) string {
	text, _ := json.Marshal(r.facts(setting)) // Numbers and strings always marshal.
	return string(text)
}

// notProse matches markup, links, and any braces that remain after the tags are removed.
var notProse = regexp.MustCompile("[<>{}\\[\\]`\\\\]|://|www\\.")

// Adopt checks a model's answer to Prompt, and sets the replay's commentary from it. If any
// part of the answer is invalid, Adopt returns an error and changes nothing.
func (r *Reading) Adopt(setting Setting, model, answer string) error {
	// Models often wrap JSON in a code fence or a sentence.
	start, end := strings.Index(answer, "["), strings.LastIndex(answer, "]")
	var lines []replay.Line
	if start < 0 || end < start || json.Unmarshal([]byte(answer[start:end+1]), &lines) != nil {
		return errors.New("the answer is not a JSON list of lines")
	}
	facts := r.facts(setting)
	if len(lines) < min(len(facts), 3) {
		return fmt.Errorf("the answer has only %d lines", len(lines))
	}
	slices.SortStableFunc(lines, func(a, b replay.Line) int { return a.Turn - b.Turn })
	for i, line := range lines {
		lines[i].Text = strings.Join(strings.Fields(line.Text), " ")
		bare := lines[i].Text
		for seat := range r.replay.Players {
			bare = strings.ReplaceAll(bare, tag(seat), "P")
		}
		switch {
		case !slices.ContainsFunc(facts, func(f replay.Line) bool { return f.Turn == line.Turn }) || i > 0 && lines[i-1].Turn == line.Turn:
			return fmt.Errorf("the answer has a line too many for turn %d", line.Turn)
		case bare == "" || utf8.RuneCountInString(bare) > maxLineLength:
			return fmt.Errorf("the line for turn %d is empty or too long", line.Turn)
		case notProse.MatchString(bare) || strings.ContainsFunc(bare, func(c rune) bool { return !unicode.IsGraphic(c) }):
			return fmt.Errorf("the line for turn %d is not plain prose", line.Turn)
		}
	}
	ending := lines[len(lines)-1]
	if winner, alone := r.replay.Result.Winner(); ending.Turn != len(r.odds)-1 || alone && !strings.Contains(ending.Text, tag(winner)) {
		return errors.New("the answer does not end with the winner")
	}
	r.setCommentary(lines, byModel, model)
	return nil
}
