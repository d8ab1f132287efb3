// Package gridmap reads, checks and generates the maps of the grid game.
package gridmap

// The limits of every valid map.
const (
	MinSide    = 30
	MaxSide    = 120
	MinPlayers = 2
	MaxPlayers = 6
	// maxIDLength counts characters.
	maxIDLength = 200
)

// Pos is a tile, as row and column.
type Pos [2]int

// Core is where a seat's units appear.
type Core struct {
	Pos   Pos `json:"pos"`
	Owner int `json:"owner"`
}

// Map is a map file.
type Map struct {
	ID          string `json:"id"`
	Rows        int    `json:"rows"`
	Cols        int    `json:"cols"`
	Players     int    `json:"players"`
	Walls       []Pos  `json:"walls"`
	EnergyNodes []Pos  `json:"energy_nodes"`
	Cores       []Core `json:"cores"`
}
