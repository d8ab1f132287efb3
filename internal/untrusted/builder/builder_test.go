//go:build evolve

package builder

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/aicodebattle/acb/bots"
	"github.com/aicodebattle/acb/internal/shared/toolchaintest"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/wasmbot"
)

var workDir string

func TestMain(m *testing.M) {
	workDir = must(os.MkdirTemp("", "builder's test "))
	defer os.RemoveAll(workDir)
	m.Run()
}

// sharedBuilder is given a relative path with a quote and a space in it, as a user might do.
var sharedBuilder = sync.OnceValue(func() *Builder {
	return must(Open(context.Background(), must(filepath.Rel(must(os.Getwd()), workDir))))
})

// requireBuilder skips the test unless the jail and the toolchains of these languages work.
func requireBuilder(t testing.TB, languages ...string) *Builder {
	t.Helper()
	toolchaintest.RequireJail(t)
	toolchaintest.RequireLanguages(t, sharedBuilder().Missing(), languages...)
	return sharedBuilder()
}

func strategySource(kit bots.Kit, strategy string) string {
	return string(must(kit.Files(strategy))[kit.StrategyFile])
}

// eachKit runs a subtest for each language. It skips those whose toolchain is missing.
func eachKit(t *testing.T, test func(*testing.T, bots.Kit)) {
	for _, kit := range bots.Kits() {
		t.Run(kit.Language, func(t *testing.T) {
			requireBuilder(t, kit.Language)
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
	return must(requireBuilder(t, "python").Build(t.Context(), "python", source))
}

func TestAModuleGivesTheSameAnswerAsItsProgram(t *testing.T) {
	eachKit(t, func(t *testing.T, kit bots.Kit) {
		b := sharedBuilder()
		if kit.Language != "go" && kit.Language != "rust" {
			if binary, err := (&Program{builder: b, recipe: b.recipes[kit.Language]}).Wasm(t.Context()); binary != nil || err != nil {
				t.Error(len(binary), err)
			}
			return
		}
		program := must(b.Build(t.Context(), kit.Language, strategySource(kit, kit.House)))
		answer(t, program.Bot())
		if kit.Language == "rust" && program.recipe.wasm == nil {
			toolchaintest.Skip(t, toolchaintest.NoRustWasm)
		}
		module := must(wasmbot.Compile(t.Context(), must(program.Wasm(t.Context()))))
		if fromProcess, fromModule := answer(t, program.Bot()), answer(t, module.Open(os.Stderr)); fromProcess != fromModule {
			t.Errorf("%s\n%s", fromProcess, fromModule)
		}
	})
}

func compileError(t *testing.T, language, source string) string {
	t.Helper()
	_, err := requireBuilder(t, language).Build(t.Context(), language, source)
	compileErr, ok := errors.AsType[*CompileError](err)
	if !ok {
		t.Fatalf("it is not a compile error: %v", err)
	}
	return compileErr.Output
}

func TestACompileErrorNamesTheKitsFile(t *testing.T) {
	eachKit(t, func(t *testing.T, kit bots.Kit) {
		if output := compileError(t, kit.Language, strategySource(kit, bots.Starter)+"\n)(\n"); !strings.Contains(output, kit.StrategyFile) || strings.Contains(output, "/kit/") {
			t.Error(output)
		}
	})
}

func TestASourceOverTheSizeLimitIsACompileError(t *testing.T) {
	if output := compileError(t, "python", strings.Repeat("#", MaxSource+1)); !strings.Contains(output, "the limit is") {
		t.Error(output)
	}
}

func TestACompilerCannotReadTheHostsFilesOrVariables(t *testing.T) {
	note := filepath.Join(t.TempDir(), "note")
	must(0, errors.Join(os.WriteFile(note, []byte("hush"), 0o600), os.Chmod(note, 0o644)))
	t.Setenv("BUILDER_TEST_SECRET", "hush")
	for name, test := range map[string]struct{ language, source, want string }{
		"a file from Rust":     {"rust", fmt.Sprintf("compile_error!(include_str!(%q));", note), "No such file"},
		"a variable from Rust": {"rust", `compile_error!(env!("BUILDER_TEST_SECRET"));`, "not defined"},
		"a file from Go":       {"go", fmt.Sprintf("package strategy\nimport _ \"embed\"\n//go:embed %s\nvar note string", note), "A strategy can import"},
	} {
		t.Run(name, func(t *testing.T) {
			if output := compileError(t, test.language, test.source); !strings.Contains(output, test.want) || strings.Contains(output, "hush") {
				t.Error(output)
			}
		})
	}
}

func TestACompilerIsStoppedAtItsLimits(t *testing.T) {
	const head = "#![allow(long_running_const_eval)]\npub fn play(_: &mut crate::kit::Game) {}\n"
	if output := compileError(t, "rust", head+"pub const BIG: usize = [1u8; 1 << 30].len(); const _: () = assert!([1u8; 1 << 30][5] == 1);"); !strings.Contains(output, "memory") {
		t.Error(output)
	}
	defer func(usual time.Duration) { buildLimits.CPU = usual }(buildLimits.CPU)
	buildLimits.CPU = 300 * time.Millisecond
	if output := compileError(t, "rust", head+"const _: () = loop {};"); !strings.Contains(output, "CPU limit") {
		t.Error(output)
	}
}

func TestABotSeesNoOtherBuildAndCannotChangeItsKit(t *testing.T) {
	other := python(t, "def play(g): pass # other")
	session := python(t, fmt.Sprintf(`import os
def play(g):
    assert not os.path.exists(%q) and not os.path.exists(%q)
    assert os.listdir("/program") == []
    open("kit/bot.py", "a")
`, filepath.Join(other.builder.programs.dir, other.recipe.programName(other.source)), other.builder.kits.dir)).Session()
	failure := session.Turn(t.Context(), call()).Failure
	if report := must(session.Examine()); failure == nil || !strings.Contains(report.Log, "kit/bot.py'") || strings.Contains(report.Log, "AssertionError") {
		t.Error(failure, report)
	}
}

func TestABuildIsCachedUntilItIsDiscardedAndThenBuiltAgain(t *testing.T) {
	const source = "def play(g): pass # kept"
	program := python(t, source)
	mark := filepath.Join(program.builder.programs.dir, program.recipe.programName(source), "mark")
	must(0, os.WriteFile(mark, nil, 0o600))
	second := python(t, source)
	must(os.Stat(mark))
	program.Discard()
	if _, err := os.Stat(filepath.Dir(mark)); err == nil {
		t.Error("it is still there")
	}
	answer(t, second.Bot())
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

func TestCPUTimeIsRenewedForWorkInTurnsButNotBetweenThem(t *testing.T) {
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

func TestTheErrorForAMissingToolchainSaysHowToFixIt(t *testing.T) {
	requireBuilder(t, "python")
	t.Setenv("ACB_TSC", "/no/such/tsc")
	t.Setenv("XDG_CACHE_HOME", os.DevNull)
	dir := t.TempDir()
	b := must(Open(t.Context(), dir))
	if _, err := b.Build(t.Context(), "typescript", ""); err == nil || !strings.Contains(err.Error(), "ACB_TSC") || b.Missing()["typescript"] == "" {
		t.Error(err)
	}
	if !strings.HasPrefix(b.kits.dir, dir) || b.Languages()[0] != "python" {
		t.Error(b.kits.dir, b.Languages())
	}
}
