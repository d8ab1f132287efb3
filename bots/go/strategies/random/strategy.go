// Package strategy is the house bot random, which is the weakest bot on the ladder.
package strategy

import "github.com/aicodebattle/acb/bots/go/kit"

const restWeight = 1 // The chance of staying, relative to a step in one given direction.

// Play makes each unit stay one time in five, and otherwise step in a random direction.
func Play(g *kit.Game) {
	for _, u := range g.Units {
		u.Move = kit.Direction(min(g.Random.Below(4+restWeight), int(kit.Stay)))
	}
}
