package native

import (
	"bytes"
	"context"
	"io"
	"net"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/aicodebattle/acb/layers/outbound"
	"github.com/aicodebattle/acb/layers/replay"
	"github.com/aicodebattle/acb/layers/userfile"
)

// testTimeout is far longer than any step takes. It only keeps a failing test from waiting forever.
const testTimeout = time.Minute

type server struct {
	*testing.T
	addr, folder string
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func optionsFor(folder, layout string, settings ...string) Options {
	options := Options{Settings: map[string]string{}, OutDir: folder, Policy: outbound.Policy{AllowPrivate: true}, Out: io.Discard, Warnings: io.Discard}
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		options.Settings[key] = value
	}
	if layout != "" {
		options.Map = []byte(layout)
	}
	return options
}

func start(t *testing.T, game, layout string, settings ...string) server {
	return startWith(t, game, optionsFor(t.TempDir(), layout, settings...))
}

func startWith(t *testing.T, game string, options Options) server {
	serve, err := Protocols[game].New(options)
	must(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	ctx, stop := context.WithCancel(context.Background())
	ended := make(chan error)
	go func() { ended <- serve(ctx, listener) }()
	t.Cleanup(func() {
		stop()
		must(t, <-ended)
	})
	return server{t, listener.Addr().String(), options.OutDir}
}

// replays waits until count replays are saved, and verifies them.
func (s server) replays(count int) (all []*replay.Replay) {
	s.Helper()
	var files []string
	for deadline := time.Now().Add(testTimeout); len(files) < count && time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		files, _ = filepath.Glob(filepath.Join(s.folder, "*-m_*.json.gz"))
	}
	for _, file := range files {
		data, err := userfile.Read(file)
		must(s.T, err)
		r, err := replay.Parse(data)
		must(s.T, err)
		must(s.T, r.Verify())
		if bytes.Contains(data, []byte("127.0.0.1")) || len(r.Calls[0].MS) != len(r.Turns) {
			s.Errorf("%s names a URL, or does not have one timing for each turn", file)
		}
		all = append(all, r)
	}
	if len(all) != count {
		s.Fatalf("found %d replays, want %d", len(all), count)
	}
	return all
}

func TestErrorsForBadSettingsSayHowToFixThem(t *testing.T) {
	for test, want := range map[[2]string]string{
		{"life", "duration=300"}:    "with its unit",
		{"life", "colour=red"}:      "max_generations, first, and its server has duration",
		{"chase", "strict=perhaps"}: "true or false",
		{"chase", "tokens=abc"}:     "TOKEN:TEAM",
		{"cube", "edgeLength=65"}:   "from 1 to 64",
	} {
		if _, err := Protocols[test[0]].New(optionsFor(t.TempDir(), "", test[1])); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v gave %v", test, err)
		}
	}
}

func TestEachServerListsItsOwnSettings(t *testing.T) {
	for game, native := range Protocols {
		_, err := native.New(optionsFor(t.TempDir(), "", "colour=red"))
		if _, own, _ := strings.Cut(err.Error(), "its server has "); own == "" || !strings.HasSuffix(strings.Join(native.Settings(), ", "), own) {
			t.Errorf("%s lists %q, but says: %v", game, native.Settings(), err)
		}
	}
}
