package functions_test

import "testing"

type forgetful struct {
	idle
	forgotten *[]string
}

func (f forgetful) Forget(matchID string) { *f.forgotten = append(*f.forgotten, matchID) }

func TestAHouseBotRemembersAMatchUntilItsLastChunk(t *testing.T) {
	t.Parallel()
	w := oneMatchWorld(t)
	var forgotten []string
	w.House[0].Strategy = forgetful{forgotten: &forgotten}
	ref := w.startOne()
	for !ref.Finished {
		w.equal(len(forgotten), 0)
		ref = w.step("play", ref)
	}
	w.equal(ref.Chunk, 3)
	w.equal(forgotten, []string{ref.MatchID})
}
