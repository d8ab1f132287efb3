package main

import (
	"cmp"
	"encoding"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"time"
)

// renamed has the Go names that TypeScript already uses for something else.
var renamed = map[string]string{"Record": "Tally"}

// converter describes in TypeScript what encoding/json writes for the types of one Go package.
//
// It assumes that no slice, map or element of one is nil. Go's types cannot say so, but the code
// that publishes files writes [] and {} in place of null.
type converter struct {
	pkg string
	// comments are the doc comments, by "Type" and by "Type.Field".
	comments map[string]string
	// declarations are the results, by the name of the Go type.
	declarations map[string]string
	err          error
}

// declareTypes returns the declarations of the types of roots and of the types that they use, sorted by name.
// folder has the source of their package.
func declareTypes(folder string, roots ...any) (string, error) {
	comments, err := readComments(folder)
	if err != nil {
		return "", err
	}
	c := converter{pkg: reflect.TypeOf(roots[0]).PkgPath(), comments: comments, declarations: map[string]string{}}
	for _, root := range roots {
		c.declare(reflect.TypeOf(root))
	}
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(c.declarations)) {
		text.WriteString("\n" + c.declarations[name])
	}
	return text.String(), c.err
}

func (c *converter) declare(t reflect.Type) {
	if _, done := c.declarations[t.Name()]; done {
		return
	}
	c.declarations[t.Name()] = "" // This ends the recursion if the type refers to itself.
	var declaration string
	if t.Kind() == reflect.Struct {
		declaration = c.interfaceOf(t)
	} else {
		declaration = fmt.Sprintf("export type %s = %s;\n", nameOf(t), c.underlying(t))
	}
	c.declarations[t.Name()] = jsDoc(c.comments[t.Name()], "") + declaration
}

func nameOf(t reflect.Type) string { return cmp.Or(renamed[t.Name()], t.Name()) }

func (c *converter) interfaceOf(t reflect.Type) string {
	var embedded []string
	var properties strings.Builder
	for field := range t.Fields() {
		tag := field.Tag.Get("json")
		switch {
		case tag == "-":
		case field.Anonymous && tag == "":
			embedded = append(embedded, c.reference(field.Type))
		case field.IsExported():
			properties.WriteString(jsDoc(c.comments[t.Name()+"."+field.Name], "  ") + c.property(field))
		}
	}
	name := nameOf(t)
	if len(embedded) > 0 {
		name += " extends " + strings.Join(embedded, ", ")
	}
	return fmt.Sprintf("export interface %s {\n%s}\n", name, properties.String())
}

func (c *converter) property(field reflect.StructField) string {
	tag := strings.Split(field.Tag.Get("json"), ",")
	key, options := cmp.Or(tag[0], field.Name), tag[1:]
	value, kind := c.reference(field.Type), field.Type.Kind()
	// omitempty has no effect on a struct, or on an array that has elements.
	canBeEmpty := kind != reflect.Struct && kind != reflect.Array
	if slices.Contains(options, "string") {
		value = "string"
	}
	if slices.Contains(options, "omitzero") || slices.Contains(options, "omitempty") && canBeEmpty {
		key += "?"
	} else if kind == reflect.Pointer {
		value += " | null"
	}
	return fmt.Sprintf("  %s: %s;\n", key, value)
}

// reference returns the TypeScript for a use of t, and declares t if it belongs to the package.
func (c *converter) reference(t reflect.Type) string {
	switch {
	case t.Kind() == reflect.Pointer:
		return c.reference(t.Elem())
	case t == reflect.TypeFor[time.Time]():
		return "string"
	case reflect.PointerTo(t).Implements(reflect.TypeFor[json.Marshaler]()):
		// Its fields do not say what it writes, so the site must check the value itself.
		return "unknown"
	case reflect.PointerTo(t).Implements(reflect.TypeFor[encoding.TextMarshaler]()):
		return "string"
	case t.PkgPath() == c.pkg:
		c.declare(t)
		return nameOf(t)
	}
	return c.underlying(t)
}

func (c *converter) underlying(t reflect.Type) string {
	switch kind := t.Kind(); {
	case kind == reflect.Bool:
		return "boolean"
	case kind >= reflect.Int && kind <= reflect.Float64:
		return "number"
	case kind == reflect.String, kind == reflect.Slice && t.Elem().Kind() == reflect.Uint8:
		return "string"
	case kind == reflect.Slice:
		return c.reference(t.Elem()) + "[]"
	case kind == reflect.Array:
		return "[" + strings.Join(slices.Repeat([]string{c.reference(t.Elem())}, t.Len()), ", ") + "]"
	case kind == reflect.Map:
		return "Record<string, " + c.reference(t.Elem()) + ">"
	case kind == reflect.Interface:
		return "unknown"
	}
	c.err = fmt.Errorf("cannot describe %s in TypeScript: use a named type of %s, or extend site/internal/generate", t, c.pkg)
	return ""
}

func jsDoc(comment, indent string) string {
	lines := strings.Split(strings.ReplaceAll(strings.TrimSpace(comment), "*/", `*\/`), "\n")
	if lines[0] == "" {
		return ""
	}
	if len(lines) == 1 {
		return indent + "/** " + lines[0] + " */\n"
	}
	text := indent + "/**\n"
	for _, line := range lines {
		text += strings.TrimRight(indent+" * "+line, " ") + "\n"
	}
	return text + indent + " */\n"
}

// readComments returns the doc comment of each type in a folder, by "Type", and of each field, by "Type.Field".
func readComments(folder string) (map[string]string, error) {
	paths, err := filepath.Glob(filepath.Join(folder, "*.go"))
	if err != nil {
		return nil, err
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s has no Go files: run %q in the repository's root", folder, command)
	}
	comments := map[string]string{}
	for _, path := range paths {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ParseComments)
		if err != nil {
			return nil, err
		}
		for _, declaration := range file.Decls {
			if group, ok := declaration.(*ast.GenDecl); ok && group.Tok == token.TYPE {
				addComments(comments, group)
			}
		}
	}
	return comments, nil
}

func addComments(comments map[string]string, group *ast.GenDecl) {
	for _, spec := range group.Specs {
		spec := spec.(*ast.TypeSpec)
		comments[spec.Name.Name] = cmp.Or(spec.Doc.Text(), group.Doc.Text())
		structType, ok := spec.Type.(*ast.StructType)
		if !ok {
			continue
		}
		for _, field := range structType.Fields.List {
			if len(field.Names) > 0 {
				comments[spec.Name.Name+"."+field.Names[0].Name] = field.Doc.Text()
			}
		}
	}
}
