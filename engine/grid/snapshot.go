package grid

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/aicodebattle/acb/engine"
)

// snapshot is stored in checkpoints: keys may be added to its JSON, but existing keys must not change.
type snapshot struct {
	Turn    int          `json:"turn"`
	Players []player     `json:"players"`
	Cores   []coreStatus `json:"cores"`
	// Units and Dead are [row, col, seat].
	Units   [][3]int              `json:"units"`
	Dead    [][3]int              `json:"dead"`
	Charged [][2]int              `json:"charged"`
	Result  *engine.WrittenResult `json:"result,omitempty"`
}

func (s *state) Snapshot() (json.RawMessage, error) {
	saved := snapshot{Turn: s.turn, Players: s.players}
	for _, c := range s.cores {
		saved.Cores = append(saved.Cores, c.coreStatus)
	}
	for _, u := range s.units {
		saved.Units = append(saved.Units, [3]int{u.at.row(), u.at.col(), int(u.owner)})
	}
	for _, death := range s.last.deaths {
		saved.Dead = append(saved.Dead, [3]int{death.at.row(), death.at.col(), int(death.seat)})
	}
	for _, node := range s.nodes {
		if s.charged.has(node) {
			saved.Charged = append(saved.Charged, [2]int{node.row(), node.col()})
		}
	}
	if s.result != nil {
		saved.Result = new(s.result.Written())
	}
	return json.Marshal(saved)
}

func (s *state) restore(data []byte) error {
	var saved snapshot
	if err := json.Unmarshal(data, &saved); err != nil {
		return err
	}
	if len(saved.Players) != len(s.players) || len(saved.Cores) != len(s.cores) {
		return errors.New("it belongs to another map")
	}
	s.turn = saved.Turn
	s.players = saved.Players
	for i, status := range saved.Cores {
		s.cores[i].coreStatus = status
	}
	for _, u := range saved.Units {
		if !s.fits(u) || s.occupied.has(tileAt(u[0], u[1])) {
			return fmt.Errorf("unit %v cannot stand there", u)
		}
		s.addUnit(tileAt(u[0], u[1]), seatID(u[2]))
	}
	for _, death := range saved.Dead {
		if !s.fits(death) {
			return fmt.Errorf("death %v is not on the board", death)
		}
		s.last.deaths = append(s.last.deaths, event{at: tileAt(death[0], death[1]), seat: seatID(death[2])})
	}
	for _, node := range saved.Charged {
		if !s.contains(node[0], node[1]) {
			return fmt.Errorf("node %v is not on the board", node)
		}
		s.charged.add(tileAt(node[0], node[1]))
	}
	if saved.Result != nil {
		s.result = &saved.Result.Result
	}
	return nil
}

func (s *state) fits(owned [3]int) bool {
	return s.contains(owned[0], owned[1]) && owned[2] >= 0 && owned[2] < len(s.players)
}
