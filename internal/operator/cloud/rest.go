package cloud

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/cloudflare/cloudflare-go/v7/r2"
)

// call sends one request to Cloudflare's REST API, and decodes the "result" of the answer into result, unless that is nil.
// It is for the few calls about Workers and zones: the library's packages for those take longer to compile than the arena.
// A rejected call returns the library's error type, so isMissing and explain work for it too.
func (cf *cloudflare) call(ctx context.Context, method, path string, body, result any) error {
	ctx, cancel := context.WithTimeout(ctx, callTimeout)
	defer cancel()
	var content io.Reader
	if body != nil {
		content = strings.NewReader(asJSON(body))
	}
	request, err := http.NewRequestWithContext(ctx, method, cf.url+path, content)
	if err != nil {
		return err
	}
	request.Header.Set("Authorization", "Bearer "+cf.token)
	if body != nil {
		request.Header.Set("Content-Type", "application/json")
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	answer := json.NewDecoder(response.Body)
	if response.StatusCode >= http.StatusBadRequest {
		rejection := &r2.Error{}
		_ = answer.Decode(rejection) // If the body is not JSON, the status is enough.
		rejection.StatusCode = response.StatusCode
		rejection.Request = request
		rejection.Response = response
		return rejection
	}
	if result == nil {
		return nil
	}
	if err := answer.Decode(&struct{ Result any }{result}); err != nil {
		return fmt.Errorf("the answer of the Cloudflare API to %s %s cannot be read: %w", method, path, err)
	}
	return nil
}

// workersPath returns the API's path for a part of this account's Workers settings.
func (cf *cloudflare) workersPath(part string) string {
	return "/accounts/" + cf.account + "/workers/" + part
}
