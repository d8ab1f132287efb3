// Package d1 implements database.DB on D1, which is Cloudflare's hosted SQLite. It sends each
// batch of statements over HTTP to the arena's Cloudflare Worker, which runs the batch on D1.
package d1

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"net"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/aicodebattle/acb/layers/database"
	"github.com/aicodebattle/acb/layers/gateway"
)

const (
	route = "/internal/sql"
	tries = 4
	// callTime is longer than D1's own limit of 30 s, so that a write which times out here cannot take effect later.
	callTime = 35 * time.Second
)

// DB is a database.DB that is reached through the Worker. Key returns the key that signs its requests.
type DB struct {
	// WorkerURL has no path.
	WorkerURL string
	Key       func(context.Context) (string, error)
	Client    *http.Client
}

type statement struct {
	SQL  string `json:"sql"`
	Args []any  `json:"args"`
}

type answer struct {
	Results []struct {
		Rows    []database.Row `json:"rows"`
		Read    int            `json:"read"`
		Written int            `json:"written"`
	} `json:"results"`
	Size  int64  `json:"size"`
	Error string `json:"error"`
}

// Batch runs the statements atomically. After a failure it retries only if the batch has no writes, or if the request
// cannot have reached D1. A write that ran twice could claim two matches, or report a conflict with its own first run.
func (db *DB) Batch(ctx context.Context, statements ...database.Statement) ([]database.Result, error) {
	if len(statements) == 0 {
		return nil, ctx.Err()
	}
	answered, err := db.run(ctx, statements)
	if err != nil {
		return nil, err
	}
	results := make([]database.Result, len(statements))
	for i, result := range answered.Results {
		results[i] = database.Result{RowsRead: result.Read, RowsWritten: result.Written}
		for _, row := range result.Rows {
			results[i].Rows = append(results[i].Rows, withIntegers(row))
		}
	}
	return results, nil
}

// Size returns the size of the database in bytes. D1 reports it with every response.
func (db *DB) Size(ctx context.Context) (int64, error) {
	answered, err := db.run(ctx, []database.Statement{{SQL: "SELECT 1"}})
	return answered.Size, err
}

func withIntegers(row database.Row) database.Row {
	for i, value := range row {
		if number, ok := value.(float64); ok && number == math.Trunc(number) && math.Abs(number) <= 1<<53 {
			row[i] = int64(number)
		}
	}
	return row
}

func (db *DB) run(ctx context.Context, statements []database.Statement) (answer, error) {
	if err := database.CheckLimits(statements); err != nil {
		return answer{}, err
	}
	batch := make([]statement, len(statements))
	for i, s := range statements {
		batch[i] = statement{s.SQL, append([]any{}, s.Args...)}
	}
	body, err := json.Marshal(batch)
	if err != nil {
		return answer{}, err
	}
	writes := slices.ContainsFunc(statements, func(s database.Statement) bool { return !strings.HasPrefix(s.SQL, "SELECT") })
	for try := 1; ; try++ {
		answered, err := db.post(ctx, body)
		if err == nil && len(answered.Results) != len(statements) {
			err = fmt.Errorf("%d results for %d statements", len(answered.Results), len(statements))
		}
		if err == nil {
			return answered, nil
		}
		if try == tries || !shouldRetry(err, writes) {
			return answer{}, fmt.Errorf("D1: %w", err)
		}
		select {
		case <-ctx.Done():
			return answer{}, fmt.Errorf("D1: %w", errors.Join(err, ctx.Err()))
		case <-time.After(time.Duration(try*try) * 100 * time.Millisecond):
		}
	}
}

// permanentError is a failure that a retry would not fix.
type permanentError struct{ error }

func shouldRetry(err error, writes bool) bool {
	if op, ok := errors.AsType[*net.OpError](err); ok && op.Op == "dial" {
		return true
	}
	return !writes && !errors.As(err, new(permanentError))
}

func (db *DB) post(ctx context.Context, body []byte) (answered answer, err error) {
	key, err := db.Key(ctx)
	if err != nil {
		return answered, permanentError{err}
	}
	token, err := gateway.SQLToken(key, time.Now())
	if err != nil {
		return answered, err
	}
	ctx, cancel := context.WithTimeout(ctx, callTime)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, db.WorkerURL+route, bytes.NewReader(body))
	if err != nil {
		return answered, err
	}
	request.Header = http.Header{"Authorization": {"Bearer " + token}, "Content-Type": {"application/json"}, "User-Agent": {"acb"}}
	response, err := db.Client.Do(request)
	if err != nil {
		return answered, err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if err != nil {
		return answered, err
	}
	malformed := json.Unmarshal(text, &answered)
	switch {
	case malformed == nil && response.StatusCode == http.StatusOK:
		return answered, nil
	case answered.Error != "":
		err = errors.New(answered.Error)
	default:
		err = fmt.Errorf("%s answers %s, which is not a response from the Worker: the Worker is not deployed, or is over a limit of its plan", db.WorkerURL, response.Status)
	}
	if response.StatusCode/100 == 4 {
		err = permanentError{err}
	}
	return answered, err
}
