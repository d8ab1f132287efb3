// Package blob stores files by key. A key is a relative path such as "replays/m_1.json.gz". Store is the
// interface, Folder implements it on the local disk, and package r2 implements it in a Cloudflare R2 bucket.
package blob

import (
	"context"
	"errors"
	"regexp"
	"strings"
)

// ErrNotFound means that there is no file with the key, or that the key is not valid.
var ErrNotFound = errors.New("no such file")

// Store is a set of files, each with a key. Writes are atomic: a reader never sees part of a
// file. A write that returns an error may still have taken effect.
type Store interface {
	// Get returns the contents of a file, or ErrNotFound.
	Get(ctx context.Context, key string) ([]byte, error)
	// Put writes or replaces a file.
	Put(ctx context.Context, key string, data []byte) error
	// PutIfAbsent writes a file only if the key has none, and reports whether this call wrote it.
	PutIfAbsent(ctx context.Context, key string, data []byte) (bool, error)
	// Delete removes a file. A missing file is not an error.
	Delete(ctx context.Context, key string) error
	// List returns the sorted keys of all files below a folder, such as "replays/".
	List(ctx context.Context, folder string) ([]string, error)
}

var keyShape = regexp.MustCompile(`^[\w-]+(\.[\w-]+)*(/[\w-]+(\.[\w-]+)*)*$`)

// ValidKey reports whether a key consists of plain names separated by slashes. A valid key
// cannot point outside the store.
func ValidKey(key string) bool { return len(key) <= 200 && keyShape.MatchString(key) }

// Headers are the HTTP headers with which a published file is served.
type Headers struct{ ContentType, ContentEncoding, CacheControl string }

// HeadersFor returns the headers for a key. They depend only on the key, so a folder and a
// bucket serve a file in the same way.
func HeadersFor(key string) Headers {
	headers := Headers{ContentType: "application/json", CacheControl: "no-cache"}
	if strings.HasSuffix(key, ".gz") {
		headers.ContentEncoding = "gzip"
	}
	switch folder, _, _ := strings.Cut(key, "/"); folder {
	case "maps":
		headers.CacheControl = "public, max-age=86400"
	case "replays":
		// The time is short because enrichment rewrites a replay.
		headers.CacheControl = "public, max-age=60"
	}
	return headers
}
