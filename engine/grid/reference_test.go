package grid_test

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"

	"github.com/aicodebattle/acb/engine/grid/gridmap"
)

// This file is the rules written the slow and obvious way. It shares no code with the engine.

type pos = gridmap.Pos

type refConfig struct {
	Rows     int `json:"rows"`
	Cols     int `json:"cols"`
	MaxTurns int `json:"max_turns"`
	Vision   int `json:"vision_radius2"`
	Attack   int `json:"attack_radius2"`
	Cost     int `json:"spawn_cost"`
	Interval int `json:"energy_interval"`
}

type refUnit struct {
	at    pos
	owner int
}

type refCore struct {
	refUnit
	active    bool
	lastSpawn int
}

type refMove struct {
	From pos    `json:"from"`
	Dir  string `json:"dir"`
}

type refRecord struct {
	Moves     map[string][]refMove `json:"moves,omitempty"`
	Deaths    [][3]int             `json:"deaths,omitempty"`
	Captures  [][3]int             `json:"captures,omitempty"`
	Collected map[string][]pos     `json:"energy_collected,omitempty"`
	Denied    []pos                `json:"energy_denied,omitempty"`
	Spawns    [][3]int             `json:"spawns,omitempty"`
	Charged   []pos                `json:"energy_spawned,omitempty"`
	Scores    []int                `json:"scores"`
}

type refResult struct {
	Winner    *int   `json:"winner"`
	Condition string `json:"condition"`
	Places    []int  `json:"places"`
	Scores    []int  `json:"final_scores"`
	Bots      []int  `json:"final_bots"`
	Energy    []int  `json:"final_energy"`
	Kills     []int  `json:"final_kills"`
}

type reference struct {
	refConfig
	walls, nodes                              []pos
	charged                                   map[pos]bool
	cores                                     []*refCore
	units, dead                               []refUnit
	score, energy, collected, kills, dominant []int
	met                                       [][]int
	turn                                      int
	result                                    *refResult
}

func byPosition(a, b pos) int { return slices.Compare(a[:], b[:]) }

func newReference(c refConfig, m *gridmap.Map) *reference {
	bySeat := func() []int { return make([]int, m.Players) }
	r := &reference{
		refConfig: c, charged: map[pos]bool{},
		walls: slices.SortedFunc(slices.Values(m.Walls), byPosition),
		nodes: slices.SortedFunc(slices.Values(m.EnergyNodes), byPosition),
		score: bySeat(), energy: bySeat(), collected: bySeat(), kills: bySeat(), dominant: bySeat(),
	}
	for seat := range m.Players {
		r.met = append(r.met, []int{seat})
	}
	for _, c := range m.Cores {
		r.cores = append(r.cores, &refCore{refUnit{c.Pos, c.Owner}, true, -1})
		r.units = append(r.units, refUnit{c.Pos, c.Owner})
		r.score[c.Owner]++
	}
	return r
}

func (r *reference) distance(a, b pos) int {
	dr, dc := (a[0]-b[0]+r.Rows)%r.Rows, (a[1]-b[1]+r.Cols)%r.Cols
	dr, dc = min(dr, r.Rows-dr), min(dc, r.Cols-dc)
	return dr*dr + dc*dc
}

func (r *reference) unitsWhere(keep func(refUnit) bool) []refUnit {
	return slices.DeleteFunc(slices.Clone(r.units), func(u refUnit) bool { return !keep(u) })
}

func (r *reference) enemiesOf(u refUnit) []refUnit {
	return r.unitsWhere(func(e refUnit) bool { return e.owner != u.owner && r.distance(e.at, u.at) <= r.Attack })
}

func (r *reference) unitsOn(p pos) []refUnit {
	return r.unitsWhere(func(u refUnit) bool { return u.at == p })
}

func (r *reference) count(seat int) int {
	return len(r.unitsWhere(func(u refUnit) bool { return u.owner == seat }))
}

func (r *reference) alive() (seats []int) {
	for seat := range r.score {
		if r.count(seat) > 0 {
			seats = append(seats, seat)
		}
	}
	return seats
}

