package grid_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// A reply or record in our own exact layout is read by a fast path. A leading space forces the general parser.

func corrupt(random *rand.Rand, text string) string {
	const alphabet = `{}[]",:0129-e. Nsx`
	at := random.IntN(len(text))
	return string(slices.Replace([]byte(text), at, at+random.IntN(2), []byte(alphabet)[random.IntN(len(alphabet)):][:random.IntN(2)]...))
}

func TestTheFastReplyReaderAgreesWithTheGeneralOne(t *testing.T) {
	const reply = `{"moves":[{"row":0,"col":0,"direction":"S"},{"row":12,"col":0,"direction":"w"},{"row":100,"col":2,"direction":"E"}]}`
	c, m := board("A.A" + far)
	random := rand.New(rand.NewPCG(1, 3))
	outcome := func(text string) string {
		state := start(t, c, m)
		ignored, err := state.Order(0, []byte(text), "")
		state.Step()
		return fmt.Sprint(ignored, err, string(state.AppendRecord(nil)))
	}
	for range 1000 {
		text := corrupt(random, reply)
		same(t, text, outcome(text), outcome(" "+text))
	}
}

func TestTheFastRecordReaderAgreesWithTheGeneralOne(t *testing.T) {
	c, m := board("A.A" + far)
	record := playTurn(t, start(t, c, m), 2, orders{{0, 0}: "S", {0, 2}: "E", {12, 10}: "N"})
	if err := start(t, c, m).Redo([]byte(record)); err != nil || !strings.Contains(record, `],"1":[`) {
		t.Fatalf("%s: %v", record, err)
	}
	random := rand.New(rand.NewPCG(1, 4))
	for range 1000 {
		text := corrupt(random, record)
		same(t, text, fmt.Sprint(start(t, c, m).Redo([]byte(text))), fmt.Sprint(start(t, c, m).Redo([]byte(" "+text))))
	}
}

func TestMovesMayBeRecordedInAnyOrder(t *testing.T) {
	c, m := board("A.A" + far)
	const record = `{"moves":{"0":[{"from":[0,2],"dir":"E"},{"from":[0,0],"dir":"S"}]},"scores":[3,1]}`
	if err := start(t, c, m).Redo([]byte(record)); err != nil {
		t.Error(err)
	}
}
