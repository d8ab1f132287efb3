package match

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/aicodebattle/acb/layers/botcall"
)

func TestCallsAreRetriedOnlyAfterTheFirstAnswer(t *testing.T) {
	for name, chunkTurns := range map[string]int{"in one chunk": 6, "across checkpoints": 1} {
		t.Run(name, func(t *testing.T) {
			var retries []bool
			answersOnlyTurn2 := func(call botcall.Call) botcall.Answer {
				retries = append(retries, call.Retry)
				if call.Turn == 2 {
					return stay(call)
				}
				return botcall.Answer{Failure: &botcall.Failure{Kind: botcall.Unreachable}}
			}
			m := newMatch(1, 6, answersOnlyTurn2, stay)
			var checkpoint *Chunk
			for range 6 / chunkTurns {
				chunk := must(m.PlayChunk(t.Context(), checkpoint, Limits{Turns: chunkTurns}))
				// A worker of release 1 does not send this field, so the arena works it out.
				chunk.Seats[0].AnsweredBefore = false
				if err := Audit(m.Header, checkpoint, chunk); err != nil {
					t.Fatal(err)
				}
				checkpoint = nil
				if err := json.Unmarshal(must(json.Marshal(chunk.Checkpoint())), &checkpoint); err != nil {
					t.Fatal(err)
				}
			}
			if want := []bool{false, false, false, true, true, true}; !slices.Equal(retries, want) {
				t.Errorf("got %v, want %v", retries, want)
			}
		})
	}
}