func (r *reference) kill(dies func(refUnit) bool) []refUnit {
	dead := r.unitsWhere(dies)
	r.units = r.unitsWhere(func(u refUnit) bool { return !slices.Contains(dead, u) })
	return dead
}

func (u refUnit) triple() [3]int { return [3]int{u.at[0], u.at[1], u.owner} }

func (r *reference) step(orders map[pos]string) refRecord {
	rec := refRecord{Moves: map[string][]refMove{}, Collected: map[string][]pos{}}
	began := r.alive()

	for i, u := range r.units {
		d := map[string]pos{"N": {-1, 0}, "S": {1, 0}, "W": {0, -1}, "E": {0, 1}}[orders[u.at]]
		to := pos{(u.at[0] + d[0] + r.Rows) % r.Rows, (u.at[1] + d[1] + r.Cols) % r.Cols}
		if to != u.at && !slices.Contains(r.walls, to) {
			seat := strconv.Itoa(u.owner)
			rec.Moves[seat] = append(rec.Moves[seat], refMove{u.at, orders[u.at]})
			r.units[i].at = to
		}
	}
	for _, moves := range rec.Moves {
		slices.SortFunc(moves, func(a, b refMove) int { return byPosition(a.From, b.From) })
	}
	r.dead = r.kill(func(u refUnit) bool { return len(r.unitsOn(u.at)) > 1 })

	r.dead = append(r.dead, r.kill(func(u refUnit) bool {
		enemies := r.enemiesOf(u)
		dies := slices.ContainsFunc(enemies, func(e refUnit) bool { return len(r.enemiesOf(e)) <= len(enemies) })
		for seat := range r.kills {
			if dies && slices.ContainsFunc(enemies, func(e refUnit) bool { return e.owner == seat }) {
				r.kills[seat]++
			}
		}
		return dies
	})...)
	slices.SortStableFunc(r.dead, func(a, b refUnit) int { return byPosition(a.at, b.at) })
	for _, u := range r.dead {
		rec.Deaths = append(rec.Deaths, u.triple())
	}

	for _, c := range r.cores {
		if on := r.unitsOn(c.at); c.active && len(on) == 1 && on[0].owner != c.owner {
			c.active = false
			r.score[on[0].owner] += 2
			r.score[c.owner]--
			rec.Captures = append(rec.Captures, on[0].triple())
		}
	}

	for _, node := range r.nodes {
		near := r.unitsWhere(func(u refUnit) bool { return r.distance(u.at, node) <= 2 })
		if !r.charged[node] || len(near) == 0 {
			continue
		}
		r.charged[node] = false
		if owner := near[0].owner; slices.ContainsFunc(near, func(u refUnit) bool { return u.owner != owner }) {
			rec.Denied = append(rec.Denied, node)
		} else {
			r.energy[owner]++
			r.collected[owner]++
			rec.Collected[strconv.Itoa(owner)] = append(rec.Collected[strconv.Itoa(owner)], node)
		}
	}

	for _, c := range slices.SortedStableFunc(slices.Values(r.cores), func(a, b *refCore) int { return a.lastSpawn - b.lastSpawn }) {
		if c.active && len(r.unitsOn(c.at)) == 0 && r.energy[c.owner] >= r.Cost {
			r.energy[c.owner] -= r.Cost
			c.lastSpawn = r.turn
			r.units = append(r.units, c.refUnit)
			rec.Spawns = append(rec.Spawns, c.triple())
		}
	}

	for _, node := range r.nodes {
		if r.turn%r.Interval == 0 && !r.charged[node] {
			r.charged[node] = true
			rec.Charged = append(rec.Charged, node)
		}
	}

	r.turn++
	r.checkEnd(began)
	rec.Scores = slices.Clone(r.score)
	return rec
}

