// Package calltest replaces the network in tests that use no sockets. It passes an HTTP request directly to a handler.
package calltest

import (
	"net/http"
	"net/http/httptest"
)

// Exchange passes a request to a handler and returns the response, as if both had been sent over a loopback connection.
func Exchange(handler http.Handler, sent *http.Request) *http.Response {
	received, recorder := sent.Clone(sent.Context()), httptest.NewRecorder()
	received.RemoteAddr, received.Header = "127.0.0.1:1", AsReceived(sent.Header)
	handler.ServeHTTP(recorder, received)
	response := recorder.Result()
	response.Header = AsReceived(response.Header)
	return response
}

// AsReceived returns the headers with their names in canonical letter case, as net/http does
// when it reads them from a connection.
func AsReceived(sent http.Header) http.Header {
	received := http.Header{}
	for name, values := range sent {
		received[http.CanonicalHeaderKey(name)] = values
	}
	return received
}
