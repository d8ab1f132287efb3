package evolve

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"github.com/aicodebattle/acb/layers/store"
)

const leaseDuration = 3 * time.Minute

var errLeaseLost = errors.New("another evolver has taken this arena over, or a backup was restored: start acb evolve again if it should go on here")

// acquireLease stops other evolvers from running on this arena. A file lock excludes those that use the same folder,
// and a lease in the store excludes the rest. The lock ends with the process, so a killed evolver can restart immediately.
// The returned context ends if the lease is lost.
func (e *evolver) acquireLease(parent context.Context) (_ context.Context, releaseLease func(), err error) {
	lock := flock.New(filepath.Join(e.WorkDir, "lock"))
	if locked, err := lock.TryLock(); err != nil {
		return nil, nil, err
	} else if !locked {
		return nil, nil, errors.New("another acb evolve is already running on this arena: stop that one first")
	}
	holder, err := holderName(e.WorkDir)
	if err == nil {
		e.lease, err = e.Store.LeaseEvolver(parent, holder, e.Now(), e.Now().Add(leaseDuration))
	}
	if errors.Is(err, store.ErrConflict) {
		err = fmt.Errorf("another acb evolve is already running on this arena: stop that one first, or if it was killed, wait %v", leaseDuration)
	}
	if err != nil {
		return nil, nil, errors.Join(err, lock.Unlock())
	}
	ctx, cancel := context.WithCancelCause(parent)
	var renewing sync.WaitGroup
	renewing.Go(func() {
		for {
			select {
			case <-ctx.Done():
				return
			case <-time.After(leaseDuration / 3):
			}
			// Any failure except a conflict is harmless, because each write checks the lease.
			if err := e.lease.Renew(ctx, e.Now().Add(leaseDuration)); errors.Is(err, store.ErrConflict) {
				cancel(errLeaseLost)
			}
		}
	})
	return ctx, func() {
		cancel(nil)
		renewing.Wait()
		last, stop := context.WithTimeout(context.WithoutCancel(ctx), 10*time.Second)
		defer stop()
		_ = e.lease.Renew(last, time.Time{}) // If this fails, the lease expires later.
		_ = lock.Unlock()
	}, nil
}

// holderName returns the name under which an evolver in this folder holds the lease. It is random, and kept in a file.
func holderName(dir string) (string, error) {
	path := filepath.Join(dir, "home")
	if name, _ := os.ReadFile(path); len(name) > 0 {
		return string(name), nil
	}
	name := rand.Text()
	return name, os.WriteFile(path, []byte(name), 0o600)
}

func (e *evolver) save(ctx context.Context, step store.EvolutionStep) error {
	err := e.lease.Save(ctx, step)
	if errors.Is(err, store.ErrConflict) {
		return errLeaseLost
	}
	return err
}
