//go:build wasip1

// Command housewasm is one WebAssembly module for all the house bots. Its only argument names the one that plays.
package main

import (
	"os"

	"github.com/aicodebattle/acb/bots/go/module"
	"github.com/aicodebattle/acb/bots/house"
)

func init() {
	bot, found := house.New(os.Args[0])
	if !found {
		panic("there is no house bot " + os.Args[0])
	}
	module.Serve(bot)
}

func main() {}
