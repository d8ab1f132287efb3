// Package starterkit writes a kit to disk, for acb new. A kit is a complete bot project in one
// language: a server, tests, a README and a strategy file, which is the file that the author edits.
// Package bots has the kits' files.
package starterkit

import (
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/aicodebattle/acb/bots"
)

var languageAliases = map[string]string{"py": "python", "python3": "python", "golang": "go", "rs": "rust", "ts": "typescript"}

// Languages returns the languages that have a kit.
func Languages() (languages []string) {
	for _, kit := range bots.Kits() {
		languages = append(languages, kit.Language)
	}
	return languages
}

// Find returns the kit for a language. It accepts any letter case, and common aliases such as "py".
func Find(language string) (kit bots.Kit, found bool) {
	language = strings.ToLower(language)
	index := slices.Index(Languages(), cmp.Or(languageAliases[language], language))
	if index < 0 {
		return bots.Kit{}, false
	}
	return bots.Kits()[index], true
}

// ExistsError means that Write wrote nothing, because one of the kit's files is already in the folder.
type ExistsError struct{ Path string }

func (e ExistsError) Error() string { return e.Path + " exists already" }

// Write saves a kit's files in a folder, which it creates if needed. The folder may hold other files,
// as a new clone does. Write never replaces a file: it returns an ExistsError instead.
func Write(folder string, files map[string][]byte) error {
	names := slices.Sorted(maps.Keys(files))
	for _, name := range names {
		path := filepath.Join(folder, name)
		if _, err := os.Lstat(path); err == nil {
			return ExistsError{path}
		} else if !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	for _, name := range names {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(path, files[name], 0o644); err != nil {
			return err
		}
	}
	return nil
}
