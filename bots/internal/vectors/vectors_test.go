package vectors

import (
	"flag"
	"testing"

	"github.com/aicodebattle/acb/bots/house"
	"github.com/aicodebattle/acb/bots/internal/practice"
)

var update = flag.Bool("update", false, "record the vectors again, after a change that is meant to alter moves")

func TestTheGoStrategiesMakeTheExpectedMoves(t *testing.T) {
	for _, name := range append(house.Names(), practice.Starter) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := "../../testdata/" + name + ".jsonl.gz"
			if *update {
				steps, err := Record(name)
				if err == nil {
					err = Save(path, steps)
				}
				if err != nil {
					t.Fatal(err)
				}
			}
			steps, err := Load(path)
			if err != nil || len(steps) == 0 {
				t.Fatalf("%d steps: %v", len(steps), err)
			}
			bot, _ := practice.NewBot(name)
			for i, step := range steps {
				reply, err := bot.Turn(nil, step.BotID, step.Request)
				if err == nil {
					err = step.Check(reply)
				}
				if err != nil {
					t.Fatalf("line %d: %v", i+1, err)
				}
			}
		})
	}
}
