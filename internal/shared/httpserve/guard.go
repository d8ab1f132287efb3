package httpserve

import (
	"encoding/json"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
)

// OwnNamesOnly rejects a request whose Host or Origin header names another server, because a tunnel or
// a web page can reach loopback too. The host name of publicURL, if it is not nil, is also accepted.
func OwnNamesOnly(next http.Handler, publicURL *url.URL) http.Handler {
	isPublic := func(u *url.URL) bool {
		return publicURL != nil && strings.EqualFold(u.Hostname(), publicURL.Hostname())
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		host := &url.URL{Host: r.Host}
		if !IsLoopbackName(host.Hostname()) && !isPublic(host) {
			refuse(w, "foreign_host", "This server answers only to localhost. To reach it by another name, start it with --public-url.")
			return
		}
		if text := r.Header.Get("Origin"); text != "" {
			origin, err := url.Parse(text)
			// Another port of this machine is another site.
			if err != nil || !isPublic(origin) && (!IsLoopbackName(origin.Hostname()) || origin.Port() != host.Port()) {
				refuse(w, "foreign_origin", "This server accepts no calls from other sites' pages. Use its own pages, or start it with --public-url.")
				return
			}
		}
		next.ServeHTTP(w, r)
	})
}

// IsLoopbackName reports whether a host name means this machine.
func IsLoopbackName(name string) bool {
	address, err := netip.ParseAddr(name)
	return err == nil && address.IsLoopback() || strings.EqualFold(name, "localhost")
}

func refuse(w http.ResponseWriter, code, message string) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(http.StatusForbidden)
	_ = json.NewEncoder(w).Encode(map[string]any{"error": map[string]string{"code": code, "message": message}})
}
