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

// evolvedBots serves the function hostbot. It also forwards calls to the server that the evolver runs. That one has
// a loopback address, which the strict outbound policy rejects and a worker cannot reach.
func evolvedBots(env *arena.Env) http.Handler {
	hostbot, direct := functions.Named("hostbot").Bots(env), evolved.Direct()
	unavailable := func(w http.ResponseWriter, _ *http.Request, _ error) {
		http.Error(w, "the bot's host does not answer", http.StatusServiceUnavailable)
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		call, _, ok := bothost.Admit(env, w, r)
		if !ok {
			return
		}
		bot, err := env.Store.Bot(r.Context(), call.BotID)
		if err != nil {
			unavailable(w, r, err)
		} else if !evolved.AtEvolver(bot) {
			hostbot.ServeHTTP(w, r)
		} else if host, err := url.Parse(bot.URL); err != nil {
			unavailable(w, r, err)
		} else {
			relay := httputil.ReverseProxy{Transport: direct, ErrorHandler: unavailable, Rewrite: func(p *httputil.ProxyRequest) { p.SetURL(host) }}
			relay.ServeHTTP(w, r)
		}
	})
}
