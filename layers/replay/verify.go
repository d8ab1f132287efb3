package replay

import (
	"bytes"
	"encoding/json"
	"fmt"

	"github.com/aicodebattle/acb/engine"
)

// Verify plays the recorded moves again, and returns an error if any event or the result differs from the replay.
func (r *Replay) Verify() error {
	_, state, err := r.Start(nil)
	if err != nil {
		return err
	}
	if err := Redo(state, r.Turns); err != nil {
		return err
	}
	if state.Result() == nil {
		return fmt.Errorf("the replay stops after %d turns, before the game is over", len(r.Turns))
	}
	return SameResult(&r.Result, new(state.Result().Written()))
}

// SameResult returns an error if a stated result differs from the result of playing the turns. Either may be nil.
func SameResult(stated, played *engine.WrittenResult) error {
	statedText, err := json.Marshal(stated)
	if err != nil {
		return err
	}
	playedText, err := json.Marshal(played)
	if err != nil {
		return err
	}
	if !bytes.Equal(statedText, playedText) {
		return fmt.Errorf("the result is given as %s, but the turns give %s", statedText, playedText)
	}
	return nil
}

// Redo applies recorded turns to a position. Its error names the first turn that breaks the rules.
func Redo(state engine.State, turns []json.RawMessage) error {
	for _, record := range turns {
		turn := state.Turn()
		if state.Result() != nil {
			return fmt.Errorf("turn %d: the game was already over", turn)
		}
		if err := state.Redo(record); err != nil {
			return fmt.Errorf("turn %d: %w", turn, err)
		}
	}
	return nil
}
