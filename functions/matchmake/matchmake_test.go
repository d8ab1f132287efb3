package matchmake_test

import (
	"testing"

	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/store"
)

func TestChallengesShareAHouseBotButAUsersBotPlaysOneAtATime(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t, "one", "two")
	for _, name := range []string{"mine", "other"} {
		bot := a.Register(name)
		for range 5 {
			a.Call("POST /api/challenge", bot.Secret, map[string]any{"bot_id": bot.ID, "opponents": []string{"one"}}).Expect(202)
		}
	}
	a.Run("matchmake")
	running := 0
	for _, m := range a.OpenMatches() {
		if m.State == store.Running {
			running++
		}
	}
	a.Equal(running, 2)
}
