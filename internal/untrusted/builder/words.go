package builder

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"
	"unicode"

	"github.com/aicodebattle/acb/internal/untrusted/jail"
)

// How many bytes are quoted of a compiler, and of a bot's log.
const maxCompilerOutput, maxTrace = 4000, 1500

// transcript keeps the start and the end of what is written to it: runtimes put an error's cause in one or the other.
type transcript struct {
	mu         sync.Mutex
	head, tail []byte
}

func (t *transcript) Write(data []byte) (int, error) {
	const kept = 16 << 10
	t.mu.Lock()
	defer t.mu.Unlock()
	room := min(len(data), kept-len(t.head))
	t.head, t.tail = append(t.head, data[:room]...), append(t.tail, data[room:]...)
	if over := len(t.tail) - kept; over > 0 {
		t.tail = append(t.tail[:0], t.tail[over:]...)
	}
	return len(data), nil
}

func (t *transcript) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return string(t.head) + string(t.tail)
}

func (t *transcript) reset() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.head, t.tail = t.head[:0], t.tail[:0]
}

// What the six languages say when the kernel or their own runtime refuses them memory, or a thread.
// Go's collector does not check the memory for its span queue, and so crashes there without saying why.
var (
	outOfMemory = regexp.MustCompile(`MemoryError|(?i:out of memory|cannot allocate memory)|memory allocation of \d+ bytes failed|` +
		`Allowed memory size of|(?i:allocation failed)|std::bad_alloc|runtime\.\(\*spanQueue\)`)
	outOfTasks = regexp.MustCompile(`Resource temporarily unavailable|can't start new thread|unable to create native thread|failed to create new OS thread`)
)

// breach names the limit that a command which failed had met, or is "".
func breach(err error, log string, limits jail.Limits) string {
	switch {
	case errors.Is(err, jail.ErrCPU):
		return fmt.Sprintf("%v of %.0f s", jail.ErrCPU, limits.CPU.Seconds())
	case errors.Is(err, jail.ErrOutput):
		return fmt.Sprintf("%v, over %d MB", jail.ErrOutput, limits.Output>>20)
	case errors.Is(err, jail.ErrTasks), outOfTasks.MatchString(log):
		return fmt.Sprintf("%v, of which it may have %d", jail.ErrTasks, limits.Tasks)
	case errors.Is(err, jail.ErrMemory), outOfMemory.MatchString(log):
		return fmt.Sprintf("%v of %d MB", jail.ErrMemory, limits.Memory>>20)
	}
	return ""
}

// Tidy cuts a text that quotes the program short, and makes it fit to publish.
func (p *Program) Tidy(text string) string { return excerpt(p.builder.tidy(p.recipe, text), maxTrace) }

// tidy makes output fit to publish: valid text, with the kit's own names for its files, and no path of this machine.
func (f *Builder) tidy(r *recipe, output string) string {
	output = strings.Map(func(c rune) rune {
		if unicode.IsControl(c) && c != '\n' && c != '\t' {
			return -1
		}
		return c
	}, output)
	names := []string{f.kits.dir, "<cache>", f.programs.dir, "<builds>"}
	for _, path := range r.private {
		if path != "/" {
			names = append(names, path, "<toolchain>")
		}
	}
	output = strings.NewReplacer(names...).Replace(output)
	return strings.TrimSpace(jailFolders.ReplaceAllString(output, "$1"))
}

var jailFolders = regexp.MustCompile(`(^|[\s"'(])(?:` + kitFolder + `|` + programFolder + `)/`)

// excerpt leaves out the middle of a text that is longer than limit.
func excerpt(text string, limit int) string {
	const gap = "\n[…]\n"
	if len(text) <= limit {
		return text
	}
	half := (limit - len(gap)) / 2
	return strings.ToValidUTF8(text[:half], "") + gap + strings.ToValidUTF8(text[len(text)-half:], "")
}
