package functions_test

import (
	"slices"
	"testing"

	"github.com/aicodebattle/acb/functions"
	"github.com/aicodebattle/acb/functions/internal/functiontest"
)

type obj = map[string]any

func TestTheOpenAPIFileHasEveryRouteAndNoOther(t *testing.T) {
	t.Parallel()
	var served, documented []string
	for _, f := range functions.Table() {
		served = append(served, f.Routes()...)
	}
	document, _ := functiontest.APIDocument()
	for path, item := range document.Paths.Map() {
		for method := range item.Operations() {
			documented = append(documented, method+" "+path)
		}
	}
	slices.Sort(served)
	slices.Sort(documented)
	functiontest.New(t).Equal(served, documented)
}

func TestACallOutsideTheTableGetsAJSONError(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		route  string
		status int
		code   string
	}{
		"a wrong method":  {"GET /api/register", 405, "wrong_method"},
		"an unknown path": {"GET /api/nothing", 404, "not_found"},
		"a path with ..":  {"GET /api/x/../status/hunter", 404, "not_found"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			functiontest.New(t, "hunter").Call(c.route, "", nil).ExpectError(c.status, c.code, nil)
		})
	}
}
