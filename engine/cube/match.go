package cube

import (
	"encoding/json"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/internal/records"
)

// Cell is x, y and z.
type Cell [3]int

func (c Cell) inside(edge int) bool {
	return min(c[0], c[1], c[2]) >= 0 && max(c[0], c[1], c[2]) < edge
}

// randomCells returns random cells that are all different.
func randomCells(seed uint64, tick, edge, count int) (cells []Cell) {
	random := rand.New(rand.NewPCG(seed, uint64(tick)))
	for len(cells) < count {
		if cell := (Cell{random.IntN(edge), random.IntN(edge), random.IntN(edge)}); !slices.Contains(cells, cell) {
			cells = append(cells, cell)
		}
	}
	return cells
}

// The kinds of event. The last four are the ways to lose.
const (
	Moved       = "move"
	PlacedBomb  = "bomb"
	Waited      = "wait"
	NoPlan      = "no_plan"
	OutOfBounds = "out_of_bounds"
	HitBomb     = "hit_bomb"
	Collided    = "collided"
)

// Event is one thing that a bot did, or that happened to it, in a tick.
type Event struct {
	Seat engine.Seat `json:"seat"`
	Kind string      `json:"kind"`
	// At is the cell that the bot moved to, the cell of the bomb that it placed, or otherwise its own cell.
	At        Cell   `json:"at"`
	Direction string `json:"direction,omitempty"`
}

type record struct {
	// Config and Scattered record a change of config before the tick. Scattered has the bots' new cells, indexed by
	// seat.
	Config    *Config `json:"config,omitempty"`
	Scattered []Cell  `json:"scattered,omitempty"`
	// Moves has the plans that began in this tick.
	Moves  map[engine.Seat][]task `json:"moves,omitempty"`
	Events []Event                `json:"events"`
	Scores []int                  `json:"scores"`
}

type bot struct {
	At    Cell `json:"at"`
	Lost  bool `json:"lost,omitempty"`
	Score int  `json:"score"`
	// Plan has the tasks that have not been played yet.
	Plan []task `json:"plan,omitempty"`
}

// position is all that a snapshot holds.
type position struct {
	Config Config `json:"config"`
	Tick   int    `json:"tick"`
	// NextPlan is the tick in which the bots are next sent a request.
	NextPlan int   `json:"next_plan"`
	Bots     []bot `json:"bots"`
	// Bombs is ordered from oldest to newest.
	Bombs []Cell `json:"bombs"`
	Over  bool   `json:"over,omitempty"`
}

// Match is a game in progress.
type Match struct {
	id          string
	seed        uint64
	names, urls []string
	order       []engine.Seat
	now         position
	bombed      map[Cell]bool
	// coming collects the record of the next tick, and last is the record of the previous one.
	coming, last record
}

// Turn is the number of ticks played.
func (m *Match) Turn() int { return m.now.Tick }

// Config returns the current config.
func (m *Match) Config() Config { return m.now.Config }

// WantsPlans reports whether the next tick begins a plan.
func (m *Match) WantsPlans() bool { return !m.now.Over && m.now.Tick == m.now.NextPlan }

// Asks is true for each living bot when a plan begins.
func (m *Match) Asks(seat engine.Seat) bool { return m.WantsPlans() && !m.now.Bots[seat].Lost }

// Living lists the bots in play, in playing order.
func (m *Match) Living() []engine.Seat {
	return slices.DeleteFunc(slices.Clone(m.order), func(seat engine.Seat) bool { return m.now.Bots[seat].Lost })
}

// Events returns the events of the last tick, in the order in which they happened.
func (m *Match) Events() []Event { return m.last.Events }

// Reconfigure changes the config, which is allowed only between plans. A new edge length removes the bombs and moves
// the bots to random cells.
func (m *Match) Reconfigure(config Config) error {
	living := m.Living()
	if !m.WantsPlans() {
		return errors.New("the config cannot change in the middle of a plan")
	}
	if err := config.Check(len(living)); err != nil {
		return err
	}
	if config.Edge != m.now.Config.Edge {
		m.now.Bombs = nil
		m.coming.Scattered = make([]Cell, len(m.now.Bots))
		clear(m.bombed)
		for i, cell := range randomCells(m.seed, m.now.Tick+1, config.Edge, len(living)) {
			m.now.Bots[living[i]].At = cell
			m.coming.Scattered[living[i]] = cell
		}
	}
	m.now.Config = config
	m.coming.Config = &config
	return nil
}

// Step plays one tick.
func (m *Match) Step() {
	present := m.Living()
	if m.WantsPlans() {
		m.takePlans(present)
	}
	for _, seat := range m.Living() {
		m.perform(seat)
	}
	m.resolveCells(present)

	m.now.Tick++
	living := m.Living()
	for _, seat := range living {
		m.now.Bots[seat].Score = m.now.Tick
	}
	m.now.Over = len(living) <= 1 || m.now.Tick >= m.now.Config.Ticks
	m.coming.Scores = m.scores()
	m.last = m.coming
	m.coming = record{}
}

