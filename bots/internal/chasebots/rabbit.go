package chasebots

import (
	"math"
	"slices"

	"github.com/aicodebattle/acb/engine/chase/maze"
)

// Rabbit stays still until a threat comes near, and then runs from it, even into a dead end.
type Rabbit struct{}

// Turn lists the moves that lead farther from the threats, best first. The game skips those that hit a wall.
func (Rabbit) Turn(dst []byte, _ string, request []byte) ([]byte, error) {
	const fleeDistance = 3
	s, err := readSighting(request)
	if err != nil {
		return nil, err
	}
	clearance := func(move maze.Direction) int {
		step, least := [5]position{maze.Left: {-1, 0}, maze.Right: {1, 0}, maze.Up: {0, -1}, maze.Down: {0, 1}}[move], math.MaxInt16
		for _, t := range s.threats {
			dx, dy := s.player.X+step.X-t.Position.X, s.player.Y+step.Y-t.Position.Y
			least = min(least, dx*dx+dy*dy)
		}
		return least
	}
	now := clearance(maze.Stay)
	moves := slices.DeleteFunc([]maze.Direction{maze.Left, maze.Right, maze.Up, maze.Down}, func(move maze.Direction) bool {
		return now > fleeDistance*fleeDistance || clearance(move) <= now
	})
	slices.SortStableFunc(moves, func(a, b maze.Direction) int { return clearance(b) - clearance(a) })
	return s.appendCommand(dst, moves...), nil
}
