// Package viewer serves the site around one local replay.
package viewer

import (
	"bytes"
	"net/http"
	"os/exec"
	"runtime"
	"time"

	"github.com/aicodebattle/acb/internal/shared/httpserve"
	"github.com/aicodebattle/acb/layers/gz"
	"github.com/aicodebattle/acb/site"
)

// Page is the path at which the replay is watched.
const Page = "/replay/local"

// Handler serves a replay, given as plain JSON, to this machine's own pages.
func Handler(replay []byte) http.Handler {
	packed := gz.Pack(replay)
	mux := http.NewServeMux()
	mux.Handle("/", site.Handler())
	mux.Handle("GET /{$}", http.RedirectHandler(Page, http.StatusFound))
	mux.HandleFunc("GET /replays/local.json.gz", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "application/gzip")
		// The next run may serve another replay under this name.
		w.Header().Set("Cache-Control", "no-store")
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(packed))
	})
	return httpserve.OwnNamesOnly(mux, nil)
}

// OpenBrowser tries to show a page. Not every machine has a browser, so print the address too.
func OpenBrowser(page string) {
	cmd := exec.Command("xdg-open", page)
	switch runtime.GOOS {
	case "darwin":
		cmd = exec.Command("open", page)
	case "windows":
		cmd = exec.Command("rundll32", "url.dll,FileProtocolHandler", page)
	}
	go func() { _ = cmd.Run() }()
}
