//go:build evolve

package builder

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/aicodebattle/acb/bots"
	"github.com/aicodebattle/acb/internal/evolve/mutate"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/wasmbot"
)

var testBuilder *Builder

func TestMain(m *testing.M) {
	dir := must(os.MkdirTemp("", "builder's test "))
	defer os.RemoveAll(dir)
	testBuilder = must(Open(context.Background(), must(filepath.Rel(must(os.Getwd()), dir))))
	m.Run()
}

func seed(kit bots.Kit, strategy string) string {
	return string(must(kit.Files(strategy))[kit.StrategyFile])
}

// eachKit skips a language that is missing, unless this is CI.
func eachKit(t *testing.T, test func(*testing.T, bots.Kit)) {
	for _, kit := range bots.Kits() {
		t.Run(kit.Language, func(t *testing.T) {
			if why := testBuilder.Missing()[kit.Language]; why != "" && os.Getenv("CI") != "true" {
				t.Skip(why)
			}
			t.Parallel()
			test(t, kit)
		})
	}
}

func call() botcall.Call {
	var line bytes.Buffer
	must(0, json.Compact(&line, must(bots.Kits()[0].Files(bots.Starter))["request.json"]))
	return botcall.Call{Body: line.Bytes(), Timeout: time.Minute}
}

func answer(t *testing.T, bot botcall.Bot) string {
	t.Helper()
	defer bot.Close()
	bot.WarmUp(t.Context())
	got := bot.Turn(t.Context(), call())
	if got.Failure != nil || !bytes.HasPrefix(got.Body, []byte(`{"moves"`)) {
		t.Fatalf("%s %+v", got.Body, got.Failure)
	}
	return string(got.Body)
}

func python(t *testing.T, source string) *Program {
	return must(testBuilder.Build(t.Context(), "python", source))
}

func TestMutantsOfEverySeedCompileAndAnswer(t *testing.T) {
	eachKit(t, func(t *testing.T, kit bots.Kit) {
		for _, strategy := range kit.Strategies() {
			source, rng := seed(kit, strategy), rand.New(rand.NewPCG(1, 2))
			for range 12 { // By then nearly every gene has changed.
				var err error
				source, _, err = mutate.Breed(rng, kit.Language, []string{source, seed(kit, kit.House)}, 2)
				must(0, err)
			}
			program, err := testBuilder.Build(t.Context(), kit.Language, source)
			if err != nil {
				t.Fatalf("%v\n%s", err, source)
			}
			answer(t, program.Bot())
		}
	})
}

func TestAModuleAnswersAsItsProgramDoes(t *testing.T) {
	eachKit(t, func(t *testing.T, kit bots.Kit) {
		if kit.Language != "go" && kit.Language != "rust" {
			if binary, err := (&Program{builder: testBuilder, recipe: testBuilder.recipes[kit.Language]}).Wasm(t.Context()); binary != nil || err != nil {
				t.Error(len(binary), err)
			}
			return
		}
		program := must(testBuilder.Build(t.Context(), kit.Language, seed(kit, kit.House)))
		if program.recipe.wasm == nil && os.Getenv("CI") != "true" {
			t.Skip("no compiler here has a WebAssembly target")
		}
		module := must(wasmbot.Compile(t.Context(), must(program.Wasm(t.Context()))))
		if own, its := answer(t, program.Bot()), answer(t, module.Open(os.Stderr)); own != its {
			t.Errorf("%s\n%s", own, its)
		}
	})
}

func refusal(t *testing.T, language, source string) string {
	t.Helper()
	_, err := testBuilder.Build(t.Context(), language, source)
	refused, ok := errors.AsType[*CompileError](err)
	if !ok {
		t.Fatalf("it is not a compile error: %v", err)
	}
	return refused.Output
}

func TestACompileErrorNamesTheKitsFile(t *testing.T) {
	eachKit(t, func(t *testing.T, kit bots.Kit) {
		if words := refusal(t, kit.Language, seed(kit, bots.Starter)+"\n)(\n"); !strings.Contains(words, kit.StrategyFile) || strings.Contains(words, "/kit/") {
			t.Error(words)
		}
	})
	if words := refusal(t, "python", strings.Repeat("#", MaxSource+1)); !strings.Contains(words, "the limit is") {
		t.Error(words)
	}
}

func TestACompilerReadsNoFileOrVariableOfOurs(t *testing.T) {
	note := filepath.Join(t.TempDir(), "note")
	must(0, errors.Join(os.WriteFile(note, []byte("hush"), 0o600), os.Chmod(note, 0o644)))
	t.Setenv("FORGE_TEST_SECRET", "hush")
	for _, test := range []struct{ language, source, want string }{
		{"rust", fmt.Sprintf("compile_error!(include_str!(%q));", note), "No such file"},
		{"rust", `compile_error!(env!("FORGE_TEST_SECRET"));`, "not defined"},
		{"go", fmt.Sprintf("package strategy\nimport _ \"embed\"\n//go:embed %s\nvar note string", note), "A strategy can import"},
	} {
		if testBuilder.recipes[test.language] == nil {
			continue
		}
		if words := refusal(t, test.language, test.source); !strings.Contains(words, test.want) || strings.Contains(words, "hush") {
			t.Error(words)
		}
	}
}

