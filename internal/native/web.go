package native

import (
	"context"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/aicodebattle/acb/internal/shared/httpserve"
)

// serveWeb refuses the web pages that the operator has not allowed, since any page can reach loopback.
func (b *baseServer) serveWeb(ctx context.Context, listener net.Listener, next http.Handler) error {
	defer b.close()
	onLoopback := httpserve.IsLoopback(listener)
	return httpserve.Run(ctx, listener, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		host, origin := &url.URL{Host: r.Host}, r.Header.Get("Origin")
		page, err := url.Parse(origin)
		// Some WebSocket libraries give the server's own address as the origin.
		allowed := origin == "" || slices.Contains(b.Origins, "*") || slices.Contains(b.Origins, origin) ||
			err == nil && (httpserve.IsLoopbackName(page.Hostname()) || strings.EqualFold(page.Host, r.Host))
		header := w.Header()
		switch {
		case onLoopback && !httpserve.IsLoopbackName(host.Hostname()):
			http.Error(w, "This server answers only to localhost. To reach it by another name, give it another --addr.", http.StatusForbidden)
			return
		case !allowed:
			http.Error(w, "This server accepts no calls from that page. Start it with --allow-origin.", http.StatusForbidden)
			return
		case origin != "":
			header.Set("Access-Control-Allow-Origin", origin)
			header.Set("Access-Control-Allow-Credentials", "true")
			header.Set("Access-Control-Allow-Headers", "Content-Type")
			header.Set("Access-Control-Allow-Methods", "GET, POST")
			header.Add("Vary", "Origin")
		}
		if r.Method != http.MethodOptions {
			next.ServeHTTP(w, r)
		}
	}))
}
