// Package site serves the built site, which is committed in dist (docs/contributors/site.md).
package site

import (
	"embed"
	"io/fs"
	"net/http"
	"path"
	"strings"
	"sync"
)

//go:embed all:dist
var built embed.FS

// sandbox is empty unless scripts/build made this binary.
var sandbox embed.FS

// HasSandbox reports whether the sandbox's files are in this binary.
func HasSandbox() bool { return sandbox != embed.FS{} }

// Handler serves the site's pages and assets. The caller mounts /api/, /data/,
// /replays/ and /maps/ in front of it.
func Handler() http.Handler { return builtSite() }

var builtSite = sync.OnceValue(func() http.Handler {
	dist, err := fs.Sub(built, "dist")
	if err != nil {
		panic(err)
	}
	h, err := newHandler(dist)
	if err == nil {
		err = h.addSandbox(sandbox)
	}
	if err != nil {
		panic("the embedded site is broken: " + err.Error())
	}
	return h
})

const (
	headersFile  = "/_headers"
	pagesFile    = "/_redirects"
	indexFile    = "/index.html"
	notFoundFile = "/404.html"
)

type handler struct {
	files   map[string]func() *file
	headers []headerRule
	pages   []pattern
}

func newHandler(dist fs.FS) (*handler, error) {
	h := &handler{files: map[string]func() *file{}}
	err := fs.WalkDir(dist, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(dist, name)
		switch "/" + name {
		case headersFile:
			h.headers = parseHeaders(string(content))
		case pagesFile:
			h.pages = parsePages(string(content))
		default:
			h.files["/"+name] = sync.OnceValue(func() *file { return newFile(name, content) })
		}
		return err
	})
	return h, err
}

// addSandbox reads no file until it is asked for, as some are large.
func (h *handler) addSandbox(files embed.FS) error {
	return fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			h.files["/sandbox/"+strings.TrimPrefix(name, "sandbox/dist/")] = sync.OnceValue(func() *file {
				content, _ := files.ReadFile(name) // An embedded file that is listed can be read.
				return newFile(name, content)
			})
		}
		return err
	})
}

func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	// An owner's name may hold a slash, which only the escaped path tells from a separator.
	route := r.URL.EscapedPath()
	if route != "/" {
		route = strings.TrimSuffix(route, "/")
	}
	applyHeaders(w.Header(), h.headers, route)
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		w.Header().Set("Allow", "GET, HEAD")
		refuse(w, "The site's pages can only be read. The API is under /api/.", http.StatusMethodNotAllowed)
		return
	}
	switch found := h.files[r.URL.Path]; {
	case found != nil:
		found().serve(w, r, http.StatusOK)
	case route == "/" || matchesAny(h.pages, route):
		h.files[indexFile]().serve(w, r, http.StatusOK)
	case path.Ext(route) != "" || strings.HasPrefix(route, "/assets/"):
		refuse(w, "There is no such file.", http.StatusNotFound)
	default:
		h.files[notFoundFile]().serve(w, r, http.StatusNotFound)
	}
}

func refuse(w http.ResponseWriter, message string, status int) {
	w.Header().Set("Cache-Control", "no-store")
	http.Error(w, message, status)
}
