// Package usage reads how much of Cloudflare's free limits an account has used, from
// Cloudflare's analytics API. Each limit is reported as a Meter, such as the database rows
// written today. The arena uses them to warn the operator before a limit is reached.
package usage

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/aicodebattle/acb/layers/deployment"
)

// Meter is one of Cloudflare's limits and how much of it is used. It counts the whole account,
// because the limits apply to the whole account.
type Meter struct {
	Name  string `json:"name"`
	Used  int64  `json:"used"`
	Limit int64  `json:"limit"`
	// Mend is advice for the operator: what happens at the limit, and what to do about it.
	Mend string `json:"-"`
}

// NearlyUsed reports whether at least 80% of the limit is used.
func (m Meter) NearlyUsed() bool { return 5*m.Used >= 4*m.Limit }

func (m Meter) String() string {
	return fmt.Sprintf("%d of %d (%d%%)", m.Used, m.Limit, 100*m.Used/m.Limit)
}

// The dates are written into the query and not passed as variables, because the names of their
// types differ between data sets.
const query = `{ viewer { accounts(filter: {accountTag: %[1]q}) {
	worker: workersInvocationsAdaptive(limit: 1000, filter: {datetime_geq: %[2]q, datetime_leq: %[4]q}) { sum { requests } }
	d1: d1AnalyticsAdaptiveGroups(limit: 1000, filter: {date_geq: %.10[2]q, date_leq: %.10[4]q}) { sum { rowsRead rowsWritten } }
	r2: r2OperationsAdaptiveGroups(limit: 1000, filter: {datetime_geq: %[3]q, datetime_leq: %[4]q}) { sum { requests } dimensions { actionType } }
} } }`

type group struct {
	Sum        struct{ Requests, RowsRead, RowsWritten int64 }
	Dimensions struct{ ActionType string }
}

type account struct{ Worker, D1, R2 []group }

// Read returns the meters that apply to the account's plan. It calls the GraphQL Analytics API
// directly, because cloudflare-go does not cover it. Days and months are in UTC.
func Read(ctx context.Context, client *http.Client, config deployment.Config, token string, now time.Time) ([]Meter, error) {
	now = now.UTC()
	day := now.Truncate(24 * time.Hour)
	month := day.AddDate(0, 0, 1-day.Day())
	text := fmt.Sprintf(query, config.Account, day.Format(time.RFC3339), month.Format(time.RFC3339), now.Format(time.RFC3339))
	used, err := ask(ctx, client, config.APIURL+"/graphql", token, text)
	if err != nil {
		return nil, fmt.Errorf("usage figures: %w", err)
	}
	var requests, rowsRead, rowsWritten, writes, reads int64
	for _, g := range slices.Concat(used.Worker, used.D1) {
		requests += g.Sum.Requests
		rowsRead += g.Sum.RowsRead
		rowsWritten += g.Sum.RowsWritten
	}
	for _, g := range used.R2 {
		switch action := g.Dimensions.ActionType; {
		case slices.Contains([]string{"DeleteObject", "DeleteObjects", "DeleteBucket", "AbortMultipartUpload"}, action):
		case action == "UsageSummary" || strings.HasPrefix(action, "Get") || strings.HasPrefix(action, "Head"):
			reads += g.Sum.Requests
		default:
			writes += g.Sum.Requests
		}
	}
	const billed, fewer = "Cloudflare bills what is over it.", "At the limit the ladder stops until midnight UTC. Lower --daily-matches, or upgrade to Workers Paid"
	meters := []Meter{{"R2 writes this month", writes, 1_000_000, billed}, {"R2 reads this month", reads, 10_000_000, billed}}
	if !config.PaidPlan {
		meters = append(meters,
			Meter{"Worker requests today", requests, 100_000, fewer + ", or give the arena a --domain."},
			Meter{"D1 rows read today", rowsRead, 5_000_000, fewer + "."},
			Meter{"D1 rows written today", rowsWritten, 100_000, fewer + "."})
	}
	return meters, nil
}

func ask(ctx context.Context, client *http.Client, url, token, text string) (account, error) {
	ctx, cancel := context.WithTimeout(ctx, 15*time.Second)
	defer cancel()
	body, err := json.Marshal(map[string]string{"query": text})
	if err != nil {
		return account{}, err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, url, bytes.NewReader(body))
	if err != nil {
		return account{}, err
	}
	request.Header = http.Header{"Authorization": {"Bearer " + token}, "Content-Type": {"application/json"}}
	response, err := client.Do(request)
	if err != nil {
		return account{}, err
	}
	defer response.Body.Close()
	var answer struct {
		Data   struct{ Viewer struct{ Accounts []account } }
		Errors []struct{ Message string }
	}
	err = json.NewDecoder(response.Body).Decode(&answer)
	switch {
	case len(answer.Errors) > 0:
		return account{}, fmt.Errorf("the analytics API says: %s", answer.Errors[0].Message)
	case err != nil || len(answer.Data.Viewer.Accounts) != 1:
		return account{}, fmt.Errorf("the analytics API answers %s, without the account", response.Status)
	}
	return answer.Data.Viewer.Accounts[0], nil
}
