package duel

import (
	"fmt"
	"strings"

	"github.com/aicodebattle/acb/layers/story"
)

// Describe returns the story of a game, with a line for each important turn.
func (g Game) Describe() (string, error) {
	r := *g.Replay
	reading, err := story.Enrich(&r)
	if err != nil {
		return "", err
	}
	reading.Commentate(story.Setting{})
	last := &r.Commentary[len(r.Commentary)-1]
	switch r.Result.Condition {
	case givenUp:
		last.Text = fmt.Sprintf("The game is given up, as the loser's chance is under %.0f%%.", 100*hopelessChance)
	case forfeited:
		last.Text = "The loser breaks down, and forfeits."
	}
	var text strings.Builder
	for _, line := range r.Commentary {
		fmt.Fprintf(&text, "Turn %d: %s\n", line.Turn, line.Text)
	}
	return text.String(), nil
}
