// Package maze is the chase game's map and its moving parts, fast enough for bots to search with.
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

// Tile numbers the floor tiles, in reading order.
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

// DirectionNames are by Direction.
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

// StyleNames are by Style.
var StyleNames = [...]string{"bull", "goldfish", "shark", "owl", "deer", "hawk"}

// StyleLetters stand for threats in a map's rows, by Style.
const StyleLetters = "BGSODH"

// directions is a set, with a bit for each Direction.
type directions uint8

type tile struct {
	x, y int16
	// next is by Direction. It is the tile itself where there is a wall.
	next  [5]Tile
	exits directions
	// Two tiles see each other if they share a rowRun or a columnRun: the first tile of their stretch of floor.
	rowRun, columnRun Tile
}

// Maze is a map, with every path worked out. It does not change, and can be shared.
type Maze struct {
	Width, Height int
	// Styles is by threat.
	Styles []Style

	rows   []string
	tiles  []tile
	tileAt []int16
	player Tile
	homes  []Tile
	posts  []Tile
	// closer has, by goal and then by tile, the steps that shorten the way.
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
			return nil, fmt.Errorf("row %d has %d tiles, and the first has %d: make them alike", y, len(row), m.Width)
		}
		for x, letter := range []byte(row) {
			here := Tile(len(m.tiles))
			switch style := strings.IndexByte(StyleLetters, letter); {
			case letter == '#':
				m.tileAt = append(m.tileAt, -1)
				continue
			case letter == 'P':
				m.player, players = here, players+1
			case style >= 0:
				m.Styles, m.homes = append(m.Styles, Style(style)), append(m.homes, here)
			case letter != '.':
				return nil, fmt.Errorf("the tile at %d,%d is %q: use #, ., P or one of %s", x, y, letter, StyleLetters)
			}
			m.tileAt, m.tiles = append(m.tileAt, int16(here)), append(m.tiles, tile{x: int16(x), y: int16(y)})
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

// Rows are those that the maze was made from.
func (m *Maze) Rows() []string { return m.rows }

// Floor is the number of tiles.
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

// Next is where a step leads: to the same tile, if into a wall.
func (m *Maze) Next(from Tile, d Direction) Tile { return m.tiles[from].next[d] }

// Toward is the first step in the standard order that shortens the way to a goal, or Stay.
func (m *Maze) Toward(from, goal Tile) Direction {
	return firstInStandardOrder[m.stepsToward(from, goal)]
}

func (m *Maze) stepsToward(from, goal Tile) directions {
	return m.closer[int(goal)*len(m.tiles)+int(from)] & 15
}

// Distances gives the walking distance from a tile to each one, or -1 where there is no way.
func (m *Maze) Distances(from Tile) []int16 {
	distances := slices.Repeat([]int16{-1}, len(m.tiles))
	distances[from] = 0
	queue := append(make([]Tile, 0, len(m.tiles)), from)
	for i := 0; i < len(queue); i++ {
		for _, next := range m.tiles[queue[i]].next[:Stay] {
			if distances[next] < 0 {
				distances[next], queue = distances[queue[i]]+1, append(queue, next)
			}
		}
	}
	return distances
}

func (m *Maze) link() {
	for here := range Tile(len(m.tiles)) {
		t := &m.tiles[here]
		t.next, t.rowRun, t.columnRun = [5]Tile{here, here, here, here, here}, here, here
		for d, step := range [4][2]int{Left: {-1, 0}, Right: {1, 0}, Up: {0, -1}, Down: {0, 1}} {
			if next, floor := m.At(int(t.x)+step[0], int(t.y)+step[1]); floor {
				t.next[d], t.exits = next, t.exits|1<<d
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

// choosePosts keeps the junctions from which a hawk sees most.
func (m *Maze) choosePosts() {
	const mostPosts = 10
	inRow, inColumn := make([]int, len(m.tiles)), make([]int, len(m.tiles))
	for here, t := range m.tiles {
		inRow[t.rowRun]++
		inColumn[t.columnRun]++
		if onRing := t.x == 0 || t.y == 0 || int(t.x) == m.Width-1 || int(t.y) == m.Height-1; !onRing && t.exits.count() >= 3 {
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
