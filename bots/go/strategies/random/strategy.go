// Package strategy is random, the floor of the ladder.
package strategy

import "github.com/aicodebattle/acb/bots/go/kit"

const restWeight = 1 // A unit stays this often for each time that it steps one given way.

// Play has each unit stay one time in five, and else step any way.
func Play(g *kit.Game) {
	for _, u := range g.Units {
		u.Move = kit.Direction(min(g.Random.Below(4+restWeight), int(kit.Stay)))
	}
}
