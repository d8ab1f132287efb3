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

const leaseLife = 3 * time.Minute

var errLeaseLost = errors.New("another evolver has taken this arena over, or a backup was restored: start acb evolve again if it should go on here")

// enter keeps other evolvers out: those of this folder by a lock, which ends with the process, and the rest by a lease.
// So a killed one can be started again at once. The context ends if the lease is lost.
func (e *evolver) enter(parent context.Context) (_ context.Context, leave func(), err error) {
	lock := flock.New(filepath.Join(e.WorkDir, "lock"))
	if locked, err := lock.TryLock(); err != nil {
		return nil, nil, err
	} else if !locked {
		return nil, nil, errors.New("another acb evolve is already running on this arena: stop that one first")
	}
	home, err := homeName(e.WorkDir)
	if err == nil {
		e.lease, err = e.Store.LeaseEvolver(parent, home, e.Now(), e.Now().Add(leaseLife))
	}
	if errors.Is(err, store.ErrConflict) {
		err = fmt.Errorf("another acb evolve is already running on this arena: stop that one first, or if it was killed, wait %v", leaseLife)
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
			case <-time.After(leaseLife / 3):
			}
			// Any other failure is harmless, as each write is guarded.
			if errors.Is(e.lease.Renew(ctx, e.Now().Add(leaseLife)), store.ErrConflict) {
				cancel(errLeaseLost)
			}
		}
	})
	return ctx, func() {
		cancel(nil)
		renewing.Wait()
		last, stop := context.WithTimeout(context.WithoutCancel(ctx), 10*time.Second)
		defer stop()
		_ = e.lease.Renew(last, time.Time{}) // Or else it runs out.
		_ = lock.Unlock()
	}, nil
}

func homeName(dir string) (string, error) {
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
