package api

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/layers/arena"
)

func TestAGuessedEncodingIsReportedInAHeader(t *testing.T) {
	echo := Route{"POST /echo", func(_ *arena.Env, r *http.Request) (Answer, error) {
		var form struct{ Owner string }
		if err := Decode(r, &form); err != nil {
			return Answer{}, err
		}
		return OK(form.Owner)
	}}
	for name, test := range map[string]struct{ body, answer, warning string }{
		"UTF-8":        {`{"owner":"Mînâ"}`, `"Mînâ"`, ""},
		"a stray byte": {"{\"owner\":\"Mînâ Zo\xeb\"}", `"Mînâ Zoë"`, "0xEB"},
		"invalid JSON": {"{\xeb}", "invalid_json", "0xEB"},
	} {
		t.Run(name, func(t *testing.T) {
			w := httptest.NewRecorder()
			Handler(&arena.Env{}, []Route{echo}).ServeHTTP(w, httptest.NewRequest("POST", "/echo", strings.NewReader(test.body)))
			warning := w.Header().Get("X-ACB-Warning")
			if !strings.Contains(w.Body.String(), test.answer) || !strings.Contains(warning, test.warning) || (warning == "") != (test.warning == "") {
				t.Errorf("got %s with the warning %q", w.Body, warning)
			}
		})
	}
}
