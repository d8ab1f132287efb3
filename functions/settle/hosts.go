package settle

import (
	"net/http"

	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/match"
	"github.com/aicodebattle/acb/layers/standing"
	"github.com/aicodebattle/acb/layers/store"
)

// handleUnavailableHosts leaves a match unrated, and makes the bot inactive, if an evolved bot crashed because its host
// was unavailable. The operator is responsible for the host, and the bot is not.
func handleUnavailableHosts(m *standing.Match, open *store.OpenMatch, bots []*store.Totals, failures [][]match.Fault) {
	for seat, bot := range bots {
		own := failures[seat]
		if bot.Kind != store.Evolved || !m.Seats[seat].Crashed || len(own) == 0 || !hostWasUnavailable(&bot.Bot, own[len(own)-1].Failure) {
			continue
		}
		if m.Unrated == "" || m.Unrated == standing.AllCrashed && evolved.AtEvolver(&bot.Bot) {
			m.Unrated = standing.HostAway
		}
		// Waiting for three failed health checks would be slow. One passed check reactivates the bot, and so does starting the evolver.
		if bot.Status == store.Active && !bot.HealthyAt.After(open.CreatedAt) {
			bot.Status = store.Inactive
		}
	}
}

// hostWasUnavailable decides by the HTTP status: a host answers 400 when its bot fails, and a tunnel may answer anything when the host is missing.
func hostWasUnavailable(bot *store.Bot, last botcall.Failure) bool {
	switch {
	case last.Kind != botcall.Status:
		return last.Kind == botcall.Unreachable
	case evolved.AtEvolver(bot):
		return last.Status != http.StatusBadRequest
	}
	return last.Status == http.StatusServiceUnavailable || last.Status == http.StatusTooManyRequests
}
