package gridmap

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"

	"github.com/go-faster/jx"
)

const coreExample = `{"pos":[7,7],"owner":0}`

type list uint8

const (
	wallList list = iota + 1
	nodeList
	coreList
)

func (l list) String() string { return [...]string{"", "walls", "energy_nodes", "cores"}[l] }

// claim is the entry of a list that stands on a tile.
type claim struct {
	list  list
	index uint16
}

func (c claim) String() string { return fmt.Sprintf("%s[%d]", c.list, c.index) }

// parser reads the three lists. It stops at the first tile used twice, so no list can be longer than the board has
// tiles.
type parser struct {
	m       *Map
	taken   []claim
	current claim
}

func (p *parser) readList(l list, value jx.Raw, add func(jx.Raw) error) error {
	if value == nil {
		return nil
	}
	if value.Type() != jx.Array {
		return fmt.Errorf("the map's %q is %s: give a list in square brackets", l, quote(value))
	}
	p.current = claim{list: l}
	var entryErr error
	err := jx.DecodeBytes(value).Arr(func(d *jx.Decoder) error {
		entry, err := d.Raw()
		if err == nil {
			entryErr = add(entry)
			p.current.index++
		}
		return cmp.Or(err, entryErr)
	})
	// The decoder wraps a callback's error in its own message.
	return cmp.Or(entryErr, err)
}

func (p *parser) addWall(entry jx.Raw) error {
	pos, err := p.claimTile(entry)
	p.m.Walls = append(p.m.Walls, pos)
	return err
}

func (p *parser) addNode(entry jx.Raw) error {
	pos, err := p.claimTile(entry)
	p.m.EnergyNodes = append(p.m.EnergyNodes, pos)
	return err
}

func (p *parser) addCore(entry jx.Raw) error {
	var fields struct{ Pos, Owner json.RawMessage }
	if entry.Type() != jx.Object || json.Unmarshal(entry, &fields) != nil {
		return fmt.Errorf("the map's %s is %s: write a core as %s", p.current, quote(entry), coreExample)
	}
	if fields.Pos == nil {
		return fmt.Errorf(`the map's %s has no "pos": write a core as %s`, p.current, coreExample)
	}
	if fields.Owner == nil {
		return fmt.Errorf(`the map's %s has no "owner": write a core as %s`, p.current, coreExample)
	}
	owner, ok := wholeNumber(jx.Raw(fields.Owner))
	if !ok || owner < 0 || owner >= MaxPlayers {
		return fmt.Errorf("the map's %s has owner %s: give a seat, from 0 to at most %d", p.current, quote(fields.Owner), MaxPlayers-1)
	}
	pos, err := p.claimTile(jx.Raw(fields.Pos))
	p.m.Cores = append(p.m.Cores, Core{pos, owner})
	return err
}

func (p *parser) claimTile(value jx.Raw) (Pos, error) {
	pos, ok := readPos(value)
	if !ok {
		return pos, fmt.Errorf("the map's %s is at %s: give two whole numbers, as in [row,col]", p.current, quote(value))
	}
	if pos[0] < 0 || pos[0] >= p.m.Rows || pos[1] < 0 || pos[1] >= p.m.Cols {
		return pos, fmt.Errorf("the map's %s is at %s, off the board: rows run from 0 to %d and columns from 0 to %d",
			p.current, quote(value), p.m.Rows-1, p.m.Cols-1)
	}
	holder := &p.taken[pos[0]*p.m.Cols+pos[1]]
	if holder.list != 0 {
		return pos, fmt.Errorf("the map's %s and %s are on the same tile, %s: move or remove one", *holder, p.current, quote(value))
	}
	*holder = p.current
	return pos, nil
}

// readPos relies on value being valid JSON.
func readPos(value jx.Raw) (Pos, bool) {
	inner, isList := bytes.CutPrefix(bytes.TrimSpace(value), []byte("["))
	first, second, _ := bytes.Cut(bytes.TrimSuffix(inner, []byte("]")), []byte(","))
	row, rowOK := wholeNumber(first)
	col, colOK := wholeNumber(second)
	return Pos{row, col}, isList && rowOK && colOK
}
