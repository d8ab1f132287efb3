package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/base64"
	"net/http"
	"net/url"
	"strings"

	"github.com/aws/aws-lambda-go/events"

	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/botserver"
	"github.com/aicodebattle/acb/layers/deployment"
	"github.com/aicodebattle/acb/layers/gateway"
)

func (h *host) serveBot(w http.ResponseWriter, r *http.Request) error {
	key, err := h.cloud.Parameters.Get(r.Context(), deployment.HouseKey)
	if err == nil {
		botserver.Handler(h.Bot.Strategy, deployment.BotSecret(key, h.Bot.Name)).ServeHTTP(w, r)
	}
	return err
}

func (h *host) serveBots(w http.ResponseWriter, r *http.Request) error {
	return h.with(r.Context(), func(ctx context.Context, env *arena.Env) error {
		if env != h.botsEnv {
			if old, ok := h.bots.(interface{ Close() }); ok {
				old.Close()
			}
			h.bots, h.botsEnv = h.Bots(env), env
		}
		h.bots.ServeHTTP(w, r.WithContext(ctx))
		return nil
	})
}

// serveAPI answers only the Worker. Anyone else could pick a new address for each call, and pass every limit.
func (h *host) serveAPI(w http.ResponseWriter, r *http.Request) error {
	key, err := h.cloud.Parameters.Get(r.Context(), deployment.ClientKey)
	if err != nil {
		return err
	}
	address, secure, refused := gateway.ReadClient(r.Header.Get(gateway.ClientHeader), key)
	if refused != nil {
		w.Header().Set("Content-Type", "application/json")
		w.WriteHeader(http.StatusForbidden)
		_, err := w.Write([]byte(`{"error":{"code":"forbidden","message":"Call the API at the arena's own address."}}`))
		return err
	}
	return h.with(r.Context(), func(ctx context.Context, env *arena.Env) error {
		w.Header().Set(gateway.AnswerHeader, h.Name)
		ctx = arena.WithClient(ctx, arena.Client{Address: address, Secure: secure})
		functions.Handler(env, h.Function).ServeHTTP(w, r.WithContext(ctx))
		return nil
	})
}

// buffered adapts a handler to a function URL whose invoke mode is BUFFERED. An error is the function's own, and a 502.
func buffered(serve func(http.ResponseWriter, *http.Request) error) any {
	return func(ctx context.Context, event events.LambdaFunctionURLRequest) (_ events.LambdaFunctionURLResponse, err error) {
		w := &recorder{header: http.Header{}}
		if r, malformed := requestOf(ctx, event); malformed != nil {
			http.Error(w, "The request is malformed.", http.StatusBadRequest)
		} else {
			err = serve(w, r)
		}
		return w.response(), err
	}
}

func requestOf(ctx context.Context, event events.LambdaFunctionURLRequest) (r *http.Request, err error) {
	body := []byte(event.Body)
	if event.IsBase64Encoded {
		body, err = base64.StdEncoding.DecodeString(event.Body)
		if err != nil {
			return nil, err
		}
	}
	target := url.URL{Scheme: "https", Host: event.RequestContext.DomainName, RawPath: event.RawPath, RawQuery: event.RawQueryString}
	target.Path, err = url.PathUnescape(event.RawPath)
	if err != nil {
		return nil, err
	}
	r, err = http.NewRequestWithContext(ctx, event.RequestContext.HTTP.Method, target.String(), bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	for name, value := range event.Headers {
		r.Header.Set(name, value)
	}
	return r, nil
}

type recorder struct {
	bytes.Buffer
	header http.Header
	status int
}

func (w *recorder) Header() http.Header    { return w.header }
func (w *recorder) WriteHeader(status int) { w.status = cmp.Or(w.status, status) }

func (w *recorder) response() events.LambdaFunctionURLResponse {
	headers := map[string]string{}
	for name, values := range w.header {
		headers[name] = strings.Join(values, ", ")
	}
	// As base64 a reply keeps the very bytes that were signed.
	body := base64.StdEncoding.EncodeToString(w.Bytes())
	return events.LambdaFunctionURLResponse{StatusCode: cmp.Or(w.status, http.StatusOK), Headers: headers, Body: body, IsBase64Encoded: true}
}
