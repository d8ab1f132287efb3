// Command history invents an evolver's past from a fixed seed, and writes it as published files
// for the site's tests. It writes the ladder's directory too, with the bots that it released.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"

	"github.com/aicodebattle/acb/layers/published"
)

const loggedAttempts = 200

func main() {
	generations := flag.Int("generations", 60, "how many to invent")
	detailed := flag.Int("detailed", 60, "of how many of the latest to write the attempts and sources")
	model := flag.String("model", "mutate", "who writes the candidates")
	text := flag.String("text", "", "added to everything that a model or a visitor wrote")
	flag.Parse()
	past := newPast(*model, *text)
	for range *generations {
		past.advance()
	}
	for key, file := range past.files(*generations - *detailed) {
		if err := write(filepath.Join(flag.Arg(0), key), file); err != nil {
			fmt.Fprintln(os.Stderr, "history:", err)
			os.Exit(1)
		}
	}
}

// files leaves out the attempts from before a generation, and the sources of programs that were gone by then.
func (p *past) files(since int) map[string]any {
	lineage, log := published.Lineage{UpdatedAt: p.now()}, published.Log{UpdatedAt: p.now(), Attempts: []published.Outcome{}}
	files := map[string]any{
		published.LineageKey: &lineage, published.LogKey: &log, published.MetaKey: p.meta(),
		published.DirectoryKey(published.DefaultGame): p.directory(),
	}
	for _, program := range p.programs {
		lineage.Programs = append(lineage.Programs, *program)
		if program.DroppedIn == 0 || program.DroppedIn >= since {
			files[published.SourceKey(program.ProgramID)] = published.Source{ProgramID: program.ProgramID, File: "strategy", Source: p.source(program)}
		}
	}
	for i := len(p.generations) - 1; i >= max(since, 0); i-- {
		generation := p.generations[i]
		files[published.GenerationKey(generation.Generation)] = generation
		for n := len(generation.Attempts) - 1; n >= 0 && len(log.Attempts) < loggedAttempts; n-- {
			log.Attempts = append(log.Attempts, generation.Attempts[n].Outcome)
		}
	}
	return files
}

func write(path string, file any) error {
	data, err := json.Marshal(file)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o600)
}
