package local

import (
	"fmt"
	"net/http/httptest"
	"testing"
)

func TestOnlyOurOwnProxyNamesTheClient(t *testing.T) {
	for _, c := range []struct {
		behindProxy            bool
		peer, forwarded, proto string
		want                   string
	}{
		{false, "127.0.0.1:1", "", "", "{127.0.0.1 true}"},
		{false, "127.0.0.1:1", "192.0.2.1", "http", "{127.0.0.1 true}"},
		{false, "10.0.0.1:1", "192.0.2.1", "https", "{10.0.0.1 false}"},
		{true, "127.0.0.1:1", "1.1.1.1, 192.0.2.1", "https", "{192.0.2.1 true}"},
		{true, "[::ffff:10.0.0.1]:1", "2001:db8::1", "http", "{2001:db8::1 false}"},
		{true, "198.51.100.1:1", "127.0.0.1", "https", "{198.51.100.1 false}"},
	} {
		r := httptest.NewRequest("GET", "/", nil)
		r.RemoteAddr = c.peer
		r.Header.Set("X-Forwarded-For", c.forwarded)
		r.Header.Set("X-Forwarded-Proto", c.proto)
		got := client(r, c.behindProxy)
		if fmt.Sprint(got) != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
