package admin

import (
	"context"
	"errors"
	"fmt"
	"regexp"

	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/keyring"
	"github.com/aicodebattle/acb/layers/store"
)

var validWorkerName = regexp.MustCompile(`^[\w.-]{1,64}$`)

// ErrWorkerName is returned by AddWorker for a name that is not valid.
var ErrWorkerName = errors.New("a worker's name is 1 to 64 letters, digits, dots, hyphens and underscores")

// AddWorker registers a worker, and returns its new key. The key cannot be read again later.
func AddWorker(ctx context.Context, env *arena.Env, name string) (key string, err error) {
	if !validWorkerName.MatchString(name) {
		return "", ErrWorkerName
	}
	key = keyring.NewSecret()
	err = env.Store.AddWorker(ctx, name, key)
	if errors.Is(err, store.ErrNameTaken) {
		return "", fmt.Errorf("there is a worker %s already: revoke it first, or choose another name", name)
	}
	if err != nil {
		return "", err
	}
	return key, nil
}

// RevokeWorker invalidates a worker's key, and requeues the matches that the worker was playing.
func RevokeWorker(ctx context.Context, env *arena.Env, name string) error {
	err := env.Store.RevokeWorker(ctx, name)
	if errors.Is(err, store.ErrNotFound) {
		return fmt.Errorf("there is no worker %q: acb admin worker list names them", name)
	}
	return err
}
