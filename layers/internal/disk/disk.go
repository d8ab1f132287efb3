// Package disk writes files atomically: the data goes to a temporary file, which then gets its
// final name. Windows refuses some operations for a moment while a reader or a virus scanner
// has the file open, so this package retries them.
package disk

import (
	"errors"
	"os"
	"runtime"
	"syscall"
	"time"
)

// WriteTemp writes data to a temporary file in folder that only its owner can read. It then
// calls place, which renames or links that file to its final path.
func WriteTemp(folder string, data []byte, place func(temp string) error) error {
	file, err := os.CreateTemp(folder, ".draft-")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.Write(data)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return place(file.Name())
}

// Rename is os.Rename, retried while the file is in use.
func Rename(from, to string) error {
	return retry(isInUse, func() error { return os.Rename(from, to) })
}

// Remove is os.Remove, retried while the file is in use.
func Remove(path string) error {
	return retry(isInUse, func() error { return os.Remove(path) })
}

// ReadFile is os.ReadFile, retried while the file is being replaced.
func ReadFile(path string) (data []byte, err error) {
	err = retry(isInUse, func() (err error) {
		data, err = os.ReadFile(path)
		return err
	})
	return data, err
}

func isInUse(err error) bool {
	const accessDenied, sharingViolation = syscall.Errno(5), syscall.Errno(32)
	return runtime.GOOS == "windows" && (errors.Is(err, accessDenied) || errors.Is(err, sharingViolation))
}

// retry calls try again, for about two seconds, while it returns a temporary error.
func retry(isTemporary func(error) bool, try func() error) error {
	err := try()
	for wait := time.Millisecond; isTemporary(err) && wait < 2*time.Second; wait *= 2 {
		time.Sleep(wait)
		err = try()
	}
	return err
}
