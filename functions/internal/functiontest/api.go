package functiontest

import (
	"bytes"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"os"
	"strings"
	"sync"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/legacy"

	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/botcall/calltest"
)

type obj = map[string]any

// APIDocument returns docs/openapi.yaml and a router for it.
var APIDocument = sync.OnceValues(func() (*openapi3.T, routers.Router) {
	// A test runs in its package's folder, which is functions/ or one level below it.
	path := "../docs/openapi.yaml"
	if _, err := os.Stat(path); err != nil {
		path = "../" + path
	}
	document, err := openapi3.NewLoader().LoadFromFile(path)
	if err != nil {
		panic(err)
	}
	router, err := legacy.NewRouter(document)
	if err != nil {
		panic(err)
	}
	return document, router
})

// Reply is the response to an API call.
type Reply struct {
	*httptest.ResponseRecorder
	arena *Arena
}

// Call is CallAs for a client at a fixed address that uses HTTPS.
func (a *Arena) Call(route, bearer string, body any) Reply {
	a.Helper()
	return a.CallAs(arena.Client{Address: netip.MustParseAddr("192.0.2.1"), Secure: true}, route, bearer, body)
}

// CallAs calls a route, such as "POST /api/verify". A string body is sent unchanged, and any other as JSON.
// It checks every response, and every request that was accepted, against the OpenAPI file.
func (a *Arena) CallAs(client arena.Client, route, bearer string, body any) Reply {
	a.Helper()
	text, raw := body.(string)
	if !raw && body != nil {
		data, err := json.Marshal(body)
		a.Must(err)
		text = string(data)
	}
	method, path, _ := strings.Cut(route, " ")
	request := func() *http.Request {
		r := httptest.NewRequestWithContext(arena.WithClient(a.Context(), client), method, path, strings.NewReader(text))
		r.Header.Set("Content-Type", "application/json")
		if bearer != "" {
			r.Header.Set("Authorization", "Bearer "+bearer)
		}
		return r
	}
	recorder := httptest.NewRecorder()
	a.handler.ServeHTTP(recorder, request())

	_, router := APIDocument()
	documented, params, err := router.FindRoute(request())
	if err != nil {
		if recorder.Code != http.StatusNotFound && recorder.Code != http.StatusMethodNotAllowed {
			a.Fatalf("%s is not documented, but gave %d", route, recorder.Code)
		}
		return Reply{recorder, a}
	}
	input := &openapi3filter.RequestValidationInput{
		Request: request(), PathParams: params, Route: documented, Options: &openapi3filter.Options{AuthenticationFunc: openapi3filter.NoopAuthenticationFunc},
	}
	if recorder.Code < 300 && !raw {
		a.Must(openapi3filter.ValidateRequest(a.Context(), input))
	}
	answer := &openapi3filter.ResponseValidationInput{RequestValidationInput: input, Status: recorder.Code, Header: calltest.AsReceived(recorder.Header())}
	a.Must(openapi3filter.ValidateResponse(a.Context(), answer.SetBodyBytes(bytes.Clone(recorder.Body.Bytes()))))
	return Reply{recorder, a}
}

// Expect checks the HTTP status, and returns the decoded body.
func (r Reply) Expect(status int) (body map[string]any) {
	r.arena.Helper()
	if r.Code != status {
		r.arena.Fatalf("got %d, want %d: %s", r.Code, status, r.Body)
	}
	_ = json.Unmarshal(r.Body.Bytes(), &body)
	return body
}

// ExpectError checks the HTTP status, the error's code, and the field that it names, which is nil for none.
func (r Reply) ExpectError(status int, code string, field any) {
	r.arena.Helper()
	failure := r.Expect(status)["error"].(obj)
	r.arena.Equal([]any{failure["code"], failure["field"]}, []any{code, field})
}

// ExpectVerdict checks the HTTP status and the outcome of a verification: want is the bot's status, then each problem's code.
func (r Reply) ExpectVerdict(httpStatus int, want ...string) map[string]any {
	r.arena.Helper()
	body := r.Expect(httpStatus)
	got := []any{body["status"]}
	for _, problem := range body["problems"].([]any) {
		got = append(got, problem.(obj)["code"])
	}
	r.arena.Equal(got, want)
	return body
}
