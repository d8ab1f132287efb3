// Package builder compiles untrusted strategy files and runs them as bots, both inside the jail.
//
// A kit is the library and entry point of one language, and a strategy file is the one file in it that an author writes.
// A recipe describes how one language's toolchain builds and runs its kit. A Builder finds the toolchains on this machine.
// A Program is a strategy file that compiles, and a Session is a bot that runs it in a jailed process.
// Compiled kits and programs are cached on disk, and are built again if they are lost.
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

// MaxSource is the size of the largest strategy file, in bytes. A caller may set a lower limit of its own.
const MaxSource = 1 << 20

// The limits for a compiler and for a bot. Each turn renews a bot's CPU and output allowances.
var (
	buildLimits = jail.Limits{Memory: 512 << 20, Disk: 64 << 20, Tasks: 128, CPU: time.Minute, Output: 64 << 20}
	botLimits   = jail.Limits{Memory: 512 << 20, Disk: 16 << 20, Tasks: 64, CPU: 10 * time.Second, Output: 1 << 20}
)

// Builder builds programs. It is safe for concurrent use.
type Builder struct {
	jail *jail.Jail
	// The cache of kits is shared by all data folders of one operating system user.
	kits, programs *folderCache
	recipes        map[string]*recipe
	missing        map[string]string
}

// Open finds the toolchains, and keeps builds under workDir. It returns an error if there is no working jail.
func Open(ctx context.Context, workDir string) (*Builder, error) {
	j, err := jail.Open(ctx)
	if err != nil {
		return nil, err
	}
	b := &Builder{jail: j, recipes: map[string]*recipe{}, missing: map[string]string{}}
	b.programs, err = openFolderCache(filepath.Join(workDir, "programs"))
	if err != nil {
		return nil, err
	}
	cache, err := os.UserCacheDir()
	if err == nil {
		b.kits, err = openFolderCache(filepath.Join(cache, "acb", "kits"))
	}
	if err != nil {
		b.kits, err = openFolderCache(filepath.Join(workDir, "kits"))
		if err != nil {
			return nil, err
		}
	}
	kits := bots.Kits()
	recipes, errs := make([]*recipe, len(kits)), make([]error, len(kits))
	var finding sync.WaitGroup
	for i, kit := range kits {
		finding.Go(func() { recipes[i], errs[i] = b.findRecipe(ctx, kit) })
	}
	finding.Wait()
	for i, kit := range kits {
		if errs[i] != nil {
			b.missing[kit.Language] = errs[i].Error()
		} else {
			b.recipes[kit.Language] = recipes[i]
		}
	}
	return b, ctx.Err()
}

// Languages lists the languages whose toolchain works in the jail, in the order of bots.Kits.
func (b *Builder) Languages() []string {
	var languages []string
	for _, kit := range bots.Kits() {
		if b.recipes[kit.Language] != nil {
			languages = append(languages, kit.Language)
		}
	}
	return languages
}

// Missing maps each of the other languages to what is wrong and how to fix it. The text may contain this machine's paths.
func (b *Builder) Missing() map[string]string { return maps.Clone(b.missing) }

// CompileError means that the source is wrong, not the machine or the toolchain.
type CompileError struct {
	// Output is the compiler's output, shortened and safe to publish.
	Output string
}

func (e *CompileError) Error() string { return e.Output }

// Build compiles a strategy file, unless its build is cached. It returns a *CompileError if the source is wrong.
func (b *Builder) Build(ctx context.Context, language, source string) (*Program, error) {
	r := b.recipes[language]
	switch why, known := b.missing[language]; {
	case known:
		return nil, fmt.Errorf("%s cannot be built on this machine: %s", language, why)
	case r == nil:
		return nil, fmt.Errorf("there is no kit for %q", language)
	case len(source) > MaxSource:
		return nil, &CompileError{fmt.Sprintf("the file has %d bytes, and the limit is %d", len(source), MaxSource)}
	}
	p := &Program{builder: b, recipe: r, source: source}
	_, release, err := p.acquire(ctx, r)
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

// Wasm builds the program as a WebAssembly module. It returns nil if the language, the machine or the source does not allow that.
func (p *Program) Wasm(ctx context.Context) ([]byte, error) {
	if p.recipe.wasm == nil {
		return nil, nil
	}
	folders, release, err := p.acquire(ctx, p.recipe.wasm)
	if _, refused := errors.AsType[*CompileError](err); refused {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer release()
	return os.ReadFile(filepath.Join(folders.program, builtFolder, "bot.wasm"))
}

// Discard deletes the program's files, as soon as no bot is running from them.
func (p *Program) Discard() {
	for r := p.recipe; r != nil; r = r.wasm {
		p.builder.programs.discard(r.programName(p.source))
	}
}
