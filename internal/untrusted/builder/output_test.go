package builder

import (
	"errors"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestACrashIsAttributedToMemoryOnlyIfItsLogShowsThat(t *testing.T) {
	const memory = "it went over its memory limit of 512 MB"
	const segfault = "SIGSEGV: segmentation violation\nPC=0x431a7d m=4 sigcode=1 addr=0x0\n\ngoroutine 0 gp=0x20a74b9ff680 m=4 mp=0x20a74ba31808 [idle]:\n"
	for log, want := range map[string]string{
		"fatal error: runtime: out of memory":                                     memory,
		"fatal error: runtime: cannot allocate memory":                            memory,
		segfault + "runtime.(*spanQueue).tryDrain(0x20a700000400?, 0x43a2c5?)":    memory,
		segfault + "runtime.memmove()":                                            "",
		"panic: runtime error: invalid memory address or nil pointer dereference": "",
	} {
		if got := exceededLimit(errors.New("exit status 2"), log, botLimits); got != want {
			t.Errorf("%q for %s", got, log)
		}
	}
}

func TestQuotedOutputIsShortValidAndHasNoPaths(t *testing.T) {
	p := &Program{
		builder: &Builder{kits: &folderCache{dir: "/home/ann/.cache/kits"}, programs: &folderCache{dir: "/srv/my data/programs"}},
		recipe:  &recipe{private: []string{"/home/ann/.pyenv", "/"}},
	}
	got := p.Sanitize("File \"/kit/kit/bot.py\" \x1b\x00\xff /home/ann/.pyenv/lib /srv/my data/programs/x a/kit/b\n")
	if want := "File \"kit/bot.py\" \uFFFD <toolchain>/lib <builds>/x a/kit/b"; got != want {
		t.Errorf("%q", got)
	}
	var log logBuffer
	for _, text := range []string{"first ", strings.Repeat("世", 100_000), " last"} {
		must(log.Write([]byte(text)))
	}
	if got := p.Sanitize(log.String()); len(got) > maxTrace || !utf8.ValidString(got) || !strings.HasPrefix(got, "first") || !strings.HasSuffix(got, "last") {
		t.Errorf("%q", got)
	}
}
