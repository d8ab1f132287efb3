package cloud

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/cloudflare/cloudflare-go/v7/accounts"
	"github.com/cloudflare/cloudflare-go/v7/shared"

	"github.com/aicodebattle/acb/layers/deployment"
)

// narrowToken is a Cloudflare API token with one permission on one resource. The functions get only these,
// so the operator's own token stays on the operator's machine.
type narrowToken struct{ name, parameter, permission, resource string }

func (cf *cloudflare) narrowTokens() []narrowToken {
	const write = "Workers R2 Storage Bucket Item Write"
	bucket := "com.cloudflare.edge.r2.bucket." + cf.account + "_default_"
	return []narrowToken{
		{deployment.PublicBucket, deployment.PublicToken, write, bucket + deployment.PublicBucket},
		{deployment.PrivateBucket, deployment.PrivateToken, write, bucket + deployment.PrivateBucket},
		{"acb-usage", deployment.UsageToken, "Account Analytics Read", "com.cloudflare.api.account." + cf.account},
	}
}

// tokenIDs returns the ids of the account's tokens, by name.
func (cf *cloudflare) tokenIDs(ctx context.Context) (map[string]string, error) {
	ids := map[string]string{}
	params := in[accounts.TokenListParams](cf)
	params.PerPage.Value, params.PerPage.Present, params.Page.Present = 50, true, true
	for params.Page.Value = 1; ; params.Page.Value++ {
		page, err := cf.tokens.List(ctx, params)
		if err != nil {
			return nil, explain(err, editTokens)
		}
		for _, token := range page.Result {
			ids[token.Name] = token.ID
		}
		if len(page.Result) < int(params.PerPage.Value) {
			return ids, nil
		}
	}
}

func (o *Operator) makeTokens(ctx context.Context) error {
	ids, err := o.cf.tokenIDs(ctx)
	if err != nil {
		return err
	}
	for _, wanted := range o.cf.narrowTokens() {
		text, err := o.parameter(ctx, wanted.parameter)
		if err != nil {
			return err
		}
		var stored deployment.Token
		_ = json.Unmarshal([]byte(text), &stored) // A missing or damaged token is created again.
		id := ids[wanted.name]
		err = o.step("API token "+wanted.name, id == "" || id != stored.ID, create, func() error {
			token, err := o.cf.issue(ctx, wanted, id)
			if err != nil {
				return explain(err, editTokens)
			}
			return o.Parameters.Put(ctx, wanted.parameter, asJSON(token))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// issue creates a token. Cloudflare shows a value only once, so an existing token whose value was not stored gets a new value.
func (cf *cloudflare) issue(ctx context.Context, wanted narrowToken, id string) (deployment.Token, error) {
	if id != "" {
		value, err := cf.tokens.Value.Update(ctx, id, in[accounts.TokenValueUpdateParams](cf))
		if err != nil {
			return deployment.Token{}, err
		}
		return deployment.Token{ID: id, Value: *value}, nil
	}
	groups, err := cf.tokens.PermissionGroups.List(ctx, in[accounts.TokenPermissionGroupListParams](cf))
	if err != nil {
		return deployment.Token{}, err
	}
	i := slices.IndexFunc(groups.Result, func(g accounts.TokenPermissionGroupListResponse) bool { return g.Name == wanted.permission })
	if i < 0 {
		return deployment.Token{}, fmt.Errorf("the account has no permission named %q", wanted.permission)
	}
	var group shared.TokenPolicyPermissionGroupParam
	group.ID.Value, group.ID.Present = groups.Result[i].ID, true
	var policy shared.TokenPolicyParam
	policy.Effect.Value, policy.Effect.Present = shared.TokenPolicyEffectAllow, true
	policy.PermissionGroups.Value, policy.PermissionGroups.Present = []shared.TokenPolicyPermissionGroupParam{group}, true
	policy.Resources.Value, policy.Resources.Present = shared.TokenPolicyResourcesIAMResourcesTypeObjectStringParam{wanted.resource: "*"}, true
	params := in[accounts.TokenNewParams](cf)
	params.Name.Value, params.Name.Present = wanted.name, true
	params.Policies.Value, params.Policies.Present = []shared.TokenPolicyParam{policy}, true
	made, err := cf.tokens.New(ctx, params)
	if err != nil {
		return deployment.Token{}, err
	}
	return deployment.Token{ID: made.ID, Value: made.Value}, nil
}
