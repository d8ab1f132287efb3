package duel

import (
	"fmt"
	"strings"

	"github.com/aicodebattle/acb/layers/story"
)

// Tell words a game, a line for each turn that mattered.
func (g Game) Tell() (string, error) {
	r := *g.Replay
	reading, err := story.Enrich(&r)
	if err != nil {
		return "", err
	}
	reading.Commentate(story.Setting{})
	if last := &r.Commentary[len(r.Commentary)-1]; r.Result.Condition == givenUp {
		last.Text = fmt.Sprintf("The game is given up, as the loser's chance is under %.0f%%.", 100*hopeless)
	} else if r.Result.Condition == forfeited {
		last.Text = "The loser breaks down, and forfeits."
	}
	var text strings.Builder
	for _, line := range r.Commentary {
		fmt.Fprintf(&text, "Turn %d: %s\n", line.Turn, line.Text)
	}
	return text.String(), nil
}
