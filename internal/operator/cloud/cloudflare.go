package cloud

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"os"
	"reflect"
	"regexp"
	"strings"
	"time"

	"github.com/cloudflare/cloudflare-go/v7/accounts"
	"github.com/cloudflare/cloudflare-go/v7/d1"
	"github.com/cloudflare/cloudflare-go/v7/option"
	"github.com/cloudflare/cloudflare-go/v7/r2"
	"github.com/cloudflare/cloudflare-go/v7/workers"
	"github.com/cloudflare/cloudflare-go/v7/zones"
)

// cloudflare is one account. It takes the library's services one by one, as its root package holds all of several hundred.
type cloudflare struct {
	account, url string
	databases    *d1.DatabaseService
	buckets      *r2.BucketService
	tokens       *accounts.TokenService
	zones        *zones.ZoneService
	subdomains   *workers.SubdomainService
	domains      *workers.DomainService
	scripts      *workers.ScriptService
}

var accountShape = regexp.MustCompile(`^[0-9a-f]{32}$`)

// openCloudflare reads the variables that wrangler reads.
func openCloudflare() (*cloudflare, error) {
	token, account := strings.TrimSpace(os.Getenv("CLOUDFLARE_API_TOKEN")), strings.TrimSpace(os.Getenv("CLOUDFLARE_ACCOUNT_ID"))
	if token == "" {
		return nil, errors.New("set $CLOUDFLARE_API_TOKEN to a token with the permissions that docs/operators/deploy.md lists")
	}
	if !accountShape.MatchString(account) {
		return nil, errors.New("set $CLOUDFLARE_ACCOUNT_ID to the 32 hex digits that follow dash.cloudflare.com/ in the dashboard's address")
	}
	url := strings.TrimSuffix(cmp.Or(os.Getenv("CLOUDFLARE_API_BASE_URL"), "https://api.cloudflare.com/client/v4"), "/")
	// A call that is repeated could make a thing twice. Running the command again looks first.
	options := []option.RequestOption{
		option.WithBaseURL(url + "/"), option.WithAPIToken(token), option.WithMaxRetries(0), option.WithRequestTimeout(time.Minute),
	}
	return &cloudflare{
		account: account, url: url,
		databases: d1.NewDatabaseService(options...), buckets: r2.NewBucketService(options...),
		tokens: accounts.NewTokenService(options...), zones: zones.NewZoneService(options...),
		subdomains: workers.NewSubdomainService(options...), domains: workers.NewDomainService(options...),
		scripts: workers.NewScriptService(options...),
	}, nil
}

// in returns a call's parameters with the account filled in, which nearly all have under one name.
func in[Params any](cf *cloudflare) (params Params) {
	account := reflect.ValueOf(&params).Elem().FieldByName("AccountID")
	account.FieldByName("Value").SetString(cf.account)
	account.FieldByName("Present").SetBool(true)
	return params
}

func isMissing(err error) bool {
	refusal, ok := errors.AsType[*r2.Error](err)
	return ok && refusal.StatusCode == http.StatusNotFound
}

// explain gives Cloudflare's own words, and the permission to check. The library's text would quote the whole exchange.
func explain(err error, permission string) error {
	refusal, ok := errors.AsType[*r2.Error](err)
	if !ok {
		return err
	}
	said := http.StatusText(refusal.StatusCode)
	if len(refusal.Errors) > 0 {
		said = fmt.Sprintf("%s (code %d)", refusal.Errors[0].Message, refusal.Errors[0].Code)
	}
	if refusal.StatusCode == http.StatusUnauthorized || refusal.StatusCode == http.StatusForbidden {
		said += fmt.Sprintf("; check that $CLOUDFLARE_API_TOKEN has the permission %q", permission)
	}
	return errors.New("the Cloudflare API says: " + said)
}

// The permissions, as the dashboard names them.
const (
	editD1      = "D1: Edit"
	editR2      = "Workers R2 Storage: Edit"
	editWorkers = "Workers Scripts: Edit"
	editTokens  = "Account API Tokens: Edit"
	readZones   = "Zone: Read"
	editRoutes  = "Workers Routes: Edit"
)
