package parameters

import (
	"context"
	"fmt"

	"github.com/aicodebattle/acb/layers/deployment"
	"github.com/aicodebattle/acb/layers/keyring"
)

// Keys is a keyring.Source that keeps the master key in SSM. Other processes see a change within ShortLife.
type Keys struct{ *Store }

// Load reads the ring. It returns ErrMissing if the parameter does not exist.
func (k Keys) Load(ctx context.Context) (keyring.Ring, error) {
	text, err := k.Get(ctx, deployment.MasterKey)
	if err != nil {
		return keyring.Ring{}, err
	}
	ring, err := keyring.Parse(text)
	if err != nil {
		return keyring.Ring{}, fmt.Errorf("%s: %w", deployment.MasterKey, err)
	}
	return ring, nil
}

// Save replaces the ring.
func (k Keys) Save(ctx context.Context, ring keyring.Ring) error {
	return k.Put(ctx, deployment.MasterKey, ring.Text())
}
