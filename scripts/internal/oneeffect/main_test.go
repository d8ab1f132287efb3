package main

import (
	"go/parser"
	"go/token"
	"testing"
)

func TestHiddenEffects(t *testing.T) {
	for statement, want := range map[string]int{
		"if err := f(); err != nil {}":               0,
		"if v, ok := m[k]; ok {}":                    0,
		"if _, err = f(); err != nil {}":             0,
		"if b.n += 1; b.n > 3 {}":                    0,
		"switch v := f(); { case v > 1: }":           0,
		"switch v := f(); v { case 1: }":             0,
		"if ready {}":                                0,
		"if v := f(); ready {}":                      1,
		"if b.secret = f(); ready {}":                1,
		"if b.secret, err = f(); err != nil {}":      1,
		"if f(); ready {}":                           1,
		"if n++; n > 3 {}":                           1,
		"if ready {} else if n = 1; done {}":         1,
		"switch log := f(); { case ready: log.Do()}": 1,
	} {
		t.Run(statement, func(t *testing.T) {
			file, err := parser.ParseFile(token.NewFileSet(), "", "package p; func _() {"+statement+"}", 0)
			if err != nil {
				t.Fatal(err)
			}
			if got := len(hiddenEffects(file)); got != want {
				t.Errorf("found %d, want %d", got, want)
			}
		})
	}
}
