package vectors

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/aicodebattle/acb/bots/internal/practice"
	"github.com/aicodebattle/acb/engine"
)

// Record plays games with a Go strategy, and returns its vectors.
func Record(name string) ([]Step, error) {
	mirror := practice.OnMap(23, 1, name, name) // Two cores each, and one bot holds both seats.
	mirror.Options.MaxTurns = 130
	won, lost := practice.OnMap(5, 2, name, "rusher"), practice.OnMap(29, 3, "hunter", name)
	won.Options.MaxTurns, lost.Options.MaxTurns = 330, 330
	unusual := practice.Match{Names: []string{practice.Plain, name, practice.Plain}, Options: engine.Options{
		Seed: 4, MaxTurns: 100, Settings: map[string]string{
			"rows": "39", "cols": "75", "vision_radius2": "90", "attack_radius2": "10", "spawn_cost": "1", "energy_interval": "4",
		},
	}}
	var runs [][]Step
	for _, match := range []practice.Match{mirror, won, lost, unusual} {
		run, err := Requests(match, name)
		if err != nil {
			return nil, err
		}
		runs = append(runs, run)
	}
	// The first game is then sent again, with repeated turns, missing turns, and a jump back to earlier turns.
	first := runs[0]
	half := len(first) / 2
	steps := slices.Concat(slices.Concat(runs...), first[:12], first[10:14], first[half:half+12], first[half-8:half])
	err := Answer(name, steps)
	return steps, err
}

// Requests plays a match, and returns the requests that were sent to the seats of that name.
func Requests(match practice.Match, name string) (steps []Step, err error) {
	match.Watch = func(seat engine.Seat, _ int, request, _ []byte) {
		if match.Names[seat] == name {
			steps = append(steps, Step{BotID: fmt.Sprintf("b_%08x", int(seat)+1), Request: slices.Clone(request)})
		}
	}
	_, err = match.Play()
	return steps, err
}

// Answer fills in the moves of a new Go bot.
func Answer(name string, steps []Step) error {
	bot, err := practice.NewBot(name)
	if err != nil {
		return err
	}
	for i, step := range steps {
		reply, err := bot.Turn(nil, step.BotID, step.Request)
		if err != nil {
			return err
		}
		if err := json.Unmarshal(reply, &steps[i]); err != nil {
			return err
		}
	}
	return nil
}
