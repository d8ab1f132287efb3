package grid_test

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/grid"
	"github.com/aicodebattle/acb/engine/grid/gridmap"
	"github.com/aicodebattle/acb/engine/internal/conformance"
)

const matchID = "m_0a1b2c3d"

func start(t testing.TB, c refConfig, m *gridmap.Map) engine.State {
	t.Helper()
	setup := engine.Setup{MatchID: matchID, Names: make([]string, m.Players), Config: toJSON(c), Map: toJSON(m)}
	state, err := grid.Game{}.Start(setup, nil)
	if err != nil {
		t.Fatal(err)
	}
	return state
}

// randomSmallGame is a random game crowded around a corner of the board, so that play covers every rule, the wrap at
// the edges, and the boundary between a bit row's two words.
func randomSmallGame(random *rand.Rand) (refConfig, *gridmap.Map) {
	pick := func(values ...int) int { return values[random.IntN(len(values))] }
	m := &gridmap.Map{ID: "skirmish", Rows: pick(30, 31, 120), Cols: pick(30, 64, 65, 70, 120), Players: 2 + random.IntN(5)}
	side := pick(9, 14, 24)
	free := random.Perm(side * side)
	take := func() pos {
		n := free[0]
		free = free[1:]
		return pos{(m.Rows + n/side - side/2) % m.Rows, (m.Cols + n%side - side/2) % m.Cols}
	}
	for i := range m.Players + random.IntN(16) {
		owner := i
		if i >= m.Players {
			owner = pick(0, 0, random.IntN(m.Players))
		}
		m.Cores = append(m.Cores, gridmap.Core{Pos: take(), Owner: owner})
	}
	for range 25 {
		m.Walls = append(m.Walls, take())
		m.EnergyNodes = append(m.EnergyNodes, take())
	}
	return refConfig{m.Rows, m.Cols, pick(1, 30, 60), pick(1, 8, 49, 400), pick(1, 1, 2, 5, 50), pick(1, 2, 3), pick(1, 3, 10)}, m
}

func randomOrders(random *rand.Rand, units []refUnit) map[pos]string {
	orders := map[pos]string{}
	for _, u := range units {
		if d := random.IntN(5); d < 4 {
			orders[u.at] = "NESW"[d : d+1]
		}
	}
	return orders
}

func replyOf(orders map[pos]string) []byte {
	moves := []map[string]any{}
	for at, dir := range orders {
		moves = append(moves, map[string]any{"row": at[0], "col": at[1], "direction": dir})
	}
	return toJSON(map[string]any{"moves": moves})
}

// playTurn gives every seat all the orders: each can move only its own units.
func playTurn(t testing.TB, state engine.State, seats int, orders map[pos]string) string {
	t.Helper()
	reply := replyOf(orders)
	for seat := range engine.Seat(seats) {
		if _, err := state.Order(seat, reply, ""); err != nil {
			t.Fatal(err)
		}
	}
	state.Step()
	return string(state.AppendRecord(nil))
}

func resultOf(state engine.State) string {
	if state.Result() == nil {
		return "null"
	}
	return string(toJSON(state.Result().Written()))
}

func same(t *testing.T, what, got, want string) {
	t.Helper()
	if got != want {
		t.Fatalf("%s\n got: %s\nwant: %s", what, got, want)
	}
}

func TestEngineEqualsReference(t *testing.T) {
	met := map[string]int{}
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		c, m := randomSmallGame(random)
		state, ref := start(t, c, m), newReference(c, m)
		for ref.result == nil {
			for seat := range m.Players {
				if state.Asks(engine.Seat(seat)) != (ref.count(seat) > 0) {
					t.Fatalf("seed %d, turn %d: seat %d has the wrong value of Asks", seed, ref.turn, seat)
				}
				same(t, "request", string(state.AppendRequest(nil, engine.Seat(seat), "")), string(ref.request(seat)))
			}
			orders := randomOrders(random, ref.units)
			record := ref.step(orders)
			same(t, "record", playTurn(t, state, m.Players, orders), string(toJSON(record)))
			same(t, "result", resultOf(state), string(toJSON(ref.result)))
			met["capture"] += len(record.Captures)
			met["denial"] += len(record.Denied)
			met["spawn"] += len(record.Spawns)
		}
		met[ref.result.Condition]++
	}
	for _, rule := range []string{"capture", "denial", "spawn", "sole_survivor", "annihilation", "turn_limit"} {
		if met[rule] == 0 {
			t.Errorf("no game had a %s", rule)
		}
	}
}

