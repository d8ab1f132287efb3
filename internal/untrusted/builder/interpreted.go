package builder

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// heapMB is below the jail's memory limit. This leaves memory for the runtime itself, and makes it collect garbage before the jail ends it.
const heapMB = "384"

func findPython(ctx context.Context) (*recipe, error) {
	python, err := queryPath(ctx, "python3", "-I", "-S", "-c", "import sys; print(getattr(sys, '_base_executable', sys.executable))")
	if err != nil {
		return nil, err
	}
	prefix := prefixOf(python)
	return &recipe{
		paths: []string{python, prefix + "/lib", prefix + "/lib64"}, private: []string{prefix},
		env:     []string{"PYTHON=" + python, "PYTHONHASHSEED=0"},
		version: []string{python, "-S", "-c", "import json, sys; print(sys.version)"}, oldest: [2]int{3, 9},
		prepare: `cp -R kit server "$OUT"
			"$PYTHON" -S -m compileall -q --invalidation-mode unchecked-hash -s "$OUT" -p /kit "$OUT"`,
		compile: `"$PYTHON" -S -c 'import sys; sys.tracebacklimit = 0; compile(open("strategy.py", "rb").read(), "strategy.py", "exec")'`,
		run:     []string{python, "-S", "-B", "bot.py", "--stdio"},
	}, nil
}

func findPHP(ctx context.Context) (*recipe, error) {
	php, err := queryPath(ctx, "php", "-n", "-r", "echo PHP_BINARY;")
	if err != nil {
		return nil, err
	}
	return &recipe{
		paths: []string{php, "/usr/share/zoneinfo"}, private: []string{prefixOf(php)}, env: []string{"PHP=" + php},
		version: []string{php, "-n", "-r", "echo PHP_VERSION;"}, oldest: [2]int{8, 1},
		compile: `"$PHP" -n -l strategy.php || exit 1`,
		run:     []string{php, "-n", "-d", "display_errors=stderr", "bot.php", "--stdio"},
	}, nil
}

func findTypeScript(ctx context.Context) (*recipe, error) {
	node, err := queryPath(ctx, "node", "--print", "process.execPath")
	if err != nil {
		return nil, err
	}
	folder, tsc, err := findTSC(node)
	if err != nil {
		return nil, err
	}
	compiler := strings.Repeat(`"$NODE" `, len(tsc)-1) + `"$TSC" --pretty false `
	return &recipe{
		// Debian keeps parts of Node in /usr/share.
		paths: []string{node, "/usr/share/nodejs", folder}, private: []string{folder, prefixOf(node)},
		env:     []string{"NODE=" + node, "TSC=" + tsc[len(tsc)-1]},
		version: append(tsc, "--version"), oldest: [2]int{5, 0},
		glue:    map[string]string{"tsconfig.json": "tsconfig.json", "src/stdio.ts": "stdio.ts"},
		prepare: compiler + `--noEmit`, // An error that this compiler finds in the kit must not be reported as an error in a strategy.
		compile: compiler + `--outDir "$OUT" || exit 1`,
		advice:  map[string]string{"@types/node": "A strategy can import only ./kit, and has no Node API but console."},
		run:     []string{node, "--max-old-space-size=" + heapMB, "--v8-pool-size=1", programFolder + "/stdio.js"},
	}, nil
}

// findTSC returns the compiler's folder and its command. From version 7, the compiler is a native program in a separate package.
func findTSC(node string) (folder string, command []string, err error) {
	named := cmp.Or(os.Getenv("ACB_TSC"), "tsc")
	script, err := exec.LookPath(named)
	if err == nil {
		script, err = filepath.Abs(script)
	}
	if err == nil {
		script, err = filepath.EvalSymlinks(script)
	}
	if err != nil {
		return "", nil, fmt.Errorf("%s was not found", named)
	}
	root := prefixOf(script)
	native := "@typescript/typescript-linux-" + strings.Replace(runtime.GOARCH, "amd64", "x64", 1) + "/lib"
	for _, modules := range []string{root + "/node_modules", filepath.Dir(root)} {
		if folder, err := filepath.EvalSymlinks(filepath.Join(modules, native)); err == nil {
			return folder, []string{folder + "/tsc"}, nil
		}
	}
	if _, err := os.Stat(root + "/lib/tsc.js"); err != nil {
		return "", nil, fmt.Errorf("%s is not the tsc of npm's typescript package", script)
	}
	return root, []string{node, root + "/lib/tsc.js"}, nil
}

func findJava(ctx context.Context) (*recipe, error) {
	settings, err := query(ctx, nil, "java", "-XshowSettings:properties", "-version")
	if err != nil {
		return nil, err
	}
	home := ""
	for _, line := range settings {
		if value, found := strings.CutPrefix(strings.TrimSpace(line), "java.home = "); found {
			home = value
		}
	}
	if _, err := os.Stat(home + "/bin/javac"); err != nil || home == "" {
		return nil, errors.New("the java on PATH has no javac")
	}
	// Distributions move a JDK's settings to /etc, and leave links.
	settingsFolders, _ := filepath.Glob("/etc/java*")
	flags := []string{"-Xmx" + heapMB + "m", "-Xms32m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"}
	javac := `"$JDK/bin/javac" -J` + strings.Join(flags, " -J") + ` -encoding UTF-8 -proc:none `
	java := append([]string{home + "/bin/java"}, flags...)
	return &recipe{
		paths: append([]string{home + "/bin", home + "/lib", home + "/conf"}, settingsFolders...), private: []string{home}, env: []string{"JDK=" + home},
		version: slices.Concat(java, []string{"--version"}), oldest: [2]int{17, 0},
		prepare: javac + `-d "$OUT/classes" src/kit/*.java src/server/*.java`,
		compile: javac + `-d "$OUT" -cp classes src/bot/Strategy.java src/bot/Main.java`,
		run:     slices.Concat(java, []string{"-cp", "classes:" + programFolder, "bot.Main", "--stdio"}),
	}, nil
}
