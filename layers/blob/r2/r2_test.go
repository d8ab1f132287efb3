package r2

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"

	"github.com/aicodebattle/acb/layers/blob"
	"github.com/aicodebattle/acb/layers/deployment"
)

// answering returns a bucket whose server responds with the statuses in order. The blobtest
// suite runs on R2 in cloudtest.
func answering(t *testing.T, code string, statuses ...int) *Bucket {
	var calls atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if body, _ := io.ReadAll(r.Body); r.Method == http.MethodPut && string(body) != "whole" {
			t.Errorf("a try sent %q", body)
		}
		if status := statuses[calls.Add(1)-1]; status != http.StatusOK {
			w.WriteHeader(status)
			_, _ = io.WriteString(w, "<Error><Code>"+code+"</Code></Error>")
		}
	}))
	t.Cleanup(server.Close)
	token := func(context.Context) (deployment.Token, error) {
		return deployment.Token{ID: "id", Value: "value"}, nil
	}
	return New(server.URL, "bucket", token, server.Client().Transport)
}

func TestABusyKeyIsWrittenAgain(t *testing.T) {
	t.Parallel()
	if err := answering(t, "Busy", 429, 200).Put(t.Context(), "a.json", []byte("whole")); err != nil {
		t.Error(err)
	}
}

func TestAFirstWriteWhoseAnswerIsLostFindsItsOwnFile(t *testing.T) {
	t.Parallel()
	if first, err := answering(t, "Lost", 504, 412).PutIfAbsent(t.Context(), "a.json", []byte("whole")); first || err != nil {
		t.Errorf("first is %v, with %v", first, err)
	}
}

func TestAMissingBucketIsNotReportedAsAMissingFile(t *testing.T) {
	if _, err := answering(t, "NoSuchBucket", 404).Get(t.Context(), "a.json"); err == nil || errors.Is(err, blob.ErrNotFound) {
		t.Errorf("the error is %v", err)
	}
}
