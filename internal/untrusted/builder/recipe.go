package builder

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"embed"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/aicodebattle/acb/bots"
)

// glue has entry points that use only standard input and output. They build much faster than a kit's own entry points.
//
//go:embed glue
var glue embed.FS

// recipe is how one toolchain builds and runs a kit.
type recipe struct {
	kit bots.Kit
	// paths are the toolchain's files. private are the folders whose names must not appear in published text.
	paths, private []string
	env            []string
	// version is a command that prints the toolchain's version. oldest is the lowest major and minor version that works.
	version []string
	oldest  [2]int

	// glue maps a path in the kit to the file in the glue folder that is copied there.
	glue map[string]string
	// addFiles adds files to the kit from outside the jail.
	addFiles func(ctx context.Context, dir string) error
	// prepare and compile are shell scripts that run in the kit's folder. What prepare leaves in $OUT is added to the kit.
	// What compile leaves there is the program.
	prepare, compile string
	run              []string
	// advice maps a phrase in the compiler's output to a hint, which is added when the phrase appears.
	advice map[string]string
	// wasm is the recipe that builds bot.wasm. It is nil if the toolchain cannot.
	wasm *recipe

	files map[string][]byte
	// name is the kit's name in the cache. It contains a hash of all inputs to a build.
	name string
}

// toolchains has, for each language, how to find it and what to do if that fails.
var toolchains = map[string]struct {
	find func(context.Context) (*recipe, error)
	fix  string
}{
	"python":     {findPython, "install Python 3.9 or later, as python3"},
	"go":         {findGo, "install Go 1.26 or later"},
	"rust":       {findRust, "install Rust 1.63 or later, and a C compiler for it to link with"},
	"php":        {findPHP, "install PHP 8.1 or later (on Debian or Ubuntu: apt install php-cli)"},
	"typescript": {findTypeScript, "install Node 20 or later and run `npm install --global typescript`, or set ACB_TSC to a node_modules/.bin/tsc"},
	"java":       {findJava, "install a JDK, 17 or later (on Debian or Ubuntu: apt install default-jdk-headless)"},
}

func (b *Builder) findRecipe(ctx context.Context, kit bots.Kit) (*recipe, error) {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Minute)
	defer cancel()
	toolchain := toolchains[kit.Language]
	r, err := toolchain.find(ctx)
	if err == nil {
		err = b.complete(ctx, r, kit)
	}
	if err != nil {
		return nil, fmt.Errorf("%w; %s", err, toolchain.fix)
	}
	if r.wasm != nil {
		if err := b.complete(ctx, r.wasm, kit); err != nil {
			r.wasm = nil // Its programs can still run as processes.
		}
	}
	return r, nil
}

var versionNumber = regexp.MustCompile(`(\d+)(?:\.(\d+))?`)

// complete checks that the toolchain works in the jail and is new enough. It then adds the kit's files and name to the recipe.
func (b *Builder) complete(ctx context.Context, r *recipe, kit bots.Kit) (err error) {
	log := &logBuffer{}
	trial := r.command(folders{}, buildLimits, r.version...)
	trial.Stdout, trial.Stderr = log, log
	err = b.jail.Run(ctx, trial)
	version := strings.TrimSpace(log.String())
	found := versionNumber.FindStringSubmatch(version)
	if err != nil || found == nil {
		return fmt.Errorf("%s does not work in the jail, where all users must be able to read it: %s", r.version[0], excerpt(cmp.Or(version, fmt.Sprint(err)), 300))
	}
	major, _ := strconv.Atoi(found[1])
	minor, _ := strconv.Atoi(found[2])
	if slices.Compare([]int{major, minor}, r.oldest[:]) < 0 {
		return fmt.Errorf("%s is too old, at version %s", r.version[0], found[0])
	}
	r.kit = kit
	r.files, err = kit.Files(bots.Starter)
	if err != nil {
		return err
	}
	for name, source := range r.glue {
		data, err := glue.ReadFile("glue/" + source)
		if err != nil {
			return err
		}
		// A kit that is written to a folder has a Go module path of its own.
		r.files[name] = bytes.ReplaceAll(data, []byte("github.com/aicodebattle/acb/bots/go"), []byte("example.com/bot"))
	}
	parts := slices.Concat([]string{runtime.GOARCH, version, r.prepare, r.compile}, r.env, r.paths)
	for _, name := range slices.Sorted(maps.Keys(r.files)) {
		parts = append(parts, name, string(r.files[name]))
	}
	r.name = kit.Language + "-" + digest(parts...)
	return nil
}

func (r *recipe) programName(source string) string {
	return r.kit.Language + "-" + digest(r.name, source)
}

func digest(parts ...string) string {
	hash := sha256.New()
	for _, part := range parts {
		fmt.Fprintf(hash, "%d:%s", len(part), part)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:16])
}

// query runs a toolchain outside the jail, and returns the lines that it prints. This finds where a toolchain is
// installed even when the program on PATH is only a version manager's shim. The command must not download anything.
func query(ctx context.Context, env []string, program string, args ...string) ([]string, error) {
	if _, err := exec.LookPath(program); err != nil {
		return nil, fmt.Errorf("%s is not on PATH", program)
	}
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Env = slices.Concat(os.Environ(), []string{"RUSTUP_AUTO_INSTALL=0"}, env)
	cmd.Dir = "/"
	var log bytes.Buffer
	cmd.Stderr = &log
	output, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s failed: %w: %s", program, err, excerpt(strings.TrimSpace(log.String()), 300))
	}
	if len(output) == 0 {
		output = log.Bytes()
	}
	return strings.Split(strings.TrimSuffix(string(output), "\n"), "\n"), nil
}

// queryPath is query for a command that prints a path. It resolves symbolic links in the path.
func queryPath(ctx context.Context, program string, args ...string) (string, error) {
	lines, err := query(ctx, nil, program, args...)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(lines[len(lines)-1])
}

// prefixOf is the folder that a program in bin/ was installed to.
func prefixOf(program string) string { return filepath.Dir(filepath.Dir(program)) }
