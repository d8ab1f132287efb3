//go:build evolve

package gates

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/aicodebattle/acb/bots"
	"github.com/aicodebattle/acb/internal/shared/toolchaintest"
	"github.com/aicodebattle/acb/internal/untrusted/builder"
)

var workDir string

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestMain(m *testing.M) {
	workDir = must(os.MkdirTemp("", "gates test "))
	defer os.RemoveAll(workDir)
	m.Run()
}

var sharedBuilder = sync.OnceValue(func() *builder.Builder { return must(builder.Open(context.Background(), workDir)) })

// requireBuilder skips the test unless the jail and the language's toolchain work.
func requireBuilder(t *testing.T, language string) *builder.Builder {
	t.Helper()
	toolchaintest.RequireJail(t)
	toolchaintest.RequireLanguages(t, sharedBuilder().Missing(), language)
	return sharedBuilder()
}

var firstJob = regexp.MustCompile(`(?m)^[ \t]+\S*[dD]efend\(`)

// starterWith returns the language's starter, with a statement added before its first job.
func starterWith(language, statement string) string {
	kits := bots.Kits()
	kit := kits[slices.IndexFunc(kits, func(k bots.Kit) bool { return k.Language == language })]
	source := string(must(kit.Files(bots.Starter))[kit.StrategyFile])
	at := firstJob.FindStringIndex(source)[0]
	return source[:at] + "    " + statement + "\n" + source[at:]
}

// checkGates checks that a candidate fails the gate failsAt, or none if that is "", and that the last reason contains these phrases.
func checkGates(t *testing.T, language, source, failsAt string, phrases ...string) {
	t.Helper()
	program, results, err := Check(t.Context(), requireBuilder(t, language), language, source)
	if err != nil {
		t.Fatal(err)
	}
	for i, name := range []string{Compile, Protocol, Smoke} {
		if results[i].Name != name || results[i].Passed == (name == failsAt) || results[i].Reason == "" {
			t.Fatalf("it should fail at %q: %+v", failsAt, results)
		}
		if name == failsAt {
			break
		}
	}
	last := results[len(results)-1]
	t.Log(last.Reason)
	if (program != nil) != (failsAt == "") || last.Passed != (failsAt == "") {
		t.Errorf("program %v after %+v", program, results)
	}
	for _, phrase := range phrases {
		if !strings.Contains(last.Reason, phrase) {
			t.Errorf("the reason lacks %q", phrase)
		}
	}
	if len(last.Reason) > 5000 || !utf8.ValidString(last.Reason) || strings.Contains(last.Reason, must(os.UserHomeDir())+"/") || strings.Contains(last.Reason, "hush") {
		t.Error("the reason is not safe to publish")
	}
}

func TestEachLanguagePassesWithLogsAndFailsForACrashOrTooMuchMemory(t *testing.T) {
	for language, test := range map[string]struct{ log, crash, where, allocate string }{
		"python": {
			`print("hello")`, `if g.turn == 30: __import__("json").loads("oops")`, `"strategy.py", line`,
			`g.hoard = [bytearray(200 << 20) for _ in range(4)]`,
		},
		"go": {
			`println("hello")`, `if g.Turn == 30 { panic("oops") }`, "(strategy/strategy.go:",
			`var hoard [][]byte; for range 4 { hoard = append(hoard, make([]byte, 200<<20)) }; println(len(hoard))`,
		},
		"rust": {
			`println!("hello");`, `if g.turn == 30 { panic!("oops") }`, "src/strategy.rs:",
			`let hoard = vec![0u8; 800 << 20]; println!("{:p}", hoard.as_ptr());`,
		},
		"php": {
			`echo "hello";`, `if ($g->turn === 30) { throw new \Exception('oops'); }`, "strategy.php:",
			`$hoard = str_repeat('x', 800 << 20);`,
		},
		"typescript": {
			`console.log("hello");`, `if (g.turn === 30) throw new Error("oops");`, "strategy.js:",
			`console.log([1, 2, 3, 4].map(() => new Uint8Array(200 << 20)).length);`,
		},
		"java": {
			`System.out.println("hello");`, `if (g.turn == 30) throw new IllegalStateException("oops");`, "Strategy.java:",
			`System.out.println(new byte[800 << 20].length);`,
		},
	} {
		t.Run(language, func(t *testing.T) {
			t.Parallel()
			checkGates(t, language, starterWith(language, test.log), "", "50 turns")
			checkGates(t, language, starterWith(language, test.allocate), Protocol, "On turn 0", "memory limit of 512 MB")
			checkGates(t, language, starterWith(language, test.crash), Smoke, "On turn 30 it crashed", "oops", test.where)
		})
	}
}

func TestEachMistakeFailsTheRightGate(t *testing.T) {
	note := filepath.Join(t.TempDir(), "note")
	must(0, errors.Join(os.WriteFile(note, []byte("hush"), 0o600), os.Chmod(note, 0o644)))
	t.Setenv("GATES_TEST_SECRET", "hush")
	listener := must(net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)}))
	defer listener.Close()
	port := listener.Addr().(*net.TCPAddr).Port
	for name, test := range map[string]struct{ statement, failsAt, phrase string }{
		"prose":    {"Here is a better bot!", Compile, "SyntaxError"},
		"still":    {"return", Smoke, "stood still for all 50 turns"},
		"exit":     {"import os; os._exit(7)", Protocol, "crashed (exit status 7)"},
		"spinner":  {"while True: pass", Protocol, "no answer within 3s"},
		"flood":    {"for _ in range(999): print('é' * 9999)", Protocol, "too much output"},
		"babble":   {"import os; os.write(1, b'\\xff babble\\n')", Protocol, "JSON"},
		"threads":  {"import threading as t; t.stack_size(1 << 16); [t.Timer(9, int).start() for _ in range(99)]", Protocol, "too many processes"},
		"file":     {fmt.Sprintf("raise Exception(open(%q).read())", note), Protocol, "FileNotFoundError"},
		"variable": {"import os; raise Exception(os.environ['GATES_TEST_SECRET'])", Protocol, "KeyError"},
		"listener": {fmt.Sprintf("import socket; socket.create_connection(('127.0.0.1', %d))", port), Protocol, "OSError"},
	} {
		t.Run(name, func(t *testing.T) {
			checkGates(t, "python", starterWith("python", test.statement), test.failsAt, test.phrase)
		})
	}
	must(0, listener.SetDeadline(time.Now().Add(10*time.Millisecond)))
	if _, err := listener.Accept(); err == nil {
		t.Error("the listener was reached")
	}
}

func TestACancelledCheckHasNoResults(t *testing.T) {
	b := requireBuilder(t, "python")
	source := starterWith("python", "import time; time.sleep(2)")
	must(b.Build(t.Context(), "python", source))
	ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
	defer cancel()
	if _, results, err := Check(ctx, b, "python", source); !errors.Is(err, context.DeadlineExceeded) || results != nil {
		t.Error(results, err)
	}
}
