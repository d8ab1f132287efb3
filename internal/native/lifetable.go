package native

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"text/tabwriter"

	"github.com/aicodebattle/acb/layers/userfile"
)

// lifeTable is the league table. It is saved beside the replays, so it survives a restart.
type lifeTable struct {
	path string
	mu   sync.Mutex
	rows []*lifeRow
}

type lifeRow struct {
	Rank   int    `json:"rank"`
	Name   string `json:"name"`
	Wins   int    `json:"wins"`
	Losses int    `json:"losses"`
	Draws  int    `json:"draws"`
}

func (r *lifeRow) margin() int { return r.Wins - r.Losses }

func loadLifeTable(folder string, warnings io.Writer) (*lifeTable, error) {
	t := &lifeTable{path: filepath.Join(folder, "life-table.json")}
	data, err := userfile.ReadAndWarn(t.path, warnings)
	if errors.Is(err, fs.ErrNotExist) {
		return t, nil
	} else if err != nil {
		return nil, err
	}
	if json.Unmarshal(data, &t.rows) != nil || slices.Contains(t.rows, nil) {
		return nil, fmt.Errorf("%s is damaged: fix it, or move it away to begin a new table", t.path)
	}
	return t, nil
}

// count adds a game, and returns the top of the table as text.
func (t *lifeTable) count(names [2]string, places []int) (string, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for seat, name := range names {
		i := slices.IndexFunc(t.rows, func(row *lifeRow) bool { return row.Name == name })
		if i < 0 {
			i = len(t.rows)
			t.rows = append(t.rows, &lifeRow{Name: name})
		}
		row := t.rows[i]
		switch cmp.Compare(places[seat], places[1-seat]) {
		case -1:
			row.Wins++
		case 1:
			row.Losses++
		default:
			row.Draws++
		}
	}
	slices.SortFunc(t.rows, func(a, b *lifeRow) int { return cmp.Or(b.margin()-a.margin(), strings.Compare(a.Name, b.Name)) })
	for i, row := range t.rows {
		row.Rank = i + 1
		if i > 0 && row.margin() == t.rows[i-1].margin() {
			row.Rank = t.rows[i-1].Rank
		}
	}
	data, err := json.MarshalIndent(t.rows, "", " ")
	if err == nil {
		err = userfile.Write(t.path, data)
	}
	return t.text(), err
}

func (t *lifeTable) text() string {
	const shown = 20
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "  rank\tbot\twon-lost\twon\tlost\tdrawn")
	for _, row := range t.rows[:min(len(t.rows), shown)] {
		fmt.Fprintf(table, "  %d\t%q\t%+d\t%d\t%d\t%d\n", row.Rank, row.Name, row.margin(), row.Wins, row.Losses, row.Draws)
	}
	table.Flush()
	return text.String()
}