func TestACompilerIsHeldToItsLimits(t *testing.T) {
	if testBuilder.recipes["rust"] == nil {
		t.Skip(testBuilder.missing["rust"])
	}
	const head = "#![allow(long_running_const_eval)]\npub fn play(_: &mut crate::kit::Game) {}\n"
	if words := refusal(t, "rust", head+"pub const BIG: usize = [1u8; 1 << 30].len(); const _: () = assert!([1u8; 1 << 30][5] == 1);"); !strings.Contains(words, "memory") {
		t.Error(words)
	}
	defer func(usual time.Duration) { buildLimits.CPU = usual }(buildLimits.CPU)
	buildLimits.CPU = 300 * time.Millisecond
	if words := refusal(t, "rust", head+"const _: () = loop {};"); !strings.Contains(words, "CPU limit") {
		t.Error(words)
	}
}

func TestABotSeesNoOtherBuildAndCannotChangeItsKit(t *testing.T) {
	other := python(t, "def play(g): pass # other")
	session := python(t, fmt.Sprintf(`import os
def play(g):
    assert not os.path.exists(%q) and not os.path.exists(%q)
    assert os.listdir("/program") == []
    open("kit/bot.py", "a")
`, filepath.Join(testBuilder.programs.dir, other.recipe.programName(other.source)), testBuilder.kits.dir)).Session()
	failure := session.Turn(t.Context(), call()).Failure
	if autopsy := must(session.Examine()); failure == nil || !strings.Contains(autopsy.Log, "kit/bot.py'") || strings.Contains(autopsy.Log, "AssertionError") {
		t.Error(failure, autopsy)
	}
}

func TestABuildIsKeptUntilItIsDiscardedAndThenMadeAgain(t *testing.T) {
	const source = "def play(g): pass # kept"
	program := python(t, source)
	mark := filepath.Join(testBuilder.programs.dir, program.recipe.programName(source), "mark")
	must(0, os.WriteFile(mark, nil, 0o600))
	twin := python(t, source)
	must(os.Stat(mark))
	program.Discard()
	if _, err := os.Stat(filepath.Dir(mark)); err == nil {
		t.Error("it is still there")
	}
	answer(t, twin.Bot())
}

func TestABotThatDiesIsStartedAgain(t *testing.T) {
	bot := python(t, "import os\ndef play(g):\n    if g.turn == 7: os._exit(3)").Bot()
	fatal := call()
	fatal.Body = bytes.Replace(fatal.Body, []byte(`"turn":`), []byte(`"turn":7,"was":`), 1)
	if failure := bot.Turn(t.Context(), fatal).Failure; failure == nil || failure.Cause != "exit status 3" {
		t.Errorf("%+v", failure)
	}
	answer(t, bot)
}

func TestWorkInTurnsIsRenewedAndWorkBetweenThemIsNot(t *testing.T) {
	defer func(usual time.Duration) { botLimits.CPU = usual }(botLimits.CPU)
	botLimits.CPU = time.Second
	session := python(t, `import threading, time
def spin(seconds):
    end = time.process_time() + seconds
    while time.process_time() < end: pass
def play(g):
    spin(0.1)
    if g.turn == 12: threading.Timer(0.1, spin, [30]).start()
`).Session()
	defer session.Close()
	for turn := range 13 {
		next := call()
		next.Body = bytes.Replace(next.Body, []byte(`"turn":`), fmt.Appendf(nil, `"turn":%d,"was":`, turn), 1)
		if failure := session.Turn(t.Context(), next).Failure; failure != nil {
			t.Fatalf("turn %d: %+v", turn, failure)
		}
	}
	_ = session.process.Wait()
	if failure := session.Turn(t.Context(), call()).Failure; failure == nil || !strings.Contains(failure.Cause, "CPU limit") {
		t.Errorf("%+v", failure)
	}
}

func TestAMissingToolchainComesWithItsMend(t *testing.T) {
	t.Setenv("ACB_TSC", "/no/such/tsc")
	t.Setenv("XDG_CACHE_HOME", os.DevNull)
	dir := t.TempDir()
	f := must(Open(t.Context(), dir))
	if _, err := f.Build(t.Context(), "typescript", ""); err == nil || !strings.Contains(err.Error(), "ACB_TSC") || f.Missing()["typescript"] == "" {
		t.Error(err)
	}
	if !strings.HasPrefix(f.kits.dir, dir) || f.Languages()[0] != "python" {
		t.Error(f.kits.dir, f.Languages())
	}
}
