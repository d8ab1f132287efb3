// Package disk writes files whole. Its operations wait where Windows refuses
// them for a moment, while a reader or a virus scanner has the file open.
package disk

import (
	"errors"
	"os"
	"runtime"
	"syscall"
	"time"
)

// Draft puts data on disk, in a new file of the folder that only its owner can read, and has place give it its name.
func Draft(folder string, data []byte, place func(draft string) error) error {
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
