package compat

import (
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/aicodebattle/acb/functions"
)

const module = "github.com/aicodebattle/acb/"

func TestNothingThatAReleaseOfferedIsGone(t *testing.T) {
	skipIfShort(t)
	eachRelease(t, func(t *testing.T, release string) {
		for _, line := range without(strings.Split(strings.TrimSpace(string(read(t, release, surfaceFile))), "\n"), surface(t)) {
			t.Errorf("gone or changed: %s", line)
		}
	})
}

// surface returns a line for each command, flag, route and exported name.
func surface(t *testing.T) []string {
	lines := slices.Concat(commands(t), exports(t))
	for _, f := range functions.Table() {
		for _, route := range f.Routes() {
			lines = append(lines, "route "+route)
		}
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

var flagInHelp = regexp.MustCompile(`(?m)^ {2}(?:(-\w), | {4})(--[\w-]+)`)

func commands(t *testing.T, path ...string) (lines []string) {
	name := strings.TrimSpace("acb " + strings.Join(path, " "))
	help := acb(t, append(path, "--help")...)
	for _, found := range flagInHelp.FindAllStringSubmatch(help, -1) {
		lines = append(lines, strings.TrimSpace(name+" "+found[1]), name+" "+found[2])
	}
	_, children, _ := strings.Cut(help, "Available Commands:\n")
	children, _, _ = strings.Cut(children, "\n\n")
	for child := range strings.Lines(children) {
		lines = append(lines, commands(t, slices.Concat(path, strings.Fields(child)[:1])...)...)
	}
	return lines
}

func exports(t *testing.T) (lines []string) {
	list := exec.CommandContext(t.Context(), "go", "list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}", module+"...")
	list.Env = append(os.Environ(), "CGO_ENABLED=0")
	list.Stderr = t.Output()
	listed, err := list.Output()
	must(t, err)
	compiled := map[string]string{}
	for line := range strings.Lines(string(listed)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		compiled[path] = file
	}
	packages := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) { return os.Open(compiled[path]) })
	for path, file := range compiled {
		if !strings.HasPrefix(path, module) || strings.Contains(path+"/", "/internal/") || strings.HasSuffix(path, "test") || file == "" {
			continue
		}
		pkg, err := packages.Import(path)
		must(t, err)
		for _, name := range pkg.Scope().Names() {
			if object := pkg.Scope().Lookup(name); object.Exported() && pkg.Name() != "main" {
				for _, line := range describe(object) {
					lines = append(lines, "go "+strings.TrimPrefix(path, module)+"."+name+line)
				}
			}
		}
	}
	return lines
}

// describe returns one line for each field and method, so that more can be added later. An interface is a single line,
// because a new method would break the code that implements it.
func describe(object types.Object) (lines []string) {
	if _, isType := object.(*types.TypeName); !isType {
		return []string{" " + formatType(object.Type())}
	}
	switch underlying := object.Type().Underlying().(type) {
	case *types.Struct:
		lines = []string{" struct"}
		for field := range underlying.Fields() {
			if field.Exported() {
				lines = append(lines, "."+field.Name()+" "+formatType(field.Type()))
			}
		}
	case *types.Interface:
		var methods []string
		for method := range underlying.Methods() {
			methods = append(methods, method.Name()+strings.TrimPrefix(formatType(method.Type()), "func"))
		}
		return []string{" interface{" + strings.Join(methods, "; ") + "}"}
	default:
		lines = []string{" " + formatType(underlying)}
	}
	for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
		if method.Obj().Exported() {
			lines = append(lines, "."+method.Obj().Name()+strings.TrimPrefix(formatType(method.Type()), "func"))
		}
	}
	return lines
}

// formatType leaves out the names of a function's parameters, because no caller depends on them.
func formatType(typ types.Type) string {
	signature, isFunc := typ.(*types.Signature)
	if !isFunc {
		return types.TypeString(typ, (*types.Package).Name)
	}
	list := func(tuple *types.Tuple, variadic bool) string {
		var parts []string
		for v := range tuple.Variables() {
			parts = append(parts, formatType(v.Type()))
		}
		if variadic {
			parts[len(parts)-1] = "..." + strings.TrimPrefix(parts[len(parts)-1], "[]")
		}
		return "(" + strings.Join(parts, ", ") + ")"
	}
	return "func" + list(signature.Params(), signature.Variadic()) + strings.TrimSuffix(" "+list(signature.Results(), false), " ()")
}