func TestSwappingSeatsSwapsTheResultButChangesNoRequest(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 1))
		c, m := randomSmallGame(random)
		seatFor, swapped := random.Perm(m.Players), *m
		swapped.Cores = slices.Clone(m.Cores)
		for i := range swapped.Cores {
			swapped.Cores[i].Owner = seatFor[m.Cores[i].Owner]
		}
		a, b, ref := start(t, c, m), start(t, c, &swapped), newReference(c, m)
		for a.Result() == nil {
			for seat, other := range seatFor {
				same(t, "request", string(b.AppendRequest(nil, engine.Seat(other), "")), string(a.AppendRequest(nil, engine.Seat(seat), "")))
			}
			orders := randomOrders(random, ref.units)
			ref.step(orders)
			playTurn(t, a, m.Players, orders)
			playTurn(t, b, m.Players, orders)
		}
		for seat, other := range seatFor {
			if a.Result().Places[seat] != b.Result().Places[other] || a.Result().Scores[seat] != b.Result().Scores[other] {
				t.Fatalf("seed %d: %s became %s under the swap %v", seed, resultOf(a), resultOf(b), seatFor)
			}
		}
	}
}

func parseRequest(text []byte) (request refRequest, own []refUnit) {
	if err := json.Unmarshal(text, &request); err != nil {
		panic(err)
	}
	for _, item := range request.Bots {
		if *item.Owner == 0 {
			own = append(own, refUnit{at: pos{item.Row, item.Col}})
		}
	}
	return request, own
}

func TestNoRequestHasATileOutOfSight(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 2))
		c, m := randomSmallGame(random)
		state, measurer := start(t, c, m), reference{refConfig: c}
		for state.Result() == nil {
			var everyone []refUnit
			for seat := range engine.Seat(m.Players) {
				request, own := parseRequest(state.AppendRequest(nil, seat, ""))
				everyone = append(everyone, own...)
				for _, item := range slices.Concat(request.Bots, request.Energy, request.Cores, request.Walls, request.Dead) {
					if !slices.ContainsFunc(own, func(u refUnit) bool { return measurer.distance(u.at, pos{item.Row, item.Col}) <= c.Vision }) {
						t.Fatalf("seed %d, turn %d: seat %d is told of %+v", seed, state.Turn(), seat, item)
					}
				}
			}
			playTurn(t, state, m.Players, randomOrders(random, everyone))
		}
	}
}

func TestConformance(t *testing.T) {
	conformance.Run(t, grid.Game{}, func(random *rand.Rand, request []byte) []byte {
		_, own := parseRequest(request)
		return replyOf(randomOrders(random, own))
	})
}

func TestATurnAllocatesNothing(t *testing.T) {
	c, m := board("A.e.A.e.A/./././././B.e.B.e.B")
	c.MaxTurns = 10_000
	state := start(t, c, m)
	replies := [][]byte{replyOf(map[pos]string{{0, 0}: "E"}), replyOf(map[pos]string{{0, 1}: "W"})}
	buffer := make([]byte, 0, 1<<16)
	turn := func() {
		_, _ = state.Order(0, replies[state.Turn()%2], "")
		state.Step()
		state.AppendRecord(state.AppendRequest(buffer, 0, ""))
	}
	if allocations := testing.AllocsPerRun(200, turn); allocations != 0 {
		t.Errorf("%v allocations a turn", allocations)
	}
}
