package site

import (
	"embed"
	"io/fs"
	"sync"
)

// embeddedSandbox is empty unless scripts/build made this binary.
var embeddedSandbox embed.FS

// HasSandbox reports whether the sandbox's files are in this binary.
func HasSandbox() bool { return embeddedSandbox != embed.FS{} }

// sandboxFiles finds the files below /sandbox/. They may appear and change while the server runs.
// A file is read only when it is first requested, as some are large.
type sandboxFiles struct {
	folder fs.FS

	mu    sync.Mutex
	cache map[string]cachedFile
}

type cachedFile struct {
	*file
	info fs.FileInfo
}

// find returns nil if there is no such file.
func (s *sandboxFiles) find(name string) *file {
	info, err := fs.Stat(s.folder, name)
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	cached, ok := s.cache[name]
	if ok && cached.info.Size() == info.Size() && cached.info.ModTime().Equal(info.ModTime()) {
		return cached.file
	}
	content, err := fs.ReadFile(s.folder, name)
	if err != nil {
		return nil
	}
	found := newFile(name, content)
	s.cache[name] = cachedFile{found, info}
	return found
}
