package e2e

import (
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/bots/house"
	"github.com/aicodebattle/acb/internal/acceptance/acbtest"
	"github.com/aicodebattle/acb/layers/botserver"
)

// Go reads the proxy's variables once in a process, so this test needs the real command.
func TestCheckUsesTheProxy(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds acb")
	}
	strategy, _ := house.New("gatherer")
	proxy := httptest.NewServer(botserver.Handler(strategy, secret))
	defer proxy.Close()
	t.Setenv("HTTP_PROXY", proxy.URL)
	t.Setenv("NO_PROXY", "")
	t.Setenv("no_proxy", "")
	var printed strings.Builder
	if code := acbtest.Run(t.Context(), t, []string{"check", "http://bot.invalid", "--secret", secret}, &printed, &printed); code != 0 {
		t.Errorf("acb check exited with %d:\n%s", code, &printed)
	}
}
