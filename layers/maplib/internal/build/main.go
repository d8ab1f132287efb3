// Command build updates the stored maps to match seeds.txt. The gzip comment of each file
// holds the line that generated it, so only a map whose line has changed is generated again.
package main

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/aicodebattle/acb/engine/grid/gridmap"
)

func main() {
	if err := build("."); err != nil {
		log.SetFlags(0)
		log.Fatal(err)
	}
}

func build(folder string) error {
	list, err := os.ReadFile(filepath.Join(folder, "seeds.txt"))
	if err != nil {
		return err
	}
	listed := map[string]bool{}
	for index, line := range strings.Split(string(list), "\n") {
		line, _, _ = strings.Cut(line, "#")
		fields := strings.Fields(line)
		if len(fields) == 0 {
			continue
		}
		path, recipe := filepath.Join(folder, "grid", fields[0]+".json.gz"), strings.Join(fields, " ")
		if listed[path] {
			return fmt.Errorf("seeds.txt:%d: %s is listed twice", index+1, fields[0])
		}
		listed[path] = true
		if storedRecipe(path) == recipe {
			continue
		}
		if err := store(path, recipe); err != nil {
			return fmt.Errorf("seeds.txt:%d: %w", index+1, err)
		}
		fmt.Println("made", fields[0])
	}
	stored, err := filepath.Glob(filepath.Join(folder, "grid", "*.json.gz"))
	for _, path := range stored {
		if !listed[path] {
			fmt.Println("removed", filepath.Base(path))
			err = cmp.Or(err, os.Remove(path))
		}
	}
	return err
}

func storedRecipe(path string) string {
	data, _ := os.ReadFile(path)
	reader, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return ""
	}
	return reader.Comment
}

func store(path, recipe string) error {
	var p gridmap.Params
	var number int
	if _, err := fmt.Sscanf(recipe+"\n", "p%d-%d %d %d %d %g %d %d\n",
		&p.Players, &number, &p.Seed, &p.Rows, &p.Cols, &p.WallDensity, &p.EnergyNodes, &p.CoresPerPlayer); err != nil {
		return fmt.Errorf("want an id such as p2-017, then seed, rows, cols, wall density, nodes and cores per player: %w", err)
	}
	m, err := gridmap.Generate(p)
	if err != nil {
		return err
	}
	m.ID, _, _ = strings.Cut(recipe, " ")
	var compressed bytes.Buffer
	compressor := gzip.NewWriter(&compressed)
	compressor.Comment = recipe
	if err := cmp.Or(json.NewEncoder(compressor).Encode(m), compressor.Close()); err != nil {
		return err
	}
	return os.WriteFile(path, compressed.Bytes(), 0o644)
}
