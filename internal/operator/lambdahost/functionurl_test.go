package lambdahost

import (
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"net/http"
	"testing"

	"github.com/aws/aws-lambda-go/events"
)

func echo(w http.ResponseWriter, r *http.Request) error {
	body, err := io.ReadAll(r.Body)
	fmt.Fprintf(w, "%s %s %s", r.URL.RequestURI(), r.Header.Get("X-Name"), body)
	return err
}

func TestAFunctionURLEventBecomesARequest(t *testing.T) {
	const malformed = "The request is malformed.\n"
	for _, test := range []struct {
		name       string
		event      events.LambdaFunctionURLRequest
		wantStatus int
		wantBody   string
	}{
		{
			"an escaped path, a query and a header",
			events.LambdaFunctionURLRequest{RawPath: "/a%2Fb", RawQueryString: "c=d", Headers: map[string]string{"x-name": "Ada"}, Body: "text"},
			200, "/a%2Fb?c=d Ada text",
		},
		{"a binary body", events.LambdaFunctionURLRequest{RawPath: "/", Body: "/wA=", IsBase64Encoded: true}, 200, "/  \xff\x00"},
		{"invalid base64", events.LambdaFunctionURLRequest{RawPath: "/", Body: "!", IsBase64Encoded: true}, 400, malformed},
		{"an invalid path", events.LambdaFunctionURLRequest{RawPath: "/%zz"}, 400, malformed},
	} {
		t.Run(test.name, func(t *testing.T) {
			response, err := buffered(echo)(t.Context(), test.event)
			if err != nil {
				t.Fatal(err)
			}
			body, err := base64.StdEncoding.DecodeString(response.Body)
			if err != nil || response.StatusCode != test.wantStatus || string(body) != test.wantBody {
				t.Errorf("got %d %q, %v; want %d %q", response.StatusCode, body, err, test.wantStatus, test.wantBody)
			}
		})
	}
}

func TestAnErrorOfTheHandlerFailsTheInvocation(t *testing.T) {
	want := errors.New("the database is down")
	handle := buffered(func(http.ResponseWriter, *http.Request) error { return want })
	if _, err := handle(t.Context(), events.LambdaFunctionURLRequest{RawPath: "/"}); !errors.Is(err, want) {
		t.Errorf("got %v, want %v", err, want)
	}
}
