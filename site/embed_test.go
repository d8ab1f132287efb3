package site

import (
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

var script = strings.Repeat("console.log(1);", 100)

// sample returns a handler with the real header and page rules, and a few known files.
func sample(t *testing.T, sandbox fs.FS) http.Handler {
	t.Helper()
	dist := fstest.MapFS{
		"index.html":          {Data: []byte("index")},
		"404.html":            {Data: []byte("lost")},
		"sandbox/status.json": {Data: []byte("missing")},
		"assets/app.js":       {Data: []byte(script)},
	}
	for _, name := range []string{"_headers", "_redirects"} {
		data, err := os.ReadFile("dist/" + name)
		if err != nil {
			t.Fatal(err)
		}
		dist[name] = &fstest.MapFile{Data: data}
	}
	h, err := newHandler(dist, sandbox)
	if err != nil {
		t.Fatal(err)
	}
	return h
}

func ask(h http.Handler, method, target string, header ...string) *httptest.ResponseRecorder {
	r := httptest.NewRequest(method, target, nil)
	for i := 0; i < len(header); i += 2 {
		r.Header.Set(header[i], header[i+1])
	}
	w := httptest.NewRecorder()
	h.ServeHTTP(w, r)
	return w
}

func TestRoutes(t *testing.T) {
	h := sample(t, fstest.MapFS{})
	const missing = "There is no such file.\n"
	for _, c := range []struct {
		target       string
		status       int
		body, cache  string
		mayBeInFrame bool
	}{
		{"/", 200, "index", "no-cache", false},
		{"/leaderboard/", 200, "index", "no-cache", false},
		{"/replay/m_0a1b2c3d?turn=3", 200, "index", "no-cache", false},
		{"/owner/a%2Fb.example", 200, "index", "no-cache", false},
		{"/embed/m_0a1b2c3d", 200, "index", "no-cache", true},
		{"/embed/", 404, "lost", "no-cache", false},
		{"/bot/a/b", 404, "lost", "no-cache", false},
		{"/_headers", 404, "lost", "no-cache", false},
		{"/assets/app.js", 200, script, "public, max-age=31536000, immutable", false},
		{"/assets/gone.js", 404, missing, "no-store", false},
		{"/favicon.ico", 404, missing, "no-store", false},
	} {
		w := ask(h, "GET", c.target)
		if cache := strings.Join(w.Header().Values("Cache-Control"), ";"); w.Code != c.status || w.Body.String() != c.body || cache != c.cache {
			t.Errorf("%s: got %d %.20q with %q", c.target, w.Code, w.Body, cache)
		}
		policy := w.Header().Values("Content-Security-Policy")
		if len(policy) != 1 || strings.Contains(policy[0], "unsafe") || strings.Contains(policy[0], "frame-ancestors 'none'") == c.mayBeInFrame {
			t.Errorf("%s: the policy is %q", c.target, policy)
		}
	}
	if w := ask(h, "POST", "/register"); w.Code != http.StatusMethodNotAllowed {
		t.Errorf("POST got %d", w.Code)
	}
}

func TestGzipAndRevalidation(t *testing.T) {
	h := sample(t, fstest.MapFS{})
	w := ask(h, "GET", "/assets/app.js", "Accept-Encoding", "br, gzip;q=0.5")
	unzipper, err := gzip.NewReader(w.Body)
	if err != nil {
		t.Fatal(err)
	}
	if body, _ := io.ReadAll(unzipper); string(body) != script || w.Header().Get("Content-Encoding") != "gzip" {
		t.Errorf("got %.20q with %v", body, w.Header())
	}
	if plain := ask(h, "GET", "/assets/app.js", "Accept-Encoding", "gzip;q=0"); plain.Body.String() != script {
		t.Error("gzip was sent to a client that refuses it")
	}
	if again := ask(h, "GET", "/assets/app.js", "If-None-Match", w.Header().Get("ETag")); again.Code != http.StatusNotModified {
		t.Errorf("revalidation got %d", again.Code)
	}
}

func TestSandboxFilesMayAppearAndChange(t *testing.T) {
	parent := t.TempDir()
	h := sample(t, os.DirFS(filepath.Join(parent, "sandbox")))
	write := func(name, content string) {
		t.Helper()
		path := filepath.Join(parent, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	expect := func(target string, status int, body string) {
		t.Helper()
		if w := ask(h, "GET", target); w.Code != status || !strings.HasPrefix(w.Body.String(), body) {
			t.Errorf("%s: got %d %q, want %d %q", target, w.Code, w.Body, status, body)
		}
	}
	expect("/sandbox/status.json", 200, "missing")
	write("sandbox/status.json", "preparing")
	expect("/sandbox/status.json", 200, "preparing")
	expect("/sandbox/assets/a.wasm", 404, "There is no such file")
	write("sandbox/assets/a.wasm", "module")
	write("sandbox/status.json", "ready")
	expect("/sandbox/status.json", 200, "ready")
	expect("/sandbox/assets/a.wasm", 200, "module")
	expect("/sandbox/", 200, "index")
	expect("/sandbox/assets", 404, "lost")
	write("master.key", "secret")
	expect("/sandbox/../master.key", 404, "There is no such file")
	expect("/sandbox/%2e%2e/master.key", 404, "There is no such file")
}

func TestTheBuiltSiteIsEmbedded(t *testing.T) {
	for target, status := range map[string]int{"/register": 200, "/nowhere": 404} {
		if w := ask(Handler(), "GET", target); w.Code != status || !strings.Contains(w.Body.String(), "AI Code Battle") {
			t.Errorf("%s: got %d %.40q", target, w.Code, w.Body)
		}
	}
}
