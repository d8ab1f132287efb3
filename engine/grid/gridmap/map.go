// Package gridmap reads, checks and generates the maps of the grid game.
//
// A map is a torus (a board whose edges wrap around) with walls, energy nodes and cores. A motion is a rotation,
// reflection or shift of the torus, and a tile's image is the tile that a motion moves it to. A map is fair if, for
// any two seats, some motion takes one to the other and leaves the map unchanged. A home node is close to one seat's
// core, and a contested node is about equally far from two seats. A name that ends in 2 is a squared distance.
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
