// Package wasmbot runs a bot that is a WebAssembly module (docs/authors/webassembly.md), with limits on time and
// memory. A Module is the compiled bot, and a Seat is one running instance of it, which implements botcall.Bot.
// A module has no access to files, the network or the environment, so it is safe to run an untrusted one.
package wasmbot

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/imports/wasi_snapshot_preview1"
)

// The limits on a module's file size and memory, in bytes. The browser's sandbox has the same limits.
const (
	MaxFile   = 32 << 20
	MaxMemory = 256 << 20
)

const pageSize = 1 << 16

// required lists the functions that a module must export, with the number of i32 parameters and results of each.
var required = []struct {
	name, shape     string
	params, results int
}{
	{"alloc", "alloc(len: i32) → i32", 1, 1},
	{"init", "init(ptr: i32, len: i32)", 2, 0},
	{"compute_moves", "compute_moves(ptr: i32, len: i32) → i32", 2, 1},
	{"free_result", "free_result(ptr: i32)", 1, 0},
}

// Module is a compiled bot. Any number of seats can run it at the same time.
type Module struct {
	runtime  wazero.Runtime
	compiled wazero.CompiledModule
	// cache, unless nil, holds the compiled code in place of runtime.
	cache wazero.CompilationCache
}

// Compile compiles a WebAssembly file, and checks its imports and exports. Its errors are written for the bot's author.
func Compile(ctx context.Context, file []byte) (*Module, error) { return compile(ctx, file, nil) }

func compile(ctx context.Context, file []byte, cache wazero.CompilationCache) (*Module, error) {
	if len(file) > MaxFile {
		return nil, fmt.Errorf("the module is over the limit of %d MiB: build it for release", MaxFile>>20)
	}
	if !bytes.HasPrefix(file, []byte(magic)) {
		return nil, errors.New("this is not a WebAssembly module: give the .wasm file that the compiler wrote")
	}
	file, err := capTables(file)
	if err != nil {
		return nil, err
	}
	config := wazero.NewRuntimeConfig().WithMemoryLimitPages(MaxMemory / pageSize).WithCloseOnContextDone(true)
	m := &Module{runtime: wazero.NewRuntimeWithConfig(ctx, config.WithCompilationCache(cache)), cache: cache}
	if err := m.compile(ctx, file); err != nil {
		m.Close()
		return nil, err
	}
	return m, nil
}

// Close ends every seat, and frees the compiled code.
func (m *Module) Close() {
	_ = m.runtime.Close(context.Background())
	if m.cache != nil {
		_ = m.cache.Close(context.Background())
	}
}

func (m *Module) compile(ctx context.Context, file []byte) (err error) {
	if _, err = wasi_snapshot_preview1.Instantiate(ctx, m.runtime); err != nil {
		return err
	}
	m.compiled, err = m.runtime.CompileModule(ctx, file)
	if err != nil {
		return fmt.Errorf("the module does not load: %w", err)
	}
	return errors.Join(m.checkImports(), m.checkExports())
}

func (m *Module) checkImports() error {
	offered := m.runtime.Module(wasi_snapshot_preview1.ModuleName).ExportedFunctionDefinitions()
	for _, function := range m.compiled.ImportedFunctions() {
		if from, name, _ := function.Import(); from != wasi_snapshot_preview1.ModuleName || offered[name] == nil {
			return fmt.Errorf("the module imports %.80q, which is unknown: a bot may import only WASI preview 1", from+"."+name)
		}
	}
	if len(m.compiled.ImportedMemories()) > 0 {
		return errors.New("the module imports its memory: it must make its own, and export it")
	}
	return nil
}

func (m *Module) checkExports() error {
	if m.compiled.ExportedMemories()["memory"] == nil {
		return errors.New(`the module does not export "memory"`)
	}
	i32s := func(count int) []api.ValueType { return slices.Repeat([]api.ValueType{api.ValueTypeI32}, count) }
	for _, want := range required {
		function := m.compiled.ExportedFunctions()[want.name]
		if function == nil {
			return fmt.Errorf("the module does not export %q: it needs %s (docs/authors/webassembly.md)", want.name, want.shape)
		}
		if !slices.Equal(function.ParamTypes(), i32s(want.params)) || !slices.Equal(function.ResultTypes(), i32s(want.results)) {
			return fmt.Errorf("the export %q has the wrong type: it must be %s", want.name, want.shape)
		}
	}
	return nil
}
