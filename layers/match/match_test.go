package match

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/grid"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/replay"
)

// scripted is a bot whose answers come from a function.
type scripted struct {
	answer  func(botcall.Call) botcall.Answer
	warmUps int
}

func (s *scripted) WarmUp(context.Context)                                   { s.warmUps++ }
func (s *scripted) Turn(_ context.Context, call botcall.Call) botcall.Answer { return s.answer(call) }
func (s *scripted) Close()                                                   {}

func says(body string) botcall.Answer { return botcall.Answer{Body: []byte(body)} }

func stay(botcall.Call) botcall.Answer { return says(`{"moves":null}`) }

// erratic's answer depends only on the request, so any difference in the requests changes the match.
func erratic(failPercent int) func(botcall.Call) botcall.Answer {
	return func(call botcall.Call) botcall.Answer {
		hash := fnv.New64()
		hash.Write(call.Body)
		random := rand.New(rand.NewPCG(hash.Sum64(), 0))
		if random.IntN(100) < failPercent {
			return says("private words")
		}
		var view struct{ Bots []struct{ Row, Col int } }
		_ = json.Unmarshal(call.Body, &view)
		var moves []string
		for _, unit := range view.Bots {
			moves = append(moves, fmt.Sprintf(`{"row":%d,"col":%d,"direction":"%c"}`, unit.Row, unit.Col, "NESW?"[random.IntN(5)]))
		}
		return says(`{"moves":[` + strings.Join(moves, ",") + `]}`)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// newMatch puts cores and nodes close together, so that random play produces every kind of event.
func newMatch(id, turns int, bots ...func(botcall.Call) botcall.Answer) *Match {
	m := &Match{}
	var players []replay.Player
	var cores, nodes []string
	for seat, answer := range bots {
		m.Seats = append(m.Seats, Seat{Bot: &scripted{answer: answer}})
		players = append(players, replay.Player{BotID: fmt.Sprint("b_", seat)})
		cores = append(cores, fmt.Sprintf(`{"pos":[%d,%d],"owner":%d}`, seat/2*4, seat%2*4, seat))
		nodes = append(nodes, fmt.Sprintf(`[%d,%d]`, seat/2*4+1, seat%2*4+1))
	}
	setup := must(grid.Game{}.Prepare(engine.Options{
		Seats: len(bots), MaxTurns: turns, Settings: map[string]string{"spawn_cost": "1", "energy_interval": "2", "attack_radius2": "1", "vision_radius2": "9"},
		Map: fmt.Appendf(nil, `{"rows":30,"cols":30,"walls":[[2,2]],"energy_nodes":[%s],"cores":[%s]}`, strings.Join(nodes, ","), strings.Join(cores, ",")),
	}))
	m.Header = replay.NewHeader(grid.Game{}, setup, fmt.Sprintf("m_%08x", id), time.Unix(0, 0), players)
	return m
}

// stored returns a chunk after it has been encoded as JSON and decoded again.
func stored(c *Chunk) (back *Chunk) {
	must(0, json.Unmarshal(must(json.Marshal(c)), &back))
	return back
}

func play(t *testing.T, m *Match) *replay.Replay {
	r, _, err := m.Play(t.Context())
	return must(r, err)
}

func TestChunksOfAnySizeGiveTheSameReplayAndItVerifies(t *testing.T) {
	var all []byte
	for seed := range 15 {
		m := newMatch(seed, 70, []func(botcall.Call) botcall.Answer{erratic(0), erratic(10), erratic(85), erratic(0), erratic(0), erratic(30)}[:2+seed%5]...)
		whole := must(json.Marshal(play(t, m)))
		if err := must(replay.Parse(whole)).Verify(); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		var chunks []*Chunk
		var previous *Chunk
		for random := rand.New(rand.NewPCG(uint64(seed), 0)); previous == nil || previous.Result == nil; {
			chunk := stored(must(m.PlayChunk(t.Context(), previous, Limits{Turns: 1 + random.IntN(1+seed*3)})))
			if err := Audit(m.Header, previous, chunk); err != nil {
				t.Fatalf("seed %d: an honest chunk was refused: %v", seed, err)
			}
			chunks = append(chunks, chunk)
			previous = stored(chunk.Checkpoint())
		}
		joined, _, err := Assemble(m.Header, chunks)
		if !bytes.Equal(must(json.Marshal(must(joined, err))), whole) {
			t.Errorf("seed %d: %d chunks give another replay than one", seed, len(chunks))
		}
		all = append(all, whole...)
	}
	for _, event := range []string{`"deaths"`, `"captures"`, `"spawns"`, `"crashed":true`, `"kind":"json"`, `"no_unit"`} {
		if !bytes.Contains(all, []byte(event)) {
			t.Errorf("no match had %s, so the test does not cover it", event)
		}
	}
	if bytes.Contains(all, []byte("private")) {
		t.Error("a replay quotes a reply")
	}
}

func TestTenFailuresInARowAreACrash(t *testing.T) {
	var asked []int
	m := newMatch(0, 30, stay, func(call botcall.Call) botcall.Answer {
		asked = append(asked, call.Turn)
		if call.Turn == 9 {
			return stay(call)
		}
		return says([]string{`{"moves":[`, `{"orders":[]}`}[call.Turn%2])
	})
	r := play(t, m)
	calls := r.Calls[1]
	if len(asked) != 20 || len(calls.Failures) != 19 || !calls.Crashed || r.Calls[0].Crashed || len(r.Turns) != 30 {
		t.Fatalf("asked on %v, with %+v", asked, calls)
	}
	if calls.Failures[0].Kind != "json" || calls.Failures[1].Kind != "schema" || calls.MS[19] != 0 || calls.MS[20] != replay.NotAsked {
		t.Errorf("got %+v", calls)
	}
}

func TestAMatchEndsWhenEveryBotHasCrashed(t *testing.T) {
	broken := func(botcall.Call) botcall.Answer { return says("") }
	m := newMatch(0, 30, broken, broken)
	m.Seats[1].Bot = &botcall.Local{Strategy: struct{ botcall.Strategy }{}} // It panics.
	r := play(t, m)
	if result := string(must(json.Marshal(r.Result))); !r.Calls[0].Crashed || !r.Calls[1].Crashed || !strings.HasPrefix(result, `{"winner":null,"condition":"turn_limit","places":[1,1]`) {
		t.Errorf("got %s with %+v", result, r.Calls)
	}
}

func TestBotsAreCalledConcurrently(t *testing.T) {
	var arrived sync.WaitGroup
	arrived.Add(3)
	meet := func(call botcall.Call) botcall.Answer {
		arrived.Done()
		arrived.Wait()
		return stay(call)
	}
	if r := play(t, newMatch(0, 1, meet, meet, meet)); len(r.Turns) != 1 {
		t.Errorf("got %d turns", len(r.Turns))
	}
}

func TestEachChunkWarmsUpAndKeepsToItsTime(t *testing.T) {
	m := newMatch(0, 30, stay, func(call botcall.Call) botcall.Answer {
		time.Sleep(2 * time.Millisecond)
		return stay(call)
	})
	first := must(m.PlayChunk(t.Context(), nil, Limits{Time: time.Millisecond}))
	second := must(m.PlayChunk(t.Context(), first, Limits{Time: time.Millisecond}))
	if warmUps := m.Seats[1].Bot.(*scripted).warmUps; second.NextTurn() != 2 || warmUps != 2 {
		t.Errorf("got %d turns and %d warm-ups, want 2 of each", second.NextTurn(), warmUps)
	}
	if _, _, err := Assemble(m.Header, []*Chunk{first, second}); err == nil {
		t.Error("an unfinished match was assembled")
	}
}

func TestAnInterruptedTurnCountsAgainstNobody(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	m := newMatch(0, 30, stay, func(call botcall.Call) botcall.Answer {
		if call.Turn < 4 {
			return stay(call)
		}
		cancel()
		return botcall.Answer{Failure: &botcall.Failure{Kind: botcall.Timeout}}
	})
	if chunk := must(m.PlayChunk(ctx, nil, Limits{})); len(chunk.Turns) != 4 || len(chunk.Seats[1].Faults) != 0 {
		t.Errorf("got %d turns and %+v", len(chunk.Turns), chunk.Seats[1])
	}
}

func TestAuditTrustsOnlyTheMoves(t *testing.T) {
	m := newMatch(0, 12, stay, stay)
	first := must(m.PlayChunk(t.Context(), nil, Limits{Turns: 6}))
	last := must(m.PlayChunk(t.Context(), first, Limits{}))
	edit := func(c *Chunk, old, forged string) {
		c.Turns[2] = bytes.Replace(c.Turns[2], []byte(old), []byte(forged), 1)
	}
	fault := func(turn int, kind, detail string) []Fault {
		return []Fault{{turn, botcall.Failure{Kind: kind, Detail: detail}}}
	}
	for name, forge := range map[string]func(*Chunk){
		"a score":                  func(c *Chunk) { edit(c, `"scores":[1`, `"scores":[9`) },
		"a spawn":                  func(c *Chunk) { edit(c, `"scores"`, `"spawns":[[9,9,0]],"scores"`) },
		"a rival's unit":           func(c *Chunk) { edit(c, `"scores"`, `"moves":{"0":[{"from":[0,4],"dir":"N"}]},"scores"`) },
		"a seat too many":          func(c *Chunk) { edit(c, `"scores"`, `"moves":{"200":[{"from":[0,0],"dir":"N"}]},"scores"`) },
		"the places":               func(c *Chunk) { c.Result.Places = []int{1, 2} },
		"the winner":               func(c *Chunk) { c.Result.StatedWinner = new(engine.Seat(0)) },
		"no result":                func(c *Chunk) { c.Result = nil },
		"another first turn":       func(c *Chunk) { c.FirstTurn = 0 },
		"another version":          func(c *Chunk) { c.Version = 2 },
		"a seat less":              func(c *Chunk) { c.Seats = c.Seats[:1] },
		"too few timings":          func(c *Chunk) { c.Seats[0].MS = nil },
		"a negative timing":        func(c *Chunk) { c.Seats[0].MS[0] = -5 },
		"another turn's fault":     func(c *Chunk) { c.Seats[0].Faults = fault(2, "json", "") },
		"an unknown kind":          func(c *Chunk) { c.Seats[0].Faults = fault(7, "rude", "") },
		"a long detail":            func(c *Chunk) { c.Seats[0].Faults = fault(7, "json", strings.Repeat("x", 5000)) },
		"stray ignored":            func(c *Chunk) { c.Seats[0].Ignored = []replay.Ignored{{Turn: 99, Count: 1}} },
		"a crash without failures": func(c *Chunk) { c.Seats[0].Crashed = true },
		"an early end": func(c *Chunk) {
			c.Turns, c.Seats[0].MS, c.Seats[1].MS = c.Turns[:3], make([]int, 3), make([]int, 3)
		},
		"a turn after the end": func(c *Chunk) {
			c.Turns, c.Seats[0].MS, c.Seats[1].MS = append(c.Turns, c.Turns[5]), make([]int, 7), make([]int, 7)
		},
	} {
		forged := stored(last)
		forge(forged)
		if Audit(m.Header, first, forged) == nil {
			t.Errorf("%s: the forged chunk was accepted", name)
		}
	}

	padded := stored(last)
	padded.Snapshot = slices.Clone(first.Snapshot)
	edit(padded, `"scores"`, `"advert":"buy now","scores"`)
	if err := Audit(m.Header, first, padded); err != nil || !bytes.Equal(must(json.Marshal(padded)), must(json.Marshal(last))) {
		t.Errorf("the audit should leave its own position and records: %v", err)
	}
}
