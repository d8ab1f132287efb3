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

// The most bytes that are quoted from a compiler's output and from a bot's log.
const maxCompilerOutput, maxTrace = 4000, 1500

// logBuffer keeps the start and the end of what is written to it. Runtimes print the cause of an error in one of those two places.
type logBuffer struct {
	mu         sync.Mutex
	head, tail []byte
}

func (l *logBuffer) Write(data []byte) (int, error) {
	const kept = 16 << 10
	l.mu.Lock()
	defer l.mu.Unlock()
	toHead := min(len(data), kept-len(l.head))
	l.head = append(l.head, data[:toHead]...)
	l.tail = append(l.tail, data[toHead:]...)
	if over := len(l.tail) - kept; over > 0 {
		l.tail = append(l.tail[:0], l.tail[over:]...)
	}
	return len(data), nil
}

func (l *logBuffer) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return string(l.head) + string(l.tail)
}

func (l *logBuffer) reset() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.head, l.tail = l.head[:0], l.tail[:0]
}

// What the six languages print when the kernel or their own runtime refuses to give them memory or a thread.
// Go's garbage collector does not check the allocation of its span queue, so it crashes there without saying why.
var (
	outOfMemory = regexp.MustCompile(`MemoryError|(?i:out of memory|cannot allocate memory)|memory allocation of \d+ bytes failed|` +
		`Allowed memory size of|(?i:allocation failed)|std::bad_alloc|runtime\.\(\*spanQueue\)`)
	outOfTasks = regexp.MustCompile(`Resource temporarily unavailable|can't start new thread|unable to create native thread|failed to create new OS thread`)
)

// exceededLimit describes the limit that a failed command exceeded. It returns "" if there was none.
func exceededLimit(err error, log string, limits jail.Limits) string {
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

// Sanitize shortens a text that quotes the program's output, and makes it safe to publish.
func (p *Program) Sanitize(text string) string {
	return excerpt(p.builder.sanitize(p.recipe, text), maxTrace)
}

// sanitize makes output safe to publish: it is valid text, its file names are relative to the kit, and it has no path of this machine.
func (b *Builder) sanitize(r *recipe, output string) string {
	output = strings.Map(func(c rune) rune {
		if unicode.IsControl(c) && c != '\n' && c != '\t' {
			return -1
		}
		return c
	}, output)
	names := []string{b.kits.dir, "<cache>", b.programs.dir, "<builds>"}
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
