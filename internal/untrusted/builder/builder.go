// Package builder builds a strategy file in its language's kit and runs it, both in the jail.
package builder

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/aicodebattle/acb/bots"
	"github.com/aicodebattle/acb/internal/untrusted/jail"
)

// MaxSource is the size of the largest strategy file, whatever the evolver's own limit.
const MaxSource = 1 << 20

// The limits of a compiler, and of a bot. A bot's allowances are renewed by each turn.
var (
	buildLimits = jail.Limits{Memory: 512 << 20, Disk: 64 << 20, Tasks: 128, CPU: time.Minute, Output: 64 << 20}
	botLimits   = jail.Limits{Memory: 512 << 20, Disk: 16 << 20, Tasks: 64, CPU: 10 * time.Second, Output: 1 << 20}
)

// Builder builds programs. It is safe for concurrent use.
type Builder struct {
	jail *jail.Jail
	// kits are shared by all of a user's data folders.
	kits, programs *shelf
	recipes        map[string]*recipe
	missing        map[string]string
}

// Open finds the toolchains, and keeps builds under workDir. It refuses if there is no working jail.
func Open(ctx context.Context, workDir string) (*Builder, error) {
	j, err := jail.Open(ctx)
	if err != nil {
		return nil, err
	}
	f := &Builder{jail: j, recipes: map[string]*recipe{}, missing: map[string]string{}}
	f.programs, err = openShelf(filepath.Join(workDir, "programs"))
	if err != nil {
		return nil, err
	}
	cache, err := os.UserCacheDir()
	if err == nil {
		f.kits, err = openShelf(filepath.Join(cache, "acb", "kits"))
	}
	if err != nil {
		f.kits, err = openShelf(filepath.Join(workDir, "kits"))
		if err != nil {
			return nil, err
		}
	}
	kits := bots.Kits()
	recipes, faults := make([]*recipe, len(kits)), make([]error, len(kits))
	var finding sync.WaitGroup
	for i, kit := range kits {
		finding.Go(func() { recipes[i], faults[i] = f.findRecipe(ctx, kit) })
	}
	finding.Wait()
	for i, kit := range kits {
		if faults[i] != nil {
			f.missing[kit.Language] = faults[i].Error()
		} else {
			f.recipes[kit.Language] = recipes[i]
		}
	}
	return f, ctx.Err()
}

// Languages lists those whose toolchain works in the jail, in the order of bots.Kits.
func (f *Builder) Languages() []string {
	var languages []string
	for _, kit := range bots.Kits() {
		if f.recipes[kit.Language] != nil {
			languages = append(languages, kit.Language)
		}
	}
	return languages
}

// Missing has the other languages, each with why and the mend. It may name this machine's paths.
func (f *Builder) Missing() map[string]string { return maps.Clone(f.missing) }

// CompileError is a fault of the source.
type CompileError struct {
	// Output is the compiler's, cut short, and fit to publish.
	Output string
}

func (e *CompileError) Error() string { return e.Output }

// Build compiles a strategy file, or finds it built. A fault of the source is a *CompileError.
func (f *Builder) Build(ctx context.Context, language, source string) (*Program, error) {
	r := f.recipes[language]
	switch why, known := f.missing[language]; {
	case known:
		return nil, fmt.Errorf("%s cannot be built on this machine: %s", language, why)
	case r == nil:
		return nil, fmt.Errorf("there is no kit for %q", language)
	case len(source) > MaxSource:
		return nil, &CompileError{fmt.Sprintf("the file has %d bytes, and the limit is %d", len(source), MaxSource)}
	}
	p := &Program{builder: f, recipe: r, source: source}
	_, release, err := p.hold(ctx, r)
	if err != nil {
		return nil, err
	}
	release()
	return p, nil
}

// Program is a strategy file that compiles. If its build is lost, it is built again.
type Program struct {
	builder *Builder
	recipe  *recipe
	source  string
}

// Wasm builds the program as a module. It is nil if this language, this machine or this source cannot.
func (p *Program) Wasm(ctx context.Context) ([]byte, error) {
	if p.recipe.wasm == nil {
		return nil, nil
	}
	folders, release, err := p.hold(ctx, p.recipe.wasm)
	if _, refused := errors.AsType[*CompileError](err); refused {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer release()
	return os.ReadFile(filepath.Join(folders.program, builtFolder, "bot.wasm"))
}

// Discard frees the program's disk, once no bot is running from it.
func (p *Program) Discard() {
	for r := p.recipe; r != nil; r = r.wasm {
		p.builder.programs.discard(r.programName(p.source))
	}
}
