package story

import (
	"fmt"
	"math"
	"slices"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/replay"
)

// The values of a replay's CommentaryBy.
const (
	byTemplates = "templates"
	byModel     = "model"
)

const (
	maxLines = 16
	// lineGap is the minimum number of turns between two lines, so that there is time to read each.
	lineGap = 10
	// An event of at least fightWeight counts as a fight. An event of at least majorWeight is
	// always a candidate for a line.
	fightWeight, majorWeight = 10, 50
)

// Setting is background information about a match that is not in its replay: the bots'
// ratings, and whether two of them are rivals.
type Setting struct {
	// Ratings has each seat's μ before the match. It may be nil.
	Ratings []float64
	Rivalry bool
}

// Commentate sets the replay's commentary from templates.
func (r *Reading) Commentate(setting Setting) {
	r.setCommentary(r.facts(setting), byTemplates, "")
}

func (r *Reading) setCommentary(lines []replay.Line, by, model string) {
	for i := range lines {
		lines[i].Text = r.named(lines[i].Text)
	}
	r.replay.Commentary, r.replay.CommentaryBy, r.replay.CommentaryModel = lines, by, model
}

// facts returns the lines from the templates, with tags in place of names. If two lines are
// too close, the one offered first is kept.
func (r *Reading) facts(setting Setting) (lines []replay.Line) {
	last := len(r.odds) - 1
	offer := func(turn int, text string) {
		near := func(l replay.Line) bool { return max(l.Turn-turn, turn-l.Turn) < min(lineGap, max(last, 1)) }
		if len(lines) < maxLines && !slices.ContainsFunc(lines, near) {
			lines = append(lines, replay.Line{Turn: turn, Text: text})
		}
	}
	offer(last, fmt.Sprintf("%s, because %s.", r.verdict(), r.ending))
	offer(0, r.opening(setting))
	for _, m := range r.replay.CriticalMoments {
		offer(m.Turn, r.swing(m))
	}
	firstFight := slices.IndexFunc(r.events, func(events []engine.Event) bool { return maxWeight(events) >= fightWeight })
	for turn, events := range r.events {
		if maxWeight(events) >= majorWeight {
			offer(turn, r.describeTurns(turn, turn, nobody)+".")
		}
	}
	if firstFight >= 0 {
		offer(firstFight, "First blood: "+r.describeTurns(firstFight, firstFight, nobody)+".")
	}
	for i, l := range r.leads() {
		offer(l.turn, fmt.Sprintf([]string{"%s edges ahead, at %s.", "The lead passes to %s, now at %s."}[min(i, 1)], tag(l.seat), percent(r.odds[l.turn][l.seat])))
	}
	const quiet = 60
	for turn := quiet; turn < last; turn += quiet {
		if !slices.ContainsFunc(lines, func(l replay.Line) bool { return max(l.Turn-turn, turn-l.Turn) < quiet/2 }) {
			offer(turn, r.stateOfPlay(turn-quiet/2, turn))
		}
	}
	slices.SortFunc(lines, func(a, b replay.Line) int { return a.Turn - b.Turn })
	return lines
}

func maxWeight(events []engine.Event) (most int) {
	for _, e := range events {
		most = max(most, e.Weight, -e.Weight)
	}
	return most
}

func (r *Reading) opening(setting Setting) string {
	var tags []string
	for seat := range r.replay.Players {
		tags = append(tags, tag(seat))
	}
	text := list(tags) + " take the field."
	if setting.Rivalry && len(tags) == 2 {
		text = list(tags) + " renew a rivalry."
	} else if setting.Rivalry {
		text += " Two of them are old rivals." // The rivals finish first and second, so naming them would reveal the result.
	}
	const clearGap = 50
	if sorted := slices.Sorted(slices.Values(setting.Ratings)); len(sorted) > 1 {
		if top := sorted[len(sorted)-1]; top-sorted[len(sorted)-2] >= clearGap {
			text += fmt.Sprintf(" %s is the favourite, rated %.0f above the next.", tag(slices.Index(setting.Ratings, top)), math.Round(top-sorted[len(sorted)-2]))
		}
	}
	return text
}

func (r *Reading) stateOfPlay(from, turn int) string {
	chances := r.odds[turn]
	best := slices.Index(chances, slices.Max(chances))
	verdict := fmt.Sprintf("%s leads, at %s", tag(best), percent(chances[best]))
	if chances[best] < 1/float64(len(chances))+0.1 {
		verdict = "it is still anyone's match"
	}
	if what := r.describeTurns(from, turn, nobody); what != "" {
		return fmt.Sprintf("In the last %d turns %s; %s.", turn-from, what, verdict)
	}
	return "All is quiet, and " + verdict + "."
}
