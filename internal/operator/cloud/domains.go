package cloud

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/cloudflare/cloudflare-go/v7/r2"

	"github.com/aicodebattle/acb/layers/deployment"
)

// findWorkerURL works out the Worker's address before the Worker exists, so that the functions never wait for it.
func (o *Operator) findWorkerURL(ctx context.Context, config *deployment.Config) error {
	var found struct{ Subdomain string }
	err := o.cf.call(ctx, http.MethodGet, o.cf.workersPath("subdomain"), nil, &found)
	if err != nil && !isMissing(err) {
		return explain(err, editWorkers)
	}
	subdomain, exists := "arena-"+o.cf.account[:8], err == nil && found.Subdomain != ""
	if exists {
		subdomain = found.Subdomain
	}
	config.WorkerURL = fmt.Sprintf("https://%s.%s.workers.dev", deployment.Worker, subdomain)
	return o.step("subdomain "+subdomain+".workers.dev", !exists, create, func() error {
		err := o.cf.call(ctx, http.MethodPut, o.cf.workersPath("subdomain"), map[string]string{"subdomain": subdomain}, nil)
		return explain(err, editWorkers)
	})
}

// dnsZone is a domain whose DNS is managed in the Cloudflare account.
type dnsZone struct{ ID, Name string }

// findZone tries the domain, and then each of its parents.
func (cf *cloudflare) findZone(ctx context.Context, domain string) (*dnsZone, error) {
	for name := domain; strings.Contains(name, "."); _, name, _ = strings.Cut(name, ".") {
		var zones []dnsZone
		query := url.Values{"account.id": {cf.account}, "name": {name}}
		if err := cf.call(ctx, http.MethodGet, "/zones?"+query.Encode(), nil, &zones); err != nil {
			return nil, explain(err, readZones)
		}
		if len(zones) > 0 {
			return &zones[0], nil
		}
	}
	return nil, fmt.Errorf("%s is in no zone of this Cloudflare account: add its domain in the dashboard, and give the token %q on it", domain, readZones)
}

// nameFilesDomain chooses a DNS name for the bucket at the level of the site's name, so that the zone's free certificate covers it. It returns the zone's id.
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

// makeFilesDomain has Cloudflare add the DNS record. An earlier name is kept, so that links to it still work.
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
	var attached []struct{ Service string }
	err := o.cf.call(ctx, http.MethodGet, o.cf.workersPath("domains?hostname="+url.QueryEscape(domain)), nil, &attached)
	if err != nil {
		return explain(err, editWorkers)
	}
	if len(attached) > 0 && attached[0].Service != deployment.Worker {
		return fmt.Errorf("%s belongs to the Worker %s: detach it there, or choose another --domain", domain, attached[0].Service)
	}
	return o.step("DNS name "+domain+" for the Worker", len(attached) == 0, create, func() error {
		zone, err := o.cf.findZone(ctx, domain)
		if err != nil {
			return err
		}
		body := map[string]string{"hostname": domain, "service": deployment.Worker, "zone_id": zone.ID}
		err = o.cf.call(ctx, http.MethodPut, o.cf.workersPath("domains"), body, nil)
		return explain(err, editRoutes)
	})
}
