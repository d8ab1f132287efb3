//go:build !wasm

package botcall

import (
	"bytes"
	"net/http"
	"strings"
)

// statusHint names the usual cause of a status. It is published, so it contains no address.
func statusHint(code int, isHealthCheck bool) string {
	switch {
	case code == http.StatusUnauthorized && isHealthCheck:
		return ": a health check is not signed, so /health must not require a signature or a login"
	case code == http.StatusUnauthorized:
		return ": the bot refused our signature, so check its secret and its clock"
	case code == http.StatusForbidden:
		return ": access was denied. A Lambda function URL needs the permissions lambda:InvokeFunctionUrl and " +
			"lambda:InvokeFunction, and a Google function must allow unauthenticated calls"
	case code == http.StatusTooManyRequests:
		return ": the bot's host is throttling it. Lambda allows 10 requests a second for each unit of concurrency"
	case code == http.StatusNotFound:
		return ": the bot must serve POST /turn and GET /health below its URL"
	case code/100 == 3:
		return ": redirects are not followed"
	}
	return ""
}

// isWebPage looks at the body too, because many frameworks label JSON as text/html by default.
func isWebPage(header http.Header, body []byte) bool {
	body = bytes.TrimSpace(withoutBOM(body))
	if !bytes.HasPrefix(body, []byte("<")) {
		return false
	}
	start := strings.ToLower(string(body[:min(len(body), 20)]))
	return strings.HasPrefix(start, "<!doctype html") || strings.HasPrefix(start, "<html") || strings.Contains(header.Get("Content-Type"), "html")
}