func (r *reference) checkEnd(began []int) {
	for seat := range r.dominant {
		r.dominant[seat]++
		if 5*r.count(seat) < 4*len(r.units) {
			r.dominant[seat] = 0
		}
	}
	switch alive := r.alive(); {
	case len(alive) == 1:
		for _, c := range r.cores {
			if c.active && c.owner != alive[0] {
				r.score[alive[0]] += 2
			}
		}
		r.end("sole_survivor", alive)
	case len(alive) == 0:
		r.end("annihilation", began)
	case slices.Contains(r.dominant, 100):
		r.end("dominance", []int{slices.Index(r.dominant, 100)})
	case r.turn == r.MaxTurns:
		r.end("turn_limit", nil)
	}
}

func (r *reference) end(condition string, first []int) {
	r.result = &refResult{Condition: condition, Scores: r.score, Energy: r.collected, Kills: r.kills}
	key := func(seat int) []int {
		if slices.Contains(first, seat) {
			return []int{1}
		}
		return []int{0, r.score[seat], r.collected[seat], r.count(seat)}
	}
	var firsts []int
	for seat := range r.score {
		place := 1
		for other := range r.score {
			if slices.Compare(key(other), key(seat)) > 0 {
				place++
			}
		}
		if place == 1 {
			firsts = append(firsts, seat)
		}
		r.result.Places = append(r.result.Places, place)
		r.result.Bots = append(r.result.Bots, r.count(seat))
	}
	if len(firsts) == 1 {
		r.result.Winner = &firsts[0]
	}
}

type refItem struct {
	Row    int   `json:"row"`
	Col    int   `json:"col"`
	Owner  *int  `json:"owner,omitempty"`
	Active *bool `json:"active,omitempty"`
}

type refRequest struct {
	MatchID string    `json:"match_id"`
	Turn    int       `json:"turn"`
	Config  refConfig `json:"config"`
	You     struct {
		ID     int `json:"id"`
		Energy int `json:"energy"`
		Score  int `json:"score"`
	} `json:"you"`
	Bots   []refItem `json:"bots"`
	Energy []refItem `json:"energy"`
	Cores  []refItem `json:"cores"`
	Walls  []refItem `json:"walls"`
	Dead   []refItem `json:"dead"`
}

func (r *reference) request(seat int) []byte {
	type thing struct {
		at     pos
		owner  *int
		active *bool
	}
	list := func(things []thing) []refItem {
		items := []refItem{}
		slices.SortStableFunc(things, func(a, b thing) int { return byPosition(a.at, b.at) })
		for _, th := range things {
			if !slices.ContainsFunc(r.units, func(u refUnit) bool { return u.owner == seat && r.distance(u.at, th.at) <= r.Vision }) {
				continue
			}
			item := refItem{Row: th.at[0], Col: th.at[1], Active: th.active}
			if th.owner != nil {
				if !slices.Contains(r.met[seat], *th.owner) {
					r.met[seat] = append(r.met[seat], *th.owner)
				}
				item.Owner = new(slices.Index(r.met[seat], *th.owner))
			}
			items = append(items, item)
		}
		return items
	}
	var bots, energy, cores, walls, dead []thing
	for _, u := range r.units {
		bots = append(bots, thing{at: u.at, owner: &u.owner})
	}
	for _, node := range r.nodes {
		if r.charged[node] {
			energy = append(energy, thing{at: node})
		}
	}
	for _, c := range r.cores {
		cores = append(cores, thing{c.at, &c.owner, &c.active})
	}
	for _, wall := range r.walls {
		walls = append(walls, thing{at: wall})
	}
	for _, u := range r.dead {
		dead = append(dead, thing{at: u.at, owner: &u.owner})
	}
	request := refRequest{
		MatchID: matchID, Turn: r.turn, Config: r.refConfig,
		Bots: list(bots), Energy: list(energy), Cores: list(cores), Walls: list(walls), Dead: list(dead),
	}
	slices.SortFunc(request.Dead, func(a, b refItem) int { return cmp.Or(a.Row-b.Row, a.Col-b.Col, *a.Owner-*b.Owner) })
	request.You.Energy, request.You.Score = r.energy[seat], r.score[seat]
	return toJSON(request)
}

func toJSON(value any) []byte {
	text, err := json.Marshal(value)
	if err != nil {
		panic(err)
	}
	return text
}
