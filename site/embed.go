// Package site serves the arena's web site from inside the binary (docs/contributors/site.md).
//
// The site's build is committed in dist, so Go alone can make a working binary. The sandbox is the part of the site
// in which visitors write a bot in the browser. Its files are too large to commit: scripts/build embeds them,
// or the server reads them from a folder.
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

// Handler serves the site's pages and assets. The caller mounts /api/, /data/,
// /replays/ and /maps/ in front of it.
func Handler() http.Handler { return builtSite() }

var builtSite = sync.OnceValue(func() http.Handler { return HandlerWithSandbox(subfolder(embeddedSandbox, "sandbox/dist")) })

// HandlerWithSandbox is like Handler, but serves the files of sandbox below /sandbox/. They may change while it runs.
func HandlerWithSandbox(sandbox fs.FS) http.Handler {
	h, err := newHandler(subfolder(built, "dist"), sandbox)
	if err != nil {
		panic("the embedded site is broken: " + err.Error())
	}
	return h
}

func subfolder(files fs.FS, name string) fs.FS {
	folder, _ := fs.Sub(files, name) // It fails only for an invalid name.
	return folder
}

const (
	headersFile  = "/_headers"
	pagesFile    = "/_redirects"
	indexFile    = "/index.html"
	notFoundFile = "/404.html"
)

type handler struct {
	files   map[string]func() *file
	sandbox sandboxFiles
	headers []headerRule
	pages   []pattern
}

func newHandler(dist, sandbox fs.FS) (*handler, error) {
	h := &handler{files: map[string]func() *file{}, sandbox: sandboxFiles{folder: sandbox, cache: map[string]cachedFile{}}}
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

// find returns nil if there is no such file.
func (h *handler) find(urlPath string) *file {
	if name, inSandbox := strings.CutPrefix(urlPath, "/sandbox/"); inSandbox {
		if found := h.sandbox.find(name); found != nil {
			return found
		}
	}
	if load := h.files[urlPath]; load != nil {
		return load()
	}
	return nil
}

func (h *handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	// An owner's name may contain a slash. Only in the escaped path does it differ from a separator.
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
	switch found := h.find(r.URL.Path); {
	case found != nil:
		found.serve(w, r, http.StatusOK)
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
