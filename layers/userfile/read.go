// Package userfile reads and writes the maps and replays that users keep, however they were last saved.
package userfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// MaxSize is the most bytes that a file may hold, packed or unpacked.
const MaxSize = 64 << 20

// ErrTooLarge is wrapped by the error for a file past MaxSize.
var ErrTooLarge = errors.New("the file is over the limit of 64 MiB unpacked, far more than a map or replay needs: check that it is the right file")

// Read is decodeFile for a file, or for standard input if path is "-". Its errors name the path.
func Read(path string) ([]byte, error) {
	if path == "" {
		return nil, errors.New("the file name is empty: give the path of a file")
	}
	data, err := read(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	return data, nil
}

func read(path string) ([]byte, error) {
	if path == "-" {
		return decodeFile(os.Stdin)
	}
	file, err := os.Open(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, &explained{"no such file: check the name, and the folder that you are in", err}
	case err != nil:
		return nil, withoutPath(err)
	}
	defer file.Close()
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, withoutPath(err)
	case info.IsDir():
		return nil, errors.New("it is a folder: name a file in it")
	case info.Size() > MaxSize:
		return nil, ErrTooLarge
	}
	return decodeFile(file)
}

// decodeFile returns the text of a plain or gzipped file as UTF-8, with LF line ends and no byte-order mark.
func decodeFile(r io.Reader) ([]byte, error) {
	data, err := readAll(r)
	// Twice, because a download or a script may have packed a packed file.
	for range 2 {
		if err == nil && bytes.HasPrefix(data, gzipMagic) {
			data, err = unpack(data)
		}
	}
	if err != nil {
		return nil, err
	}
	return toText(data)
}

var gzipMagic = []byte{0x1f, 0x8b}

func readAll(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxSize+1))
	if len(data) > MaxSize {
		return nil, ErrTooLarge
	}
	return data, err
}

func unpack(packed []byte) ([]byte, error) {
	// A first pass keeps nothing, so that a small file that unpacks to gigabytes costs no memory.
	size, err := inflate(io.Discard, packed)
	if err != nil {
		return nil, err
	}
	data := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
	_, err = inflate(data, packed)
	return data.Bytes(), err
}

func inflate(dst io.Writer, packed []byte) (int64, error) {
	var size int64
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		size, err = io.Copy(dst, io.LimitReader(reader, MaxSize+1))
	}
	switch {
	case size > MaxSize:
		return 0, ErrTooLarge
	case errors.Is(err, io.ErrUnexpectedEOF):
		return 0, errors.New("the gzipped file is cut off: copy or download it again")
	case err != nil:
		return 0, fmt.Errorf("the gzipped file is damaged (%w): copy or download it again", err)
	}
	return size, nil
}

// explained is an error of the system in plainer words.
type explained struct {
	text  string
	cause error
}

func (e *explained) Error() string { return e.text }
func (e *explained) Unwrap() error { return e.cause }

// withoutPath drops the system's own mention of a path, which may be a temporary one.
func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	if errors.Is(err, fs.ErrPermission) {
		return fmt.Errorf("%w: change its permissions, or use another place", err)
	}
	return err
}
