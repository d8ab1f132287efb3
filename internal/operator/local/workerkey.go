package local

import (
	"context"
	"errors"

	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/store"
)

// AcceptWorkerKey registers the key from $ACB_WORKER_KEY, and revokes the key that was last given in that way.
// A key that was revoked stays revoked.
func AcceptWorkerKey(ctx context.Context, env *arena.Env, key string) error {
	const name = "environment"
	if _, err := env.Store.WorkerByKey(ctx, key); !errors.Is(err, store.ErrNotFound) {
		return err
	}
	err := env.Store.RevokeWorker(ctx, name)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return err
	}
	err = env.Store.AddWorker(ctx, name, key)
	if errors.Is(err, store.ErrNameTaken) {
		env.Log.Warn("the key in $ACB_WORKER_KEY was revoked, and cannot be used again")
		return nil
	}
	return err
}
