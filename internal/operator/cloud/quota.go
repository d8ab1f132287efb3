package cloud

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"log/slog"
	"net/http"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	signer "github.com/aws/aws-sdk-go-v2/aws/signer/v4"

	"github.com/aicodebattle/acb/bots/roster"
	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/layers/deployment"
)

const (
	// Lambda refuses a reservation that would leave the account less than this.
	minUnreserved = 100
	// besidePlay is the concurrency left for the timers and the API, when all functions share the quota.
	besidePlay = 5
)

// quota is Lambda's concurrency in the account and region. The usual is 1,000, but a new account has as little as 10.
type quota struct {
	ConcurrentExecutions, UnreservedConcurrentExecutions int
	// reserved is whether the stack has already reserved its concurrency.
	reserved bool
}

func (q quota) allowsReserving() bool {
	wanted := minUnreserved
	for _, l := range functions.Lambdas(roster.New()) {
		wanted += l.Concurrency
	}
	return q.UnreservedConcurrentExecutions >= wanted || q.reserved && q.ConcurrentExecutions >= wanted
}

func (q quota) reserveSetting() string {
	if q.allowsReserving() {
		return "yes"
	}
	return "no"
}

// apply fits the arena into a small quota, in which a throttled house bot would lose its turns.
func (q quota) apply(config *deployment.Config, log *slog.Logger) {
	config.Room = 0
	if !q.allowsReserving() {
		config.Room = max(q.UnreservedConcurrentExecutions-besidePlay, 1)
		log.Warn("Lambda's concurrency quota is small, so nothing is reserved and house bots run inside play; "+
			"ask for 1000 in Service Quotas, and deploy again", "quota", q.UnreservedConcurrentExecutions, "matches_at_once", min(config.Room, config.Capacity))
	}
}

// readQuota signs Lambda's GetAccountSettings itself, which saves compiling the SDK's Lambda package.
func (o *Operator) readQuota(ctx context.Context) (quota, error) {
	endpoint := aws.ToString(o.AWS.BaseEndpoint)
	if endpoint == "" {
		endpoint = "https://lambda." + o.AWS.Region + ".amazonaws.com"
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, endpoint+"/2016-08-19/account-settings", nil)
	if err != nil {
		return quota{}, err
	}
	credentials, err := o.AWS.Credentials.Retrieve(ctx)
	if err != nil {
		return quota{}, err
	}
	noBody := sha256.Sum256(nil)
	if err := signer.NewSigner().SignHTTP(ctx, credentials, request, hex.EncodeToString(noBody[:]), "lambda", o.AWS.Region, time.Now()); err != nil {
		return quota{}, err
	}
	response, err := o.AWS.HTTPClient.Do(request)
	if err != nil {
		return quota{}, err
	}
	defer response.Body.Close()
	var settings struct{ AccountLimit *quota }
	if json.NewDecoder(response.Body).Decode(&settings) != nil || settings.AccountLimit == nil {
		return quota{}, fmt.Errorf("lambda:GetAccountSettings answers %s: check that your AWS credentials allow it", response.Status)
	}
	reserve, err := o.parameter(ctx, deployment.ReserveParameter)
	settings.AccountLimit.reserved = reserve == "yes"
	return *settings.AccountLimit, err
}
