package cloud

import (
	"context"
	"strings"

	"github.com/cloudflare/cloudflare-go/v7/d1"
	"github.com/cloudflare/cloudflare-go/v7/r2"

	"github.com/aicodebattle/acb/layers/deployment"
)

// findDatabase returns the id of the arena's database, or "" if there is none.
func (cf *cloudflare) findDatabase(ctx context.Context) (string, error) {
	params := in[d1.DatabaseListParams](cf)
	params.Name.Value, params.Name.Present = deployment.Database, true
	page, err := cf.databases.List(ctx, params)
	if err != nil {
		return "", explain(err, editD1)
	}
	// The search also finds longer names.
	for _, database := range page.Result {
		if database.Name == deployment.Database {
			return database.UUID, nil
		}
	}
	return "", nil
}

func (cf *cloudflare) hasBucket(ctx context.Context, name string) (bool, error) {
	_, err := cf.buckets.Get(ctx, name, in[r2.BucketGetParams](cf))
	if isMissing(err) {
		return false, nil
	}
	return err == nil, explain(err, editR2)
}

// locationHint returns Cloudflare's name for the area of an AWS region. Without it the data would be stored near the operator.
func locationHint(region string) string {
	for _, place := range []struct{ prefix, hint string }{
		{"us-west", "wnam"},
		{"ca-west", "wnam"},
		{"ap-southeast-2", "oc"},
		{"ap-southeast-4", "oc"},
		{"ap-southeast-6", "oc"},
		{"ap-", "apac"},
		{"eu-", "weur"},
		{"af-", "weur"},
		{"me-", "eeur"},
		{"il-", "eeur"},
	} {
		if strings.HasPrefix(region, place.prefix) {
			return place.hint
		}
	}
	return "enam"
}

func (o *Operator) makeStores(ctx context.Context, hasDatabase bool) error {
	err := o.step("D1 database "+deployment.Database, !hasDatabase, create, func() error {
		params := in[d1.DatabaseNewParams](o.cf)
		params.Name.Value, params.Name.Present = deployment.Database, true
		params.PrimaryLocationHint.Value, params.PrimaryLocationHint.Present = d1.DatabaseNewParamsPrimaryLocationHint(locationHint(o.AWS.Region)), true
		_, err := o.cf.databases.New(ctx, params)
		return explain(err, editD1)
	})
	if err != nil {
		return err
	}
	if err := o.makeBucket(ctx, deployment.PublicBucket); err != nil {
		return err
	}
	return o.makeBucket(ctx, deployment.PrivateBucket)
}

func (o *Operator) makeBucket(ctx context.Context, name string) error {
	exists, err := o.cf.hasBucket(ctx, name)
	if err != nil {
		return err
	}
	return o.step("R2 bucket "+name, !exists, create, func() error {
		params := in[r2.BucketNewParams](o.cf)
		params.Name.Value, params.Name.Present = name, true
		params.LocationHint.Value, params.LocationHint.Present = r2.BucketNewParamsLocationHint(locationHint(o.AWS.Region)), true
		_, err := o.cf.buckets.New(ctx, params)
		return explain(err, editR2)
	})
}
