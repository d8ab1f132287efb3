package maplib

import (
	"fmt"
	"slices"
	"testing"

	"github.com/aicodebattle/acb/engine/grid/gridmap"
)

func TestEveryMapIsFairAndDistinct(t *testing.T) {
	layouts := map[string]bool{}
	for _, seats := range []int{2, 3, 4, 6} {
		ids := IDs("grid", seats)
		if len(ids) < 50 || !slices.IsSorted(ids) {
			t.Errorf("%d seats: want 50 or more sorted ids, got %v", seats, ids)
		}
		for _, id := range ids {
			data, _ := Get("grid", id)
			m, err := gridmap.Parse(data)
			if err != nil {
				t.Fatalf("%s: %v", id, err)
			}
			report := m.Report()
			if m.ID != id || m.Players != seats || !report.Fair || !report.Connected || report.Seats[0].NodesInSight < 2 {
				t.Errorf("%s is %s for %d players: %+v", id, m.ID, m.Players, report)
			}
			layout := fmt.Sprint(m.Cores, m.EnergyNodes)
			if layouts[layout] {
				t.Errorf("%s repeats another map", id)
			}
			layouts[layout] = true
		}
	}
}

func TestUnknownMapsAreNotFound(t *testing.T) {
	if ids := slices.Concat(IDs("grid", 5), IDs("cube", 2), IDs("", 2), IDs("*", 2)); len(ids) != 0 {
		t.Errorf("got %v", ids)
	}
	for _, name := range [][2]string{{"grid", "p2-999"}, {"cube", "p2-001"}, {"cube", "../grid/p2-001"}, {"", ""}} {
		if _, ok := Get(name[0], name[1]); ok {
			t.Errorf("found %q", name)
		}
	}
}
