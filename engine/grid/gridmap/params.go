package gridmap

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
)

const (
	defaultSide    = 60
	tilesPerPlayer = 900

	minDensity, defaultDensity, maxDensity = 0.05, 0.15, 0.30
	minNodes, defaultNodes, maxNodes       = 8, 20, 50
	maxCoresPerPlayer                      = 2

	// homeNodes is the number of nodes in sight of each starting unit.
	homeNodes = 2
)

// Params are the generator's options. Every field that is zero, except Seed, gets its default.
type Params struct {
	Players        int
	Seed           uint64
	Rows, Cols     int
	WallDensity    float64
	EnergyNodes    int
	CoresPerPlayer int
}

// resolve fills in the defaults, and rejects options for which no fair map exists.
func (p Params) resolve() (Params, error) {
	p.Players = cmp.Or(p.Players, MinPlayers)
	p.WallDensity = cmp.Or(p.WallDensity, defaultDensity)
	p.EnergyNodes = cmp.Or(p.EnergyNodes, defaultNodes)
	p.CoresPerPlayer = cmp.Or(p.CoresPerPlayer, 1)
	switch {
	case p.Players < MinPlayers || p.Players > MaxPlayers:
		return p, fmt.Errorf("a map has %d to %d players, not %d", MinPlayers, MaxPlayers, p.Players)
	case p.Rows != 0 && (p.Rows < MinSide || p.Rows > MaxSide):
		return p, fmt.Errorf("rows must be from %d to %d, not %d", MinSide, MaxSide, p.Rows)
	case p.Cols != 0 && (p.Cols < MinSide || p.Cols > MaxSide):
		return p, fmt.Errorf("cols must be from %d to %d, not %d", MinSide, MaxSide, p.Cols)
	case math.IsNaN(p.WallDensity) || p.WallDensity < minDensity || p.WallDensity > maxDensity:
		return p, fmt.Errorf("wall density must be from %.2f to %.2f, not %g", minDensity, maxDensity, p.WallDensity)
	case p.EnergyNodes < minNodes || p.EnergyNodes > maxNodes:
		return p, fmt.Errorf("energy nodes must be from %d to %d, not %d", minNodes, maxNodes, p.EnergyNodes)
	case p.CoresPerPlayer < 1 || p.CoresPerPlayer > maxCoresPerPlayer:
		return p, fmt.Errorf("cores per player must be 1 or %d, not %d", maxCoresPerPlayer, p.CoresPerPlayer)
	}
	nearest := (2*p.EnergyNodes + p.Players) / (2 * p.Players)
	p.EnergyNodes = p.Players * min(max(nearest, homeNodes), maxNodes/p.Players)

	p.Rows, p.Cols = p.sides()
	if reason := sizeProblem(p.Players, p.Rows, p.Cols); reason != "" {
		rows, cols := nearestFit(p.Players, p.Rows, p.Cols)
		return p, fmt.Errorf("no fair map for %d players has %d rows and %d cols: %s; %d rows and %d cols would work",
			p.Players, p.Rows, p.Cols, reason, rows, cols)
	}
	return p, nil
}

// sides chooses the sides that were not given: the default if that fits, and otherwise the nearest length that fits.
func (p Params) sides() (rows, cols int) {
	usual := defaultSide
	switch p.Players {
	case 5:
		usual = 70
	case 6:
		usual = 78
	}
	given := cmp.Or(p.Rows, p.Cols, usual)
	other := usual
	if p.Players == 4 {
		other = given
	}
	for other < MaxSide && p.Players != 4 && given*other < tilesPerPlayer*p.Players {
		other += shiftsFor(p.Players)
	}
	return cmp.Or(p.Rows, other), cmp.Or(p.Cols, other)
}

// sizeProblem says why a board cannot hold a fair map, or returns "" if it can.
func sizeProblem(players, rows, cols int) string {
	switch shifts := shiftsFor(players); {
	case players == 4 && rows != cols:
		return "a quarter turn needs a square board"
	case rows%shifts != 0 || cols%shifts != 0:
		return "both sides must divide by " + strconv.Itoa(shifts)
	case rows*cols < tilesPerPlayer*players:
		return "each player needs 900 tiles"
	}
	return ""
}

func nearestFit(players, rows, cols int) (bestRows, bestCols int) {
	least := math.MaxInt
	for r := MaxSide; r >= MinSide; r-- {
		for c := MaxSide; c >= MinSide; c-- {
			if change := (r-rows)*(r-rows) + (c-cols)*(c-cols); change < least && sizeProblem(players, r, c) == "" {
				least, bestRows, bestCols = change, r, c
			}
		}
	}
	return bestRows, bestCols
}

// wallsPerMille is the density as the generator uses it, which does no floating-point arithmetic.
func (p Params) wallsPerMille() int { return int(math.Round(p.WallDensity * 1000)) }

// id names the players and the seed, and the other options unless all are the defaults.
func (p Params) id() string {
	id := fmt.Sprintf("p%d-seed%d", p.Players, p.Seed)
	if usual, _ := (Params{Players: p.Players, Seed: p.Seed}).resolve(); p == usual {
		return id
	}
	return fmt.Sprintf("%s-%dx%d-w%d-n%d-c%d", id, p.Rows, p.Cols, p.wallsPerMille(), p.EnergyNodes, p.CoresPerPlayer)
}
