// Package disk has the file operations that Windows refuses for a moment while
// a reader or a virus scanner has the file open. They wait for it to let go.
package disk

import (
	"errors"
	"os"
	"runtime"
	"syscall"
	"time"
)

// Rename is os.Rename.
func Rename(from, to string) error {
	return persist(isHeld, func() error { return os.Rename(from, to) })
}

// Remove is os.Remove.
func Remove(path string) error {
	return persist(isHeld, func() error { return os.Remove(path) })
}

// ReadFile is os.ReadFile, which fails while the file is being replaced.
func ReadFile(path string) (data []byte, err error) {
	err = persist(isHeld, func() (err error) {
		data, err = os.ReadFile(path)
		return err
	})
	return data, err
}

func isHeld(err error) bool {
	const accessDenied, sharingViolation = syscall.Errno(5), syscall.Errno(32)
	return runtime.GOOS == "windows" && (errors.Is(err, accessDenied) || errors.Is(err, sharingViolation))
}

// persist tries for about two seconds.
func persist(mayPass func(error) bool, try func() error) error {
	err := try()
	for wait := time.Millisecond; mayPass(err) && wait < 2*time.Second; wait *= 2 {
		time.Sleep(wait)
		err = try()
	}
	return err
}
