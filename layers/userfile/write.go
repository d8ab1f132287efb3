package userfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/aicodebattle/acb/layers/gz"
	"github.com/aicodebattle/acb/layers/internal/disk"
)

// Write saves data, gzipped if the name ends in .gz. A file is replaced completely
// or not at all. A device or pipe, or "-" for standard output, is written to as it is.
func Write(path string, data []byte) error {
	if strings.EqualFold(filepath.Ext(path), ".gz") {
		data = gz.Pack(data)
	}
	return WriteAsIs(path, data)
}

// WriteAsIs is Write for data that must not be compressed.
func WriteAsIs(path string, data []byte) error {
	to, err := locate(path)
	if err == nil {
		err = to.write(data)
	}
	return writeError(path, err)
}

// CheckWritable returns the error that Write would, and changes nothing. Call it before long work.
func CheckWritable(path string) error {
	to, err := locate(path)
	if err == nil && to.replace {
		var temporary *os.File
		temporary, err = to.createTemporary()
		if err == nil {
			err = cmp.Or(temporary.Close(), os.Remove(temporary.Name()))
		}
	}
	return writeError(path, err)
}

func writeError(path string, err error) error {
	switch {
	case err == nil || path == "":
		return err
	case errors.Is(err, fs.ErrNotExist):
		err = &explainedError{fmt.Sprintf("the folder %s does not exist: make it first", filepath.Dir(path)), err}
	default:
		err = withoutPath(err)
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// destination is an open stream, a file to replace, or a device or pipe to append to.
type destination struct {
	stream  *os.File
	path    string
	replace bool
	old     fs.FileInfo
}

func locate(path string) (destination, error) {
	switch path {
	case "":
		return destination{}, errors.New("the file name is empty: give the path of a file to write")
	case "-", "/dev/stdout":
		return destination{stream: os.Stdout}, nil
	case "/dev/stderr":
		return destination{stream: os.Stderr}, nil
	}
	old, err := os.Stat(path)
	switch {
	case os.IsPathSeparator(path[len(path)-1]) || err == nil && old.IsDir():
		return destination{}, errors.New("that names a folder: add a file name")
	case errors.Is(err, fs.ErrNotExist):
		return destination{path: path, replace: true}, nil
	case err != nil:
		return destination{}, err
	case !old.Mode().IsRegular() || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/"):
		return destination{path: path}, nil
	}
	// A rename would replace a read-only file, and a link rather than the file behind it.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return destination{}, err
	}
	target, err := filepath.EvalSymlinks(path)
	return destination{path: target, replace: true, old: old}, cmp.Or(err, file.Close())
}

func (d destination) createTemporary() (*os.File, error) {
	name := filepath.Join(filepath.Dir(d.path), ".acb-"+rand.Text()+".tmp")
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func (d destination) write(data []byte) error {
	if d.stream != nil {
		_, err := d.stream.Write(data)
		return err
	}
	if d.replace {
		return d.replaceWith(data)
	}
	file, err := os.OpenFile(d.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return cmp.Or(err, file.Close())
}

func (d destination) replaceWith(data []byte) error {
	temporary, err := d.createTemporary()
	if err != nil {
		return err
	}
	defer os.Remove(temporary.Name())
	if d.old != nil {
		_ = temporary.Chmod(d.old.Mode().Perm()) // Some file systems have no modes.
	}
	_, err = temporary.Write(data)
	if err := cmp.Or(err, temporary.Sync(), temporary.Close()); err != nil {
		return err
	}
	return disk.Rename(temporary.Name(), d.path)
}
