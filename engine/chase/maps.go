package chase

import (
	"bytes"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io/fs"
	"strings"

	"github.com/aicodebattle/acb/engine/chase/maze"
)

//go:embed maps/*.json
var mapSet embed.FS

// layout is a replay's map.
type layout struct {
	ID         string   `json:"id,omitempty"`
	Difficulty string   `json:"difficulty,omitempty"`
	Rows       []string `json:"rows"`
}

// parseMap reads a layout in JSON, or only its rows as lines of text.
func parseMap(data []byte) (layout, *maze.Maze, error) {
	var l layout
	if !bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")) {
		l.Rows = strings.Fields(string(data))
	} else if err := json.Unmarshal(data, &l); err != nil || l.Rows == nil {
		return l, nil, errors.Join(errors.New(`a chase map is a folder with layout.png, or a file like {"rows":["#####","#P.B#","#####"]}`), err)
	}
	m, err := maze.Parse(l.Rows)
	return l, m, err
}

// MapIDs lists the built-in maps.
func (Game) MapIDs() (ids []string) {
	entries, _ := mapSet.ReadDir("maps")
	for _, entry := range entries {
		ids = append(ids, strings.TrimSuffix(entry.Name(), ".json"))
	}
	return ids
}

// Map returns a built-in map.
func (Game) Map(id string) ([]byte, bool) {
	data, err := mapSet.ReadFile("maps/" + id + ".json")
	return data, err == nil
}

// PackMap reads layout.png, and meta.json if it is there.
func (Game) PackMap(read func(name string) ([]byte, error)) ([]byte, error) {
	var meta struct{ Difficulty string }
	text, err := read("meta.json")
	if err == nil {
		err = json.Unmarshal(text, &meta)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf(`meta.json must be like {"type":"challenge","difficulty":"easy"}: %w`, err)
	}
	picture, err := read("layout.png")
	if err != nil {
		return nil, err
	}
	rows, err := readPicture(picture)
	if err != nil {
		return nil, fmt.Errorf("layout.png: %w", err)
	}
	return json.Marshal(layout{Difficulty: meta.Difficulty, Rows: rows})
}

func readPicture(data []byte) (rows []string, _ error) {
	size, err := png.DecodeConfig(bytes.NewReader(data))
	if err == nil && max(size.Width, size.Height) > maze.MaxSide {
		return nil, fmt.Errorf("it is %d×%d pixels, and %d is the most: draw one pixel for each tile", size.Width, size.Height, maze.MaxSide)
	}
	var picture image.Image
	if err == nil {
		picture, err = png.Decode(bytes.NewReader(data))
	}
	if err != nil {
		return nil, fmt.Errorf("%w: save it again as a PNG", err)
	}
	for y := range size.Height {
		row := make([]byte, size.Width)
		for x := range row {
			pixel := color.NRGBAModel.Convert(picture.At(x, y)).(color.NRGBA)
			if pixel.A != 255 {
				return nil, fmt.Errorf("the pixel at %d,%d is not opaque: save the picture without transparency", x, y)
			}
			row[x] = letterOf(pixel)
		}
		rows = append(rows, string(row))
	}
	return rows, nil
}

var colours = map[byte][3]int{
	'#': {0, 0, 0}, 'P': {0, 0, 255},
	'B': {255, 0, 0}, 'G': {255, 125, 0}, 'S': {255, 255, 0}, 'O': {0, 125, 0}, 'D': {0, 255, 0}, 'H': {125, 125, 0},
}

// letterOf returns the map letter for a pixel. The colours are far apart, so at most one matches.
func letterOf(pixel color.NRGBA) byte {
	const tolerance = 20
	apart := func(a int, b uint8) int { return max(a-int(b), int(b)-a) }
	for letter, c := range colours {
		if apart(c[0], pixel.R)+apart(c[1], pixel.G)+apart(c[2], pixel.B) < tolerance {
			return letter
		}
	}
	return '.'
}
