package builder

import (
	"archive/tar"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/aicodebattle/acb/internal/untrusted/jail"
)

// In the jail, the kit is at /kit with the candidate in its strategy file's place, and what was built of that is at /program.
const (
	kitFolder     = "/kit"
	programFolder = "/program"
)

// A program's folder on its shelf holds these.
const sourceFile, builtFolder = "source", "built"

// longestBuild ends a compiler that waits for ever. One that works is ended by its CPU limit.
const longestBuild = 15 * time.Minute

// buildTools are the shell, tar and the system's linker. No bot sees them.
var buildTools = jail.InPlace("/usr/bin", "/bin", "/usr/libexec", "/etc/alternatives")

// folders are on this machine. program is "" while the kit is being prepared.
type folders struct{ kit, program string }

// hold builds what is not on the shelves yet.
func (p *Program) hold(ctx context.Context, r *recipe) (folders, func(), error) {
	f := p.builder
	kit, releaseKit, err := f.kits.hold(ctx, r.name, func(dir string) error { return f.prepare(ctx, r, dir) })
	if err != nil {
		return folders{}, nil, err
	}
	program, releaseProgram, err := f.programs.hold(ctx, r.programName(p.source), func(dir string) error {
		built := filepath.Join(dir, builtFolder)
		if err := errors.Join(writeFile(dir, sourceFile, []byte(p.source)), os.Mkdir(built, 0o700), openToAll(dir)); err != nil {
			return err
		}
		return f.compile(ctx, r, r.compile, folders{kit, dir}, built)
	})
	if err != nil {
		releaseKit()
		return folders{}, nil, err
	}
	return folders{kit, program}, func() { releaseProgram(); releaseKit() }, nil
}

// prepare compiles all of a kit but its strategy, once. No candidate has a part in it, or can write to it.
func (f *Builder) prepare(ctx context.Context, r *recipe, dir string) error {
	var err error
	for name, data := range r.files {
		err = errors.Join(err, writeFile(dir, name, data))
	}
	if err == nil && r.supply != nil {
		err = r.supply(ctx, dir)
	}
	if err == nil {
		err = openToAll(dir)
	}
	if err == nil && r.prepare != "" {
		err = f.compile(ctx, r, r.prepare, folders{kit: dir}, dir)
	}
	if refusal, ok := errors.AsType[*CompileError](err); ok {
		return fmt.Errorf("the %s kit does not build with this machine's toolchain: %s", r.kit.Language, refusal.Output)
	}
	return err
}

// compile runs a script in the kit, and keeps what it leaves in $OUT. That comes out as an archive,
// so that no jail can write to this machine's disk.
func (f *Builder) compile(ctx context.Context, r *recipe, script string, from folders, to string) error {
	const notRunnable, notFound = 126, 127
	timed, cancel := context.WithTimeout(ctx, longestBuild)
	defer cancel()
	var archive bytes.Buffer
	log := &transcript{}
	command := r.command(from, buildLimits, "/bin/sh", "-ec", `mkdir "$OUT"; {`+"\n"+script+"\n"+`} >&2; tar -cf - -C "$OUT" .`)
	command.Mounts, command.Env = slices.Concat(buildTools, command.Mounts), append(command.Env, "OUT="+jail.Scratch+"/out")
	command.Stdout, command.Stderr = &archive, log
	err := f.jail.Run(timed, command)
	exit, exited := errors.AsType[*exec.ExitError](err)
	output := log.String()
	words := excerpt(f.tidy(r, output), maxCompilerOutput)
	switch limit := breach(err, output, buildLimits); {
	case err == nil:
		return unpack(&archive, to)
	case ctx.Err() != nil:
		return ctx.Err()
	case exited && (exit.ExitCode() == notRunnable || exit.ExitCode() == notFound):
	case limit != "" && (!exited || exit.ExitCode() != 1): // A plain refusal may quote any words of the source.
		return &CompileError{strings.TrimSpace("the compiler was stopped: " + limit + "\n" + words)}
	case timed.Err() != nil:
		return &CompileError{"the compiler was stopped: it had not finished after " + longestBuild.String()}
	case exited:
		for symptom, advice := range r.advice {
			if strings.Contains(output, symptom) {
				words += "\n" + advice
			}
		}
		return &CompileError{cmp.Or(words, "the compiler failed: "+err.Error())}
	}
	return fmt.Errorf("the %s compiler could not be run: %w: %s", r.kit.Language, err, excerpt(output, maxCompilerOutput))
}

func unpack(archive io.Reader, dir string) error {
	for files := tar.NewReader(archive); ; {
		header, err := files.Next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if header.Typeflag != tar.TypeReg || !filepath.IsLocal(header.Name) {
			continue
		}
		data, err := io.ReadAll(files)
		if err == nil {
			err = writeFile(dir, header.Name, data)
		}
		if err != nil {
			return err
		}
	}
}

func (r *recipe) command(from folders, limits jail.Limits, args ...string) jail.Command {
	c := jail.Command{Args: args, Limits: limits, Mounts: jail.InPlace(r.paths...)}
	// Runtimes would start threads and heaps for every core of a large machine.
	c.Env = append([]string{"PATH=/usr/bin:/bin", "HOME=" + jail.Scratch, "LANG=C.UTF-8", "GOMAXPROCS=2", "MALLOC_ARENA_MAX=2"}, r.env...)
	if from.kit != "" {
		c.Dir, c.Mounts = kitFolder, append(c.Mounts, jail.Mount{From: from.kit, To: kitFolder})
	}
	if from.program != "" {
		c.Mounts = append(c.Mounts,
			jail.Mount{From: filepath.Join(from.program, sourceFile), To: path.Join(kitFolder, r.kit.StrategyFile)},
			jail.Mount{From: filepath.Join(from.program, builtFolder), To: programFolder})
	}
	return c
}
