// Package cubebots has the two house bots of cube. Drifter moves and bombs at random, and Sapper surrounds an enemy
// with bombs. They keep no memory, and their random numbers are seeded from the request, so the same request always
// gets the same reply.
package cubebots

import (
	"encoding/json"
	"errors"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"

	"github.com/aicodebattle/acb/engine/cube"
)

// Bot chooses one task at a time, and is called again until the plan is full.
type Bot func(*view) string

// Drifter moves at random, and sometimes drops a bomb on a random cell.
func Drifter(v *view) string {
	if steps := v.steps(v.me); len(steps) > 0 && v.random.IntN(4) > 0 {
		return v.move(steps[v.random.IntN(len(steps))])
	}
	return v.bomb(cube.Cell{v.random.IntN(v.edge), v.random.IntN(v.edge), v.random.IntN(v.edge)})
}

// Sapper surrounds with bombs the enemy that has the fewest ways out. A bot that bombs does not move, so Sapper
// usually moves once the bombs around it show that it is a target.
func Sapper(v *view) string {
	if len(v.enemies) == 0 {
		return wait
	}
	prey := slices.MinFunc(v.enemies, func(a, b cube.Cell) int { return len(v.steps(a)) - len(v.steps(b)) })
	exits := v.steps(prey)
	if len(exits) == 0 {
		return v.bomb(prey)
	}
	inDanger := v.touchesEnemy(v.me) || slices.ContainsFunc(v.latestBombs, func(bomb cube.Cell) bool { return apart(bomb, v.me) == 1 })
	if steps := v.steps(v.me); len(steps) > 0 && (v.random.IntN(8) == 0 || inDanger && v.random.IntN(8) > 0) {
		v.random.Shuffle(len(steps), func(i, j int) { steps[i], steps[j] = steps[j], steps[i] })
		return v.move(slices.MaxFunc(steps, func(a, b cube.Cell) int { return v.escapeRoutes(a) - v.escapeRoutes(b) }))
	}
	// The enemy's own cell is among the targets, in case it stands still to bomb.
	targets := slices.DeleteFunc(append(exits, prey, prey), func(cell cube.Cell) bool { return cell == v.me })
	return v.bomb(targets[v.random.IntN(len(targets))])
}

// Turn answers a request with a plan.
func (choose Bot) Turn(dst []byte, _ string, request []byte) ([]byte, error) {
	v, length, err := readView(request)
	if err != nil {
		return nil, err
	}
	dst = append(dst, '[')
	for range length {
		dst = append(append(dst, choose(v)...), ',')
	}
	return append(dst[:len(dst)-1], ']'), nil
}

const wait = `{"task":"NOOP"}`

// view is the cube as it will be after the tasks chosen so far, if nobody else acts.
type view struct {
	edge        int
	me          cube.Cell
	enemies     []cube.Cell
	bombs       map[cube.Cell]bool
	latestBombs []cube.Cell
	random      *rand.Rand
}

func readView(request []byte) (_ *view, planLength int, _ error) {
	var sent struct {
		CurrentPlayer struct{ Name string }
		GameInfo      struct {
			ID                                         string
			EdgeLength, NumOfTasksPerTick, CurrentTick int
		}
		Players, Items []cube.Position
	}
	err := json.Unmarshal(request, &sent)
	info := sent.GameInfo
	if err != nil || info.EdgeLength < 1 || info.NumOfTasksPerTick < 1 || info.NumOfTasksPerTick > cube.MaxPlan {
		return nil, 0, errors.Join(errors.New("this is not a cube request"), err)
	}
	seed := fnv.New64a()
	seed.Write([]byte(info.ID + sent.CurrentPlayer.Name))
	v := &view{edge: info.EdgeLength, bombs: map[cube.Cell]bool{}, random: rand.New(rand.NewPCG(seed.Sum64(), uint64(info.CurrentTick)))}
	for _, p := range sent.Players {
		cell := cube.Cell{p.X, p.Y, p.Z}
		if p.Name == sent.CurrentPlayer.Name {
			v.me = cell
		} else {
			v.enemies = append(v.enemies, cell)
		}
	}
	for i, p := range sent.Items {
		cell := cube.Cell{p.X, p.Y, p.Z}
		v.bombs[cell] = true
		if i >= len(sent.Items)-len(sent.Players)*info.NumOfTasksPerTick {
			v.latestBombs = append(v.latestBombs, cell)
		}
	}
	return v, info.NumOfTasksPerTick, nil
}

// steps lists the neighbours of a cell that are inside the cube and hold no bomb.
func (v *view) steps(from cube.Cell) (cells []cube.Cell) {
	for side := range 6 {
		to, axis := from, side/2
		to[axis] += 2*(side%2) - 1
		if to[axis] >= 0 && to[axis] < v.edge && !v.bombs[to] {
			cells = append(cells, to)
		}
	}
	return cells
}

// escapeRoutes counts the walks of two steps from a cell. It returns 0 for a cell that an enemy can reach in one
// step.
func (v *view) escapeRoutes(cell cube.Cell) (walks int) {
	if v.touchesEnemy(cell) {
		return 0
	}
	for _, next := range v.steps(cell) {
		walks += len(v.steps(next))
	}
	return walks
}

func (v *view) touchesEnemy(cell cube.Cell) bool {
	return slices.ContainsFunc(v.enemies, func(enemy cube.Cell) bool { return apart(enemy, cell) <= 1 })
}

func apart(a, b cube.Cell) (steps int) {
	for axis := range a {
		steps += max(a[axis]-b[axis], b[axis]-a[axis])
	}
	return steps
}

func (v *view) move(to cube.Cell) string {
	axis, sign := 0, '+'
	for to[axis] == v.me[axis] {
		axis++
	}
	if to[axis] < v.me[axis] {
		sign = '-'
	}
	v.me = to
	return fmt.Sprintf(`{"task":"MOVE","direction":"%c%c"}`, sign, 'X'+axis)
}

func (v *view) bomb(at cube.Cell) string {
	if at == v.me {
		return wait
	}
	v.bombs[at] = true
	return fmt.Sprintf(`{"task":"BOMB","x":%d,"y":%d,"z":%d}`, at[0], at[1], at[2])
}
