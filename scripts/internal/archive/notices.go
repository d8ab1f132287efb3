package main

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var licenceName = regexp.MustCompile(`^(?i)(.*-)?(licen[cs]e|copying|notice|patents)s?(-[\w-]*)?(\.(md|txt))?$`)

// notices joins the licences of Go, of each module in one platform's binary, and of what the site and the sandbox bundle.
func notices(goVersion, goos, goarch string) ([]byte, error) {
	text := bytes.NewBufferString("acb includes the work of others, unchanged, under the licences below. The source of a Go module is at its path.\n" +
		"mediabunny and Pyodide are under the Mozilla Public License 2.0; their entries say where to get their source.\n")
	parts, err := moduleLicences(goos, goarch)
	if err != nil {
		return nil, err
	}
	goroot, err := output(exec.Command("go", "env", "GOROOT"))
	if err != nil {
		return nil, err
	}
	// Some packagers move Go's own LICENSE away. This one has the same text.
	parts["Go's standard library, "+goVersion] = []string{filepath.Join(strings.TrimSpace(string(goroot)), "src/vendor/golang.org/x/net/LICENSE")}
	parts["The site"], parts["The sandbox"] = []string{"site/dist/licences.txt"}, []string{"site/sandbox/dist/licences.txt"}
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		if len(parts[name]) == 0 {
			return nil, fmt.Errorf("%s has no licence file, so it cannot be released", name)
		}
		fmt.Fprintf(text, "\n%s\n%s\n%[1]s\n", strings.Repeat("=", 80), name)
		for _, path := range slices.Compact(slices.Sorted(slices.Values(parts[name]))) {
			licence, err := os.ReadFile(path)
			if err != nil {
				return nil, err
			}
			fmt.Fprintf(text, "\n%s\n", bytes.Trim(licence, "\r\n"))
		}
	}
	return text.Bytes(), nil
}

// moduleLicences lists files by module. A module may contain code from elsewhere, with its own licence file, at any depth.
func moduleLicences(goos, goarch string) (map[string][]string, error) {
	list := exec.Command("go", "list", "-deps", "-tags", "sandbox", "-f",
		"{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}\t{{$.Dir}}{{end}}{{end}}", "./cmd/acb")
	list.Env = append(os.Environ(), "GOOS="+goos, "GOARCH="+goarch)
	packages, err := output(list)
	if err != nil {
		return nil, err
	}
	licences := map[string][]string{}
	for line := range strings.Lines(string(packages)) {
		fields := strings.Split(strings.TrimSpace(line), "\t")
		module, root, found := fields[0], fields[1], licences[fields[0]]
		for folder := fields[2]; len(folder) >= len(root); folder = filepath.Dir(folder) {
			entries, err := os.ReadDir(folder)
			if err != nil {
				return nil, err
			}
			for _, entry := range entries {
				if !entry.IsDir() && licenceName.MatchString(entry.Name()) {
					found = append(found, filepath.Join(folder, entry.Name()))
				}
			}
		}
		licences[module] = found
	}
	return licences, nil
}
