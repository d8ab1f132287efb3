package local

import (
	"net/http"
	"net/http/httputil"
	"net/url"

	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/bothost"
	"github.com/aicodebattle/acb/layers/evolved"
)

// evolvedBots is hostbot. It also passes calls on to the evolver's own host, whose loopback
// address the strict outbound policy would refuse, and a worker could not reach.
func evolvedBots(env *arena.Env) http.Handler {
	hostbot, direct := functions.Named("hostbot").Bots(env), evolved.Direct()
	away := func(w http.ResponseWriter, _ *http.Request, _ error) {
		http.Error(w, "the bot's host does not answer", http.StatusServiceUnavailable)
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		call, _, ok := bothost.Admit(env, w, r)
		if !ok {
			return
		}
		bot, err := env.Store.Bot(r.Context(), call.BotID)
		if err != nil {
			away(w, r, err)
		} else if !evolved.AtEvolver(bot) {
			hostbot.ServeHTTP(w, r)
		} else if host, err := url.Parse(bot.URL); err != nil {
			away(w, r, err)
		} else {
			relay := httputil.ReverseProxy{Transport: direct, ErrorHandler: away, Rewrite: func(p *httputil.ProxyRequest) { p.SetURL(host) }}
			relay.ServeHTTP(w, r)
		}
	})
}
