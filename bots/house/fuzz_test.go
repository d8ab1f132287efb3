package house_test

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/aicodebattle/acb/bots/go/kit"
)

// FuzzKitRequest checks the Go kit's own scanner against encoding/json, which the kit uses for any request that
// begins with a space. It is here because the kit's own tests are given to authors.
func FuzzKitRequest(f *testing.F) {
	const usual = `{"match_id":"m_1","turn":7,"config":{"rows":60,"cols":120,"max_turns":500,"vision_radius2":49,"attack_radius2":5,` +
		`"spawn_cost":3,"energy_interval":10},"you":{"id":0,"energy":2,"score":1},"bots":[{"row":7,"col":119,"owner":0},{"row":0,"col":9,"owner":1}],` +
		`"energy":[{"row":1,"col":2}],"cores":[{"row":7,"col":7,"owner":0,"active":true},{"row":9,"col":7,"owner":1,"active":false}],` +
		`"walls":[{"row":10,"col":20},{"row":10,"col":21}],"dead":[]}`
	f.Add([]byte(usual))
	f.Fuzz(func(t *testing.T, body []byte) {
		var scanned, standard kit.Request
		// A request is read into the lists of the previous request.
		if err := scanned.Parse([]byte(usual)); err != nil {
			t.Fatal(err)
		}
		err := scanned.Parse(body)
		want := standard.Parse(append([]byte(" "), bytes.TrimPrefix(body, []byte("\uFEFF"))...))
		if (err == nil) != (want == nil) || err == nil && fmt.Sprint(scanned) != fmt.Sprint(standard) {
			t.Fatalf("%q gives\n%+v, %v; want\n%+v, %v", body, scanned, err, standard, want)
		}
	})
}
