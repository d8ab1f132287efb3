package parameters

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"

	"github.com/aicodebattle/acb/layers/deployment"
)

// A key rotation waits for ShortLife, and then assumes that every function has the new master key.
func TestTheMasterKeyIsReadAgainWithinShortLife(t *testing.T) {
	var calls atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var call struct{ Names []string }
		_ = json.NewDecoder(r.Body).Decode(&call)
		fmt.Fprintf(w, `{"Parameters":[{"Name":%q,"Type":"SecureString","Value":"%d"}]}`, call.Names[0], calls.Add(1))
	}))
	defer server.Close()
	now := time.Now()
	s := New(aws.Config{Region: "local", BaseEndpoint: &server.URL, Credentials: aws.AnonymousCredentials{}}, func() time.Time { return now })
	for _, c := range []struct {
		after      time.Duration
		name, want string
	}{
		{0, deployment.MasterKey, "1"},
		{0, deployment.SQLKey, "2"},
		{ShortLife - time.Second, deployment.MasterKey, "1"},
		{time.Second, deployment.MasterKey, "3"},
		{0, deployment.SQLKey, "2"},
		{longLife, deployment.SQLKey, "4"},
	} {
		now = now.Add(c.after)
		if got, err := s.Get(t.Context(), c.name); got != c.want {
			t.Errorf("%+v: got %q, %v", c, got, err)
		}
	}
}
