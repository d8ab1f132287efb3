package local

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc64"
	"net/http"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/blob"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/site"
)

// Handler serves the API, evolved bots, the published files and the site's pages, as the Worker does in the cloud.
// With behindProxy, it trusts the X-Forwarded headers of a peer on this machine or its private network.
func Handler(env *arena.Env, behindProxy bool, pages http.Handler) http.Handler {
	api, bots := functions.Handler(env, functions.Table()...), evolvedBots(env)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch folder, _, _ := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/"); folder {
		case "api":
			api.ServeHTTP(w, r.WithContext(arena.WithClient(r.Context(), client(r, behindProxy))))
		case evolved.Folder:
			bots.ServeHTTP(w, r)
		case "data", "replays", "maps":
			serveFile(env, w, r)
		default:
			pages.ServeHTTP(w, r)
		}
	})
}

// Site returns the site's handler. With a sandboxDir, it serves the sandbox's files from that folder.
func Site(sandboxDir string) (http.Handler, error) {
	if sandboxDir == "" {
		return site.Handler(), nil
	}
	// Every file in the folder becomes public, so a wrong folder could reveal the master key.
	if _, err := os.Stat(filepath.Join(sandboxDir, "status.json")); err != nil {
		return nil, fmt.Errorf("%s is not a build of the sandbox, as it has no status.json: run scripts/build --assets, and name site/sandbox/dist", sandboxDir)
	}
	return site.HandlerWithSandbox(os.DirFS(sandboxDir)), nil
}

func client(r *http.Request, behindProxy bool) arena.Client {
	peer, _ := netip.ParseAddrPort(r.RemoteAddr)
	c := arena.Client{Address: peer.Addr().Unmap(), Secure: peer.Addr().IsLoopback()}
	forwarded := strings.Join(r.Header.Values("X-Forwarded-For"), ",")
	if !behindProxy || forwarded == "" || !c.Address.IsLoopback() && !c.Address.IsPrivate() {
		return c
	}
	// The proxy added the last entry. The client could have written the others.
	if address, err := netip.ParseAddr(strings.TrimSpace(forwarded[strings.LastIndex(forwarded, ",")+1:])); err == nil {
		c.Address = address
	}
	c.Secure = r.Header.Get("X-Forwarded-Proto") == "https"
	return c
}

var etagTable = crc64.MakeTable(crc64.ECMA)

func serveFile(env *arena.Env, w http.ResponseWriter, r *http.Request) {
	header := w.Header()
	header.Set("Cache-Control", "no-store")
	header.Set("X-Content-Type-Options", "nosniff")
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		header.Set("Allow", "GET, HEAD")
		http.Error(w, "Published files can only be read.", http.StatusMethodNotAllowed)
		return
	}
	key := strings.TrimPrefix(r.URL.Path, "/")
	data, err := env.Public.Get(r.Context(), key)
	if errors.Is(err, blob.ErrNotFound) {
		http.Error(w, "There is no such file.", http.StatusNotFound)
		return
	} else if err != nil {
		env.Log.Error("a published file cannot be read", "key", key, "error", err)
		http.Error(w, "The file cannot be read at the moment.", http.StatusInternalServerError)
		return
	}
	served := blob.HeadersFor(key)
	header.Set("Content-Type", served.ContentType)
	header.Set("Cache-Control", served.CacheControl)
	header.Set("ETag", fmt.Sprintf(`"%x"`, crc64.Checksum(data, etagTable)))
	if served.ContentEncoding != "" {
		// The bytes are the same either way, so that curl saves a real .gz file.
		header.Set("Vary", "Accept-Encoding")
		if strings.Contains(strings.Join(r.Header.Values("Accept-Encoding"), ","), served.ContentEncoding) {
			header.Set("Content-Encoding", served.ContentEncoding)
		} else {
			header.Set("Content-Type", "application/gzip")
		}
	}
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(data))
}
