package site

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"net/http"
	"path"
	"strconv"
	"strings"
	"sync"
)

// contentTypes does not come from package mime, whose answers depend on the machine.
var contentTypes = map[string]string{
	".css":   "text/css; charset=utf-8",
	".html":  "text/html; charset=utf-8",
	".js":    "text/javascript; charset=utf-8",
	".json":  "application/json",
	".mjs":   "text/javascript; charset=utf-8",
	".png":   "image/png",
	".svg":   "image/svg+xml",
	".ttf":   "font/ttf",
	".txt":   "text/plain; charset=utf-8",
	".wasm":  "application/wasm",
	".woff2": "font/woff2",
}

type file struct {
	contentType string
	etag        string
	plain       []byte
	gzipped     func() []byte
}

func newFile(name string, content []byte) *file {
	contentType, known := contentTypes[path.Ext(name)]
	if !known {
		contentType = "application/octet-stream"
	}
	digest := sha256.Sum256(content)
	return &file{
		contentType: contentType,
		etag:        fmt.Sprintf(`W/"%x"`, digest[:12]),
		plain:       content,
		gzipped: sync.OnceValue(func() []byte {
			// A bytes.Buffer cannot fail.
			var compressed bytes.Buffer
			writer := gzip.NewWriter(&compressed)
			_, _ = writer.Write(content)
			_ = writer.Close()
			return compressed.Bytes()
		}),
	}
}

func (f *file) serve(w http.ResponseWriter, r *http.Request, status int) {
	header := w.Header()
	header.Add("Vary", "Accept-Encoding")
	if status == http.StatusOK {
		header.Set("ETag", f.etag)
		if strings.Contains(r.Header.Get("If-None-Match"), strings.TrimPrefix(f.etag, "W/")) {
			w.WriteHeader(http.StatusNotModified)
			return
		}
	}
	body := f.plain
	if acceptsGzip(r) && len(f.gzipped()) < len(body) {
		body = f.gzipped()
		header.Set("Content-Encoding", "gzip")
	}
	header.Set("Content-Type", f.contentType)
	header.Set("Content-Length", strconv.Itoa(len(body)))
	w.WriteHeader(status)
	if r.Method != http.MethodHead {
		_, _ = w.Write(body) // A visitor who has left needs no answer.
	}
}

func acceptsGzip(r *http.Request) bool {
	for offer := range strings.SplitSeq(strings.ToLower(r.Header.Get("Accept-Encoding")), ",") {
		coding, weight, _ := strings.Cut(strings.ReplaceAll(offer, " ", ""), ";q=")
		if coding == "gzip" {
			q, err := strconv.ParseFloat(weight, 64)
			return err != nil || q > 0
		}
	}
	return false
}
