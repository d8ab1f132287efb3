package usage

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/aicodebattle/acb/layers/deployment"
)

func read(t *testing.T, answer string) (asked string, meters []Meter, err error) {
	var call struct{ Query string }
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_ = json.NewDecoder(r.Body).Decode(&call)
		_, _ = io.WriteString(w, answer)
	}))
	now := time.Date(2027, 3, 9, 23, 30, 0, 0, time.FixedZone("", -3600))
	meters, err = Read(t.Context(), server.Client(), deployment.Config{Account: "abc", APIURL: server.URL}, "token", now)
	server.Close()
	return call.Query, meters, err
}

func TestMetersAddUpTheDayAndTheMonth(t *testing.T) {
	asked, meters, err := read(t, `{"data":{"viewer":{"accounts":[{
		"worker":[{"sum":{"requests":79999}}], "d1":[{"sum":{"rowsRead":4000000,"rowsWritten":1}},{"sum":{"rowsWritten":2}}],
		"r2":[{"sum":{"requests":1},"dimensions":{"actionType":"PutObject"}},{"sum":{"requests":2},"dimensions":{"actionType":"ListObjects"}},
			{"sum":{"requests":4},"dimensions":{"actionType":"GetObject"}},{"sum":{"requests":8},"dimensions":{"actionType":"DeleteObject"}}]}]}}}`)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, m := range meters {
		got = append(got, fmt.Sprint(m.Used, m.NearlyUsed()))
	}
	if want := "[3 false 4 false 79999 false 4000000 true 3 false]"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
	for _, filter := range []string{`{datetime_geq: "2027-03-10T00:00:00Z", datetime_leq: "2027-03-10T00:30:00Z"}`, `{date_geq: "2027-03-10", date_leq: "2027-03-10"}`, `{datetime_geq: "2027-03-01T00:00:00Z",`} {
		if !strings.Contains(asked, filter) {
			t.Errorf("there is no %s in %s", filter, asked)
		}
	}
}

func TestARefusalIsNotReportedAsZeroUsage(t *testing.T) {
	for _, answer := range []string{`{"errors":[{"message":"not authorized"}]}`, `{"data":{"viewer":{"accounts":[]}}}`, "<html>"} {
		if _, meters, err := read(t, answer); err == nil {
			t.Errorf("%s gives %v", answer, meters)
		}
	}
}
