package settle

import (
	"net/http"

	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/match"
	"github.com/aicodebattle/acb/layers/standing"
	"github.com/aicodebattle/acb/layers/store"
)

// excuseHosts leaves a match unrated if an evolved bot crashed for want of its host, which is the operator's and not the bot's.
func excuseHosts(m *standing.Match, open *store.OpenMatch, bots []*store.Totals, faults [][]match.Fault) {
	for seat, bot := range bots {
		own := faults[seat]
		if bot.Kind != store.Evolved || !m.Seats[seat].Crashed || len(own) == 0 || !hostWasAway(&bot.Bot, own[len(own)-1].Failure) {
			continue
		}
		if m.Unrated == "" || m.Unrated == standing.AllCrashed && evolved.AtEvolver(&bot.Bot) {
			m.Unrated = standing.HostAway
		}
		// Three health checks would take long to find out. One pass brings it back, as does the evolver's start.
		if bot.Status == store.Active && !bot.HealthyAt.After(open.CreatedAt) {
			bot.Status = store.Inactive
		}
	}
}

// hostWasAway goes by the status: a host answers 400 for its bot's own faults, and a tunnel may answer anything for a missing host.
func hostWasAway(bot *store.Bot, last botcall.Failure) bool {
	switch {
	case last.Kind != botcall.Status:
		return last.Kind == botcall.Unreachable
	case evolved.AtEvolver(bot):
		return last.Status != http.StatusBadRequest
	}
	return last.Status == http.StatusServiceUnavailable || last.Status == http.StatusTooManyRequests
}
