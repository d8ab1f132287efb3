// Package maze has the chase game's map and the movement of the player and the threats. It is fast enough for bots to
// search with.
//
// A Maze is the map, which never changes. A State is the position of everything that moves. A threat is an enemy, and
// its Style decides how it moves. A draw is one number from a threat's fixed pseudo-random sequence. A post is a
// junction at which a hawk rests and watches for the player.
package maze

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// The limits of a map.
const (
	MaxSide    = 128
	maxFloor   = 8192
	MaxThreats = 32
)

// Tile is the number of a floor tile. Tiles are numbered row by row from the top left.
type Tile uint16

// Direction is a way to step, or Stay.
type Direction uint8

// The directions, in the standard order.
const (
	Left Direction = iota
	Right
	Up
	Down
	Stay
)

// DirectionNames are indexed by Direction.
var DirectionNames = [...]string{"left", "right", "up", "down"}

// Style is how a threat behaves.
type Style uint8

// The styles.
const (
	Bull Style = iota
	Goldfish
	Shark
	Owl
	Deer
	Hawk
)

// StyleNames are indexed by Style.
var StyleNames = [...]string{"bull", "goldfish", "shark", "owl", "deer", "hawk"}

// StyleLetters stand for threats in a map's rows. They are indexed by Style.
const StyleLetters = "BGSODH"

// directions is a set, with a bit for each Direction.
type directions uint8

type tile struct {
	x, y int16
	// next is indexed by Direction. It is the tile itself where there is a wall.
	next  [5]Tile
	exits directions
	// Two tiles see each other if they have the same rowRun or columnRun. Each of those is the first tile of the
	// unbroken line of floor that the tile is in.
	rowRun, columnRun Tile
}

// Maze is a map, with all shortest paths computed in advance. It does not change, and can be shared.
type Maze struct {
	Width, Height int
	// Styles has the style of each threat.
	Styles []Style

	rows   []string
	tiles  []tile
	tileAt []int16
	player Tile
	homes  []Tile
	posts  []Tile
	// closer has the steps that shorten the path, indexed by goal and then by tile.
	closer []directions
}

// Parse reads rows of # for wall, . for floor, P for the player, and StyleLetters.
func Parse(rows []string) (*Maze, error) {
	if len(rows) == 0 || len(rows) > MaxSide || len(rows[0]) == 0 || len(rows[0]) > MaxSide {
		return nil, fmt.Errorf("a map is 1 to %d tiles wide and high", MaxSide)
	}
	m := &Maze{Width: len(rows[0]), Height: len(rows), rows: slices.Clone(rows)}
	players := 0
	for y, row := range rows {
		if len(row) != m.Width {
			return nil, fmt.Errorf("row %d has %d tiles, and the first has %d: make them the same length", y, len(row), m.Width)
		}
		for x, letter := range []byte(row) {
			here := Tile(len(m.tiles))
			switch style := strings.IndexByte(StyleLetters, letter); {
			case letter == '#':
				m.tileAt = append(m.tileAt, -1)
				continue
			case letter == 'P':
				m.player = here
				players++
			case style >= 0:
				m.Styles = append(m.Styles, Style(style))
				m.homes = append(m.homes, here)
			case letter != '.':
				return nil, fmt.Errorf("the tile at %d,%d is %q: use #, ., P or one of %s", x, y, letter, StyleLetters)
			}
			m.tileAt = append(m.tileAt, int16(here))
			m.tiles = append(m.tiles, tile{x: int16(x), y: int16(y)})
		}
	}
	switch {
	case players != 1:
		return nil, fmt.Errorf("the map has %d player starts: give it exactly one (pure blue in layout.png)", players)
	case len(m.Styles) > MaxThreats:
		return nil, fmt.Errorf("the map has %d threats, and %d is the most", len(m.Styles), MaxThreats)
	case len(m.tiles) > maxFloor:
		return nil, errors.New("the map has over 8,192 floor tiles: make it smaller")
	}
	m.link()
	m.findPaths()
	m.choosePosts()
	return m, nil
}

