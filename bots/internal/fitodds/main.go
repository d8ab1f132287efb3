// Command fitodds fits the grid game's model of win probability on self-play, and scores it against random play-outs,
// on maps and bots that it was not fitted on (docs/figures.md). A play-out finishes a match with random
// moves. A signal is one input of the model, and a seat's share is its part of first place.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"

	"github.com/aicodebattle/acb/layers/winprob"
)

func main() {
	fitOn := flag.Int("fit", 0, "fit a new model on this many games, and write it to -out")
	out := flag.String("out", "layers/winprob/models/grid.json", "where the model goes")
	scoreOn := flag.Int("score", 300, "score the model on this many held-out games")
	baselineOn := flag.Int("playouts", 100, "score 100 random play-outs on this many of the held-out games")
	flag.Parse()

	model, _ := winprob.Fitted("grid")
	if *fitOn > 0 {
		model = fit(playAll(*fitOn, trainingMatch, 0))
		data, err := json.Marshal(model)
		if err == nil {
			err = os.WriteFile(*out, append(data, '\n'), 0o644)
		}
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("Wrote", *out)
	}
	report(os.Stdout, model, playAll(*scoreOn, heldOutMatch, *baselineOn))
}
