package functions_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/legacy"

	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/botcall/calltest"
	"github.com/aicodebattle/acb/layers/botserver"
	"github.com/aicodebattle/acb/layers/keyring"
)

// outsideBot is a server on the world's network, which has no sockets.
type outsideBot struct {
	id, name, url, secret string
	// answer, if set, takes the place of a well-behaved bot.
	answer http.HandlerFunc
	down   bool
	calls  atomic.Int64
}

func (w *world) host(name string) *outsideBot {
	bot := &outsideBot{name: name, url: "https://" + name + ".example", secret: keyring.NewSecret()}
	w.servers[name+".example"] = bot
	return bot
}

func (w *world) join(name string) *outsideBot {
	w.Helper()
	bot := w.host(name)
	answer := w.call("POST /api/register", "", obj{"name": name, "endpoint_url": bot.url, "owner": "Ada", "secret": bot.secret}).is(201)
	w.equal(answer["status"], "active")
	bot.id = answer["bot_id"].(string)
	return bot
}

func (w *world) RoundTrip(r *http.Request) (*http.Response, error) {
	bot := w.servers[strings.ToLower(r.URL.Hostname())]
	if bot == nil || bot.down {
		return nil, errors.New("connection refused")
	}
	bot.calls.Add(1)
	if bot.answer != nil {
		return calltest.Exchange(bot.answer, r), nil
	}
	return calltest.Exchange(botserver.Handler(idle{}, bot.secret), r), nil
}

// failTurns is well by its health check, and fails every turn.
func failTurns(w http.ResponseWriter, r *http.Request) {
	if r.Method == http.MethodPost {
		http.Error(w, "Traceback: private words", http.StatusInternalServerError)
	}
}

type obj = map[string]any

var apiDocument = sync.OnceValues(func() (*openapi3.T, routers.Router) {
	document, err := openapi3.NewLoader().LoadFromFile("../docs/openapi.yaml")
	if err != nil {
		panic(err)
	}
	router, err := legacy.NewRouter(document)
	if err != nil {
		panic(err)
	}
	return document, router
})

type reply struct {
	*httptest.ResponseRecorder
	world *world
}

func (w *world) call(route, bearer string, body any) reply {
	w.Helper()
	return w.callAs(arena.Client{Address: netip.MustParseAddr("192.0.2.1"), Secure: true}, route, bearer, body)
}

// callAs holds every answer, and every request that was taken, to the OpenAPI file. A string is sent as it is.
func (w *world) callAs(client arena.Client, route, bearer string, body any) reply {
	w.Helper()
	text, raw := body.(string)
	if !raw && body != nil {
		data, err := json.Marshal(body)
		w.must(err)
		text = string(data)
	}
	method, path, _ := strings.Cut(route, " ")
	request := func() *http.Request {
		r := httptest.NewRequestWithContext(arena.WithClient(w.Context(), client), method, path, strings.NewReader(text))
		r.Header.Set("Content-Type", "application/json")
		if bearer != "" {
			r.Header.Set("Authorization", "Bearer "+bearer)
		}
		return r
	}
	recorder := httptest.NewRecorder()
	w.handler.ServeHTTP(recorder, request())

	_, router := apiDocument()
	documented, params, err := router.FindRoute(request())
	if err != nil {
		if recorder.Code != http.StatusNotFound && recorder.Code != http.StatusMethodNotAllowed {
			w.Fatalf("%s is not documented, but gave %d", route, recorder.Code)
		}
		return reply{recorder, w}
	}
	input := &openapi3filter.RequestValidationInput{
		Request: request(), PathParams: params, Route: documented, Options: &openapi3filter.Options{AuthenticationFunc: openapi3filter.NoopAuthenticationFunc},
	}
	if recorder.Code < 300 && !raw {
		w.must(openapi3filter.ValidateRequest(w.Context(), input))
	}
	answer := &openapi3filter.ResponseValidationInput{RequestValidationInput: input, Status: recorder.Code, Header: calltest.AsReceived(recorder.Header())}
	w.must(openapi3filter.ValidateResponse(w.Context(), answer.SetBodyBytes(bytes.Clone(recorder.Body.Bytes()))))
	return reply{recorder, w}
}

func (r reply) is(status int) (body obj) {
	r.world.Helper()
	if r.Code != status {
		r.world.Fatalf("got %d, want %d: %s", r.Code, status, r.Body)
	}
	_ = json.Unmarshal(r.Body.Bytes(), &body)
	return body
}

func (r reply) refuses(status int, code string, field any) {
	r.world.Helper()
	refusal := r.is(status)["error"].(obj)
	r.world.equal([]any{refusal["code"], refusal["field"]}, []any{code, field})
}

// says compares the status and the problems' codes.
func (r reply) says(httpStatus int, want ...string) obj {
	r.world.Helper()
	body := r.is(httpStatus)
	got := []any{body["status"]}
	for _, problem := range body["problems"].([]any) {
		got = append(got, problem.(obj)["code"])
	}
	r.world.equal(got, want)
	return body
}
