package disk

import (
	"errors"
	"io/fs"
	"testing"
	"testing/synctest"
)

func TestOnlyAFileThatIsInUseIsRetried(t *testing.T) {
	inUse := errors.New("held")
	for _, c := range []struct {
		failure       error
		failures, try int
		want          error
	}{{inUse, 3, 4, nil}, {inUse, 99, 12, inUse}, {fs.ErrNotExist, 3, 1, fs.ErrNotExist}} {
		synctest.Test(t, func(t *testing.T) {
			tries := 0
			err := retry(func(err error) bool { return errors.Is(err, inUse) }, func() error {
				tries++
				if tries <= c.failures {
					return c.failure
				}
				return nil
			})
			if !errors.Is(err, c.want) || tries != c.try {
				t.Errorf("%+v: got %v after %d tries", c, err, tries)
			}
		})
	}
}
