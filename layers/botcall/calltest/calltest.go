// Package calltest stands in for the network in tests that have no sockets.
package calltest

import (
	"net/http"
	"net/http/httptest"
)

// Exchange has a handler answer a request as though both had crossed a wire on loopback.
func Exchange(handler http.Handler, sent *http.Request) *http.Response {
	received, recorder := sent.Clone(sent.Context()), httptest.NewRecorder()
	received.RemoteAddr, received.Header = "127.0.0.1:1", AsReceived(sent.Header)
	handler.ServeHTTP(recorder, received)
	response := recorder.Result()
	response.Header = AsReceived(response.Header)
	return response
}

// AsReceived evens out the names' letter case, as net/http does when it reads a wire.
func AsReceived(sent http.Header) http.Header {
	received := http.Header{}
	for name, values := range sent {
		received[http.CanonicalHeaderKey(name)] = values
	}
	return received
}
