package disk

import (
	"errors"
	"io/fs"
	"testing"
	"testing/synctest"
)

func TestOnlyAFileThatIsHeldIsWaitedFor(t *testing.T) {
	held := errors.New("held")
	for _, c := range []struct {
		failure       error
		failures, try int
		want          error
	}{{held, 3, 4, nil}, {held, 99, 12, held}, {fs.ErrNotExist, 3, 1, fs.ErrNotExist}} {
		synctest.Test(t, func(t *testing.T) {
			tries := 0
			err := persist(func(err error) bool { return errors.Is(err, held) }, func() error {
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
