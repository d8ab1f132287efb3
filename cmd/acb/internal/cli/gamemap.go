package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/maplib"
	"github.com/aicodebattle/acb/layers/userfile"
)

// readGameMap reads the file, folder or built-in map that --map names. It returns nil for "".
func readGameMap(game engine.Game, name string, warnings io.Writer) (data []byte, err error) {
	if name == "" {
		return nil, nil
	}
	info, statErr := os.Stat(name)
	missing := errors.Is(statErr, fs.ErrNotExist)
	if data, listed := maplib.Get(game.Info().Name, name); listed && missing {
		return data, nil
	}
	if folders, ok := game.(engine.FolderMaps); ok && statErr == nil && (info.IsDir() || isPicture(name)) {
		data, err = folders.PackMap(func(part string) ([]byte, error) { return readMapPart(name, info.IsDir(), part, warnings) })
	} else {
		data, err = userfile.ReadAndWarn(name, warnings)
	}
	if set, ok := game.(engine.MapSet); ok && missing && err != nil {
		err = fmt.Errorf("%w, or name one of %s", err, strings.Join(set.MapIDs(), ", "))
	}
	if err != nil {
		return nil, fmt.Errorf("map: %w", err)
	}
	return data, nil
}

func isPicture(name string) bool { return strings.EqualFold(filepath.Ext(name), ".png") }

// readMapPart reads one file of a map folder. If path is a picture, it is treated as a folder with only that picture.
func readMapPart(path string, isFolder bool, part string, warnings io.Writer) ([]byte, error) {
	if isFolder {
		path = filepath.Join(path, part)
	} else if !isPicture(part) {
		return nil, fs.ErrNotExist
	}
	if !isPicture(part) {
		return userfile.ReadAndWarn(path, warnings)
	}
	if info, err := os.Stat(path); err == nil && info.Size() > userfile.MaxSize {
		return nil, userfile.ErrTooLarge
	}
	return os.ReadFile(path)
}