func (m *Match) takePlans(living []engine.Seat) {
	m.now.NextPlan = m.now.Tick + m.now.Config.Plan
	for _, seat := range living {
		m.now.Bots[seat].Plan = m.coming.Moves[seat]
		if m.coming.Moves[seat] == nil {
			m.lose(seat, NoPlan)
		}
	}
}

func (m *Match) perform(seat engine.Seat) {
	b := &m.now.Bots[seat]
	next := b.Plan[0]
	b.Plan = b.Plan[1:]
	event := Event{Seat: seat, Kind: Waited, At: b.At}
	switch {
	case next.direction != "":
		b.At = next.stepFrom(b.At)
		event.Kind, event.At, event.Direction = Moved, b.At, next.direction
	case next.isBomb:
		event.Kind, event.At = PlacedBomb, next.target
		if next.target.inside(m.now.Config.Edge) && !m.bombed[next.target] {
			m.bombed[next.target] = true
			m.now.Bombs = append(m.now.Bombs, next.target)
		}
	}
	m.coming.Events = append(m.coming.Events, event)
	if !b.At.inside(m.now.Config.Edge) {
		m.lose(seat, OutOfBounds)
	}
}

// resolveCells applies bombs and collisions. present is every bot that began the tick, because a bot that lost for
// having no plan still occupies its cell in this tick.
func (m *Match) resolveCells(present []engine.Seat) {
	var cells []Cell
	occupants := map[Cell][]engine.Seat{}
	for _, seat := range present {
		at := m.now.Bots[seat].At
		occupants[at] = append(occupants[at], seat)
		if len(occupants[at]) == 1 {
			cells = append(cells, at)
		}
	}
	for _, cell := range cells {
		cause := Collided
		if m.bombed[cell] {
			cause = HitBomb
			delete(m.bombed, cell)
			m.now.Bombs = slices.DeleteFunc(m.now.Bombs, func(bomb Cell) bool { return bomb == cell })
		} else if len(occupants[cell]) == 1 {
			continue
		}
		for _, seat := range occupants[cell] {
			m.lose(seat, cause)
		}
	}
}

// lose removes a bot from play. If it loses in two ways, only the first cause is recorded.
func (m *Match) lose(seat engine.Seat, cause string) {
	if b := &m.now.Bots[seat]; !b.Lost {
		b.Lost = true
		b.Plan = nil
		m.coming.Events = append(m.coming.Events, Event{Seat: seat, Kind: cause, At: b.At})
	}
}

func (m *Match) scores() []int {
	scores := make([]int, len(m.now.Bots))
	for seat, b := range m.now.Bots {
		scores[seat] = b.Score
	}
	return scores
}

// Result ranks the bots by how long they lasted.
func (m *Match) Result() *engine.Result {
	if !m.now.Over {
		return nil
	}
	scores := m.scores()
	return &engine.Result{
		Condition: []string{noSurvivor, lastAlive, tickLimit}[min(len(m.Living()), 2)], Scores: scores,
		Places: engine.Rank(len(scores), func(a, b engine.Seat) int { return scores[a] - scores[b] }),
	}
}

// AppendRecord appends the last tick's entry.
func (m *Match) AppendRecord(dst []byte) []byte { return records.Append(dst, m.last) }

// Redo plays a tick from its entry.
func (m *Match) Redo(text []byte) error {
	return records.Redo(text, func(recorded record) (record, error) {
		if recorded.Config != nil {
			if err := m.Reconfigure(*recorded.Config); err != nil {
				// The problem is in the file, so it must not be an OptionError.
				return record{}, errors.New(err.Error())
			}
		}
		for _, seat := range m.order {
			if plan := recorded.Moves[seat]; m.Asks(seat) && len(plan) == m.now.Config.Plan {
				m.accept(seat, plan)
			}
		}
		m.Step()
		return m.last, nil
	})
}

// isPlayable reports whether the rules could have produced the position.
func (m *Match) isPlayable() bool {
	p, living := m.now, m.Living()
	isInvalid := func(seat engine.Seat) bool {
		return !p.Bots[seat].At.inside(p.Config.Edge) || len(p.Bots[seat].Plan) != p.NextPlan-p.Tick
	}
	return p.Config.Check(len(living)) == nil && p.Tick >= 0 && (p.Over || p.Tick < p.Config.Ticks) && !slices.ContainsFunc(living, isInvalid)
}

// Snapshot saves the position, with what is left of each plan.
func (m *Match) Snapshot() (json.RawMessage, error) { return json.Marshal(m.now) }
