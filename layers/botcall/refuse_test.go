package botcall

import (
	"io"
	"strings"
	"testing"
)

func TestALateSyntaxErrorIsShownWithItsPlace(t *testing.T) {
	secret := strings.Repeat("a1", 32)
	body := `{"moves":[],"log":"` + strings.Repeat("x", 1000) + secret + `","score":-Infinity}`
	failure := Refuse(&HTTP{Secret: secret}, JSON, io.ErrNoProgress, []byte(body))
	if failure.Cause != "at byte 1095 of 1103" || !strings.HasSuffix(failure.Body, `[secret]","score":-Infinity}`) {
		t.Errorf("got %+v", failure)
	}
}