// Rows returns the rows that the maze was made from.
func (m *Maze) Rows() []string { return m.rows }

// Floor returns the number of floor tiles.
func (m *Maze) Floor() int { return len(m.tiles) }

// At finds the floor tile at a position, if there is one.
func (m *Maze) At(x, y int) (Tile, bool) {
	if x < 0 || y < 0 || x >= m.Width || y >= m.Height || m.tileAt[y*m.Width+x] < 0 {
		return 0, false
	}
	return Tile(m.tileAt[y*m.Width+x]), true
}

// XY is a tile's position.
func (m *Maze) XY(t Tile) (x, y int) { return int(m.tiles[t].x), int(m.tiles[t].y) }

// Next returns the tile that a step leads to. A step into a wall stays on the same tile.
func (m *Maze) Next(from Tile, d Direction) Tile { return m.tiles[from].next[d] }

// Toward is the first step in the standard order that shortens the path to a goal, or Stay.
func (m *Maze) Toward(from, goal Tile) Direction {
	return firstInStandardOrder[m.stepsToward(from, goal)]
}

func (m *Maze) stepsToward(from, goal Tile) directions {
	return m.closer[int(goal)*len(m.tiles)+int(from)] & 15
}

// Distances returns the walking distance from a tile to each one, or -1 where there is no path.
func (m *Maze) Distances(from Tile) []int16 {
	distances := slices.Repeat([]int16{-1}, len(m.tiles))
	distances[from] = 0
	queue := append(make([]Tile, 0, len(m.tiles)), from)
	for i := 0; i < len(queue); i++ {
		for _, next := range m.tiles[queue[i]].next[:Stay] {
			if distances[next] < 0 {
				distances[next] = distances[queue[i]] + 1
				queue = append(queue, next)
			}
		}
	}
	return distances
}

func (m *Maze) link() {
	for here := range Tile(len(m.tiles)) {
		t := &m.tiles[here]
		t.next = [5]Tile{here, here, here, here, here}
		t.rowRun = here
		t.columnRun = here
		for d, step := range [4][2]int{Left: {-1, 0}, Right: {1, 0}, Up: {0, -1}, Down: {0, 1}} {
			if next, floor := m.At(int(t.x)+step[0], int(t.y)+step[1]); floor {
				t.next[d] = next
				t.exits |= 1 << d
			}
		}
		t.rowRun, t.columnRun = m.tiles[t.next[Left]].rowRun, m.tiles[t.next[Up]].columnRun
	}
}

func (m *Maze) findPaths() {
	m.closer = make([]directions, len(m.tiles)*len(m.tiles))
	for goal := range m.tiles {
		distances, closer := m.Distances(Tile(goal)), m.closer[goal*len(m.tiles):]
		for from := range m.tiles {
			for d, next := range m.tiles[from].next[:Stay] {
				if distances[next] < distances[from] {
					closer[from] |= 1 << d
				}
			}
		}
	}
}

// choosePosts keeps the junctions from which a hawk sees the most tiles.
func (m *Maze) choosePosts() {
	const mostPosts = 10
	inRow, inColumn := make([]int, len(m.tiles)), make([]int, len(m.tiles))
	for here, t := range m.tiles {
		inRow[t.rowRun]++
		inColumn[t.columnRun]++
		if onEdge := t.x == 0 || t.y == 0 || int(t.x) == m.Width-1 || int(t.y) == m.Height-1; !onEdge && t.exits.count() >= 3 {
			m.posts = append(m.posts, Tile(here))
		}
	}
	seen := func(t tile) int { return inRow[t.rowRun] + inColumn[t.columnRun] }
	slices.SortFunc(m.posts, func(first, second Tile) int {
		a, b := m.tiles[first], m.tiles[second]
		return cmp.Or(seen(b)-seen(a), int(a.x-b.x), int(a.y-b.y))
	})
	m.posts = m.posts[:min(len(m.posts), mostPosts)]
}
