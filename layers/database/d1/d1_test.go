package d1

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/aicodebattle/acb/layers/database"
)

// The storetest suite runs on the real Worker in cloudtest. This test covers the failures that
// cannot be produced there.
func TestOnlyAReadIsSentTwice(t *testing.T) {
	const hangUp = 0
	for _, c := range []struct {
		sql       string
		status    int
		body      string
		wantCalls int32
		wantError string
	}{
		{"SELECT 1", hangUp, "", 2, ""},
		{"SELECT 1", 503, `{"error":"D1 DB is overloaded"}`, 2, ""},
		{"SELECT 1", 422, `{"error":"no such table"}`, 1, "no such table"},
		{"SELECT 1", 429, "<html>Error 1027</html>", 1, "over a limit of its plan"},
		{"UPDATE t SET n = n + 1", hangUp, "", 1, "EOF"},
		{"UPDATE t SET n = n + 1", 503, `{"error":"Network connection lost"}`, 1, "connection lost"},
		{"UPDATE t SET n = n + 1", 200, `{"results":[]}`, 1, "0 results for 1"},
	} {
		var calls atomic.Int32
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			switch {
			case calls.Add(1) > 1:
				_, _ = io.WriteString(w, `{"results":[{"rows":[[1]]}]}`)
			case c.status == hangUp:
				panic(http.ErrAbortHandler)
			default:
				w.WriteHeader(c.status)
				_, _ = io.WriteString(w, c.body)
			}
		}))
		db := DB{server.URL, func(context.Context) (string, error) { return "key", nil }, server.Client()}
		_, err := db.Batch(t.Context(), database.SQL(c.sql))
		server.Close()
		if calls.Load() != c.wantCalls || (err == nil) != (c.wantError == "") || err != nil && !strings.Contains(err.Error(), c.wantError) {
			t.Errorf("%+v: %d calls, and %v", c, calls.Load(), err)
		}
	}
}
