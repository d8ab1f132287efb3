package cloud

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/cloudflare/cloudflare-go/v7/r2"
	"github.com/cloudflare/cloudflare-go/v7/workers"
	"github.com/cloudflare/cloudflare-go/v7/zones"

	"github.com/aicodebattle/acb/layers/deployment"
)

// findWorkerURL knows the address before the Worker exists, so the functions never wait for it.
func (o *Operator) findWorkerURL(ctx context.Context, config *deployment.Config) error {
	found, err := o.cf.subdomains.Get(ctx, in[workers.SubdomainGetParams](o.cf))
	if err != nil && !isMissing(err) {
		return explain(err, editWorkers)
	}
	subdomain, exists := "arena-"+o.cf.account[:8], err == nil && found.Subdomain != ""
	if exists {
		subdomain = found.Subdomain
	}
	config.WorkerURL = fmt.Sprintf("https://%s.%s.workers.dev", deployment.Worker, subdomain)
	return o.step("subdomain "+subdomain+".workers.dev", !exists, create, func() error {
		params := in[workers.SubdomainUpdateParams](o.cf)
		params.Subdomain.Value, params.Subdomain.Present = subdomain, true
		_, err := o.cf.subdomains.Update(ctx, params)
		return explain(err, editWorkers)
	})
}

func (cf *cloudflare) findZone(ctx context.Context, domain string) (*zones.Zone, error) {
	for name := domain; strings.Contains(name, "."); _, name, _ = strings.Cut(name, ".") {
		var account zones.ZoneListParamsAccount
		account.ID.Value, account.ID.Present = cf.account, true
		var params zones.ZoneListParams
		params.Name.Value, params.Name.Present = name, true
		params.Account.Value, params.Account.Present = account, true
		page, err := cf.zones.List(ctx, params)
		if err != nil {
			return nil, explain(err, readZones)
		}
		if len(page.Result) > 0 {
			return &page.Result[0], nil
		}
	}
	return nil, fmt.Errorf("%s is in no zone of this Cloudflare account: add its domain in the dashboard, and give the token %q on it", domain, readZones)
}

// nameFilesDomain puts the bucket's name beside the site's, where the zone's free certificate covers it. It returns the zone's id.
func (o *Operator) nameFilesDomain(ctx context.Context, config *deployment.Config) (string, error) {
	config.FilesDomain = ""
	if config.Domain == "" {
		return "", nil
	}
	zone, err := o.cf.findZone(ctx, config.Domain)
	if err != nil {
		return "", err
	}
	config.FilesDomain = "files." + zone.Name
	if config.Domain != zone.Name {
		config.FilesDomain = strings.Replace(config.Domain, ".", "-files.", 1)
	}
	return zone.ID, nil
}

// makeFilesDomain has Cloudflare add the DNS record. A name that is no longer wanted stays, for the links that lead to it.
func (o *Operator) makeFilesDomain(ctx context.Context, domain, zone string) error {
	if domain == "" {
		return nil
	}
	attached, err := o.cf.filesDomains(ctx)
	if err != nil {
		return err
	}
	return o.step("DNS name "+domain+" for "+deployment.PublicBucket, !slices.Contains(attached, domain), create, func() error {
		if err := o.cf.allowAnyOrigin(ctx); err != nil {
			return explain(err, editR2)
		}
		params := in[r2.BucketDomainCustomNewParams](o.cf)
		params.Domain.Value, params.Domain.Present = domain, true
		params.ZoneID.Value, params.ZoneID.Present = zone, true
		params.Enabled.Value, params.Enabled.Present = true, true
		_, err := o.cf.buckets.Domains.Custom.New(ctx, deployment.PublicBucket, params)
		return explain(err, editR2)
	})
}

func (cf *cloudflare) filesDomains(ctx context.Context) (names []string, err error) {
	list, err := cf.buckets.Domains.Custom.List(ctx, deployment.PublicBucket, in[r2.BucketDomainCustomListParams](cf))
	if isMissing(err) {
		return nil, nil
	} else if err != nil {
		return nil, explain(err, editR2)
	}
	for _, attached := range list.Domains {
		names = append(names, attached.Domain)
	}
	return names, nil
}

// allowAnyOrigin lets pages read the files, which are public.
func (cf *cloudflare) allowAnyOrigin(ctx context.Context) error {
	var allowed r2.BucketCORSUpdateParamsRulesAllowed
	allowed.Origins.Value, allowed.Origins.Present = []string{"*"}, true
	allowed.Methods.Value, allowed.Methods.Present = []r2.BucketCORSUpdateParamsRulesAllowedMethod{"GET", "HEAD"}, true
	var rule r2.BucketCORSUpdateParamsRule
	rule.Allowed.Value, rule.Allowed.Present = allowed, true
	params := in[r2.BucketCORSUpdateParams](cf)
	params.Rules.Value, params.Rules.Present = []r2.BucketCORSUpdateParamsRule{rule}, true
	_, err := cf.buckets.CORS.Update(ctx, deployment.PublicBucket, params)
	return err
}

// attachSiteDomain has Cloudflare add the DNS record and the certificate. It needs the Worker to exist.
func (o *Operator) attachSiteDomain(ctx context.Context, domain string) error {
	if domain == "" {
		return nil
	}
	query := in[workers.DomainListParams](o.cf)
	query.Hostname.Value, query.Hostname.Present = domain, true
	attached, err := o.cf.domains.List(ctx, query)
	if err != nil {
		return explain(err, editWorkers)
	}
	if len(attached.Result) > 0 && attached.Result[0].Service != deployment.Worker {
		return fmt.Errorf("%s belongs to the Worker %s: detach it there, or choose another --domain", domain, attached.Result[0].Service)
	}
	return o.step("DNS name "+domain+" for the Worker", len(attached.Result) == 0, create, func() error {
		zone, err := o.cf.findZone(ctx, domain)
		if err != nil {
			return err
		}
		params := in[workers.DomainUpdateParams](o.cf)
		params.Hostname.Value, params.Hostname.Present = domain, true
		params.Service.Value, params.Service.Present = deployment.Worker, true
		params.ZoneID.Value, params.ZoneID.Present = zone.ID, true
		_, err = o.cf.domains.Update(ctx, params)
		return explain(err, editRoutes)
	})
}
