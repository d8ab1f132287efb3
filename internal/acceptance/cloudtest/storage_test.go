//go:build cloud

package cloudtest

import (
	"testing"

	"github.com/aicodebattle/acb/layers/blob/blobtest"
	"github.com/aicodebattle/acb/layers/database"
	"github.com/aicodebattle/acb/layers/store/storetest"
)

func TestD1MeetsTheStoreContract(t *testing.T) {
	a := deploy(t)
	storetest.Run(t, func(*testing.T) database.DB { return a.cloud.Database(a.aws.config()) })
}

func TestR2MeetsTheBlobContract(t *testing.T) {
	blobtest.Run(t, deploy(t).env.Private)
}
