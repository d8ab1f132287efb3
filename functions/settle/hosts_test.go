package settle_test

import (
	"net/http"
	"testing"

	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/evolved"
)

func TestAnEvolvedBotsCrashIsRatedUnlessItsHostWasUnavailable(t *testing.T) {
	t.Parallel()
	const evolver, unreachable = "https://evolver.example", 0
	for name, c := range map[string]struct {
		url                       string
		httpStatus                int
		unratedBecause, botStatus string
	}{
		"the evolver is unreachable":          {evolver, unreachable, "host_away", "inactive"},
		"the evolver's tunnel is down":        {evolver, 530, "host_away", "inactive"},
		"the evolver reports the bot's error": {evolver, 400, "", "active"},
		"hostbot is unavailable":              {evolved.Stored, 503, "host_away", "inactive"},
		"hostbot crashes":                     {evolved.Stored, 502, "", "active"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			a := functiontest.New(t, "house")
			a.AddEvolvedBot("evolved", c.url)
			a.Servers["arena.invalid"] = &functiontest.BotServer{Down: c.httpStatus == unreachable, Handler: func(w http.ResponseWriter, r *http.Request) {
				if r.Method == http.MethodPost {
					w.WriteHeader(c.httpStatus)
				}
			}}
			played := a.PublishedMatch(a.PlayRound()[0].MatchID)
			a.Equal([]string{played.UnratedBecause, a.Bot("evolved").Status}, []string{c.unratedBecause, c.botStatus})
		})
	}
}
