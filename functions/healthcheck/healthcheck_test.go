package healthcheck_test

import (
	"testing"
	"time"

	"github.com/aicodebattle/acb/functions/internal/functiontest"
)

func TestThreeFailedChecksMakeABotInactiveAndOnePassReactivatesIt(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t, "house")
	bot := a.Register("flaky")
	for _, check := range []struct {
		down bool
		want string
	}{{true, "active"}, {true, "active"}, {false, "active"}, {true, "active"}, {true, "active"}, {true, "inactive"}, {true, "inactive"}} {
		bot.Down = check.down
		a.Advance(15 * time.Minute)
		a.Run("healthcheck", "healthcheck")
		a.Equal(a.Bot("flaky").Status, check.want)
	}
	a.Equal([]any{len(a.PlayRound()), a.Profile(bot.ID).Status}, []any{0, "inactive"})
	bot.Down = false
	a.Run("healthcheck")
	a.Equal(len(a.PlayRound()), 1)
}

func TestAnUnsignedBotIsCheckedWithATestGame(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	bot := a.RegisterUnsigned("plain")
	bot.Verify().ExpectVerdict(200, "active")
	a.Run("healthcheck")
	a.Equal(a.Bot("plain").HealthFailures, 0)
	bot.Down = true
	a.Run("healthcheck")
	a.Equal(a.Bot("plain").HealthFailures, 1)
}

func TestAThrottledBotPassesItsCheck(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	a.Register("busy").Throttle()
	a.Run("healthcheck")
	a.Equal(a.Bot("busy").HealthFailures, 0)
}
