// Command kits writes a kit's files to standard output as one JSON object. The sandbox offers them as a download.
package main

import (
	"encoding/json"
	"log"
	"os"
	"slices"

	"github.com/aicodebattle/acb/bots"
)

func main() {
	kits := bots.Kits()
	i := slices.IndexFunc(kits, func(kit bots.Kit) bool { return slices.Equal(os.Args[1:], []string{kit.Language}) })
	if i < 0 {
		log.Fatal("usage: kits LANGUAGE")
	}
	files, err := kits[i].Files(bots.Starter)
	if err != nil {
		log.Fatal(err)
	}
	texts := map[string]string{}
	for path, content := range files {
		texts[path] = string(content)
	}
	if err := json.NewEncoder(os.Stdout).Encode(texts); err != nil {
		log.Fatal(err)
	}
}
