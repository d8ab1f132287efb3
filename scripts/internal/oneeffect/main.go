// Command oneeffect is a linter for the rule "one effect per statement". It reports each if or switch whose
// initialiser does work that its condition does not test, as a reader can miss that work. No linter in
// golangci-lint has this rule. Its arguments are Go files.
package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os"
)

func main() {
	files := token.NewFileSet()
	failed := false
	for _, path := range os.Args[1:] {
		file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
		if err != nil {
			fmt.Println(err)
			failed = true
			continue
		}
		for _, initialiser := range hiddenEffects(file) {
			fmt.Printf("%s: the condition does not test this: make it a statement of its own\n", files.Position(initialiser.Pos()))
			failed = true
		}
	}
	if failed {
		os.Exit(1)
	}
}

// hiddenEffects returns the initialisers that break the rule.
func hiddenEffects(file *ast.File) (found []ast.Stmt) {
	ast.Inspect(file, func(node ast.Node) bool {
		initialiser, conditions := header(node)
		if initialiser != nil && !isTested(initialiser, conditions) {
			found = append(found, initialiser)
		}
		return true
	})
	return found
}

// header returns the initialiser and the conditions of an if or a switch.
func header(node ast.Node) (initialiser ast.Stmt, conditions []ast.Expr) {
	switch statement := node.(type) {
	case *ast.IfStmt:
		return statement.Init, []ast.Expr{statement.Cond}
	case *ast.SwitchStmt:
		if statement.Tag != nil {
			conditions = append(conditions, statement.Tag)
		}
		for _, clause := range statement.Body.List {
			conditions = append(conditions, clause.(*ast.CaseClause).List...)
		}
		return statement.Init, conditions
	}
	return nil, nil
}

// isTested accepts a declaration if a condition reads one of its variables, which all end with the statement.
// It accepts an assignment only if the conditions read all that it assigns, as those values outlive the statement.
func isTested(initialiser ast.Stmt, conditions []ast.Expr) bool {
	assignment, ok := initialiser.(*ast.AssignStmt)
	if !ok {
		return false
	}
	tested, untested := 0, 0
	for _, target := range assignment.Lhs {
		name := types.ExprString(target)
		switch {
		case name == "_":
		case reads(conditions, name):
			tested++
		default:
			untested++
		}
	}
	return tested > 0 && (untested == 0 || assignment.Tok == token.DEFINE)
}

func reads(conditions []ast.Expr, name string) bool {
	found := false
	for _, condition := range conditions {
		ast.Inspect(condition, func(node ast.Node) bool {
			if expression, ok := node.(ast.Expr); ok && types.ExprString(expression) == name {
				found = true
			}
			return !found
		})
	}
	return found
}
