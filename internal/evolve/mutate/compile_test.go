//go:build evolve

package mutate

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/aicodebattle/acb/bots"
	"github.com/aicodebattle/acb/internal/shared/toolchaintest"
	"github.com/aicodebattle/acb/internal/untrusted/builder"
	"github.com/aicodebattle/acb/layers/botcall"
)

func TestMutantsOfEverySeedCompileAndAnswer(t *testing.T) {
	toolchaintest.RequireJail(t)
	b, err := builder.Open(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	call := botcall.Call{Body: sampleRequest(t), Timeout: time.Minute}
	eachSeed(t, func(t *testing.T, language, _, source string) {
		toolchaintest.RequireLanguages(t, b.Missing(), language)
		t.Parallel()
		rng, house := rand.New(rand.NewPCG(1, 2)), seed(t, language, kitOf(language).House)
		for range 12 { // By then nearly every gene has changed.
			child, _, err := Breed(rng, language, []string{source, house}, 2)
			if err != nil {
				t.Fatal(err)
			}
			source = child
		}
		program, err := b.Build(t.Context(), language, source)
		if err != nil {
			t.Fatalf("%v\n%s", err, source)
		}
		bot := program.Bot()
		defer bot.Close()
		if got := bot.Turn(t.Context(), call); got.Failure != nil || !bytes.HasPrefix(got.Body, []byte(`{"moves"`)) {
			t.Errorf("%s %+v", got.Body, got.Failure)
		}
	})
}

// sampleRequest returns the request that comes with the kits, on one line.
func sampleRequest(t *testing.T) []byte {
	files, err := bots.Kits()[0].Files(bots.Starter)
	if err != nil {
		t.Fatal(err)
	}
	var line bytes.Buffer
	if err := json.Compact(&line, files["request.json"]); err != nil {
		t.Fatal(err)
	}
	return line.Bytes()
}
