package kit

import (
	"encoding/json"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func sample(t *testing.T) string {
	t.Helper()
	body, err := os.ReadFile("../request.json")
	if err != nil {
		t.Fatal(err)
	}
	return string(body)
}

func TestMemoryIsBySeatAndBounded(t *testing.T) {
	seen := 0
	bot, opening := NewBot(func(g *Game) { g.Notes[0]++; seen = g.Notes[0] }), sample(t)
	ask := func(botID string, turn, want int) {
		t.Helper()
		seen = 0
		body := strings.Replace(opening, `"turn":0`, `"turn":`+strconv.Itoa(turn), 1)
		if _, err := bot.Turn(nil, botID, []byte(body)); err != nil || seen != want {
			t.Fatalf("%s has seen %d turns on turn %d, want %d: %v", botID, seen, turn, want, err)
		}
	}
	ask("a", 0, 1)
	ask("a", 1, 2)
	ask("a", 1, 0) // The previous reply is repeated.
	ask("b", 2, 1)
	ask("a", 2, 3)
	ask("a", 0, 1)
	for i := range MaxSeats - 1 {
		ask(strconv.Itoa(i), 0, 1)
	}
	ask("a", 3, 2)
	ask("b", 3, 1)
	bot.Forget("another match")
	ask("b", 4, 2)
	var request Request
	if err := request.Parse([]byte(opening)); err != nil {
		t.Fatal(err)
	}
	bot.Forget(request.MatchID)
	ask("b", 5, 1)
}

func TestTheFastReaderAgreesWithTheStandardOne(t *testing.T) {
	const alphabet = `{}[]",:0159-e. \tr`
	random, taken, opening := rand.New(rand.NewPCG(1, 2)), 0, sample(t)
	opening = strings.NewReplacer(
		`"bots":[`, `"bots":[{"row":0,"col":10,"owner":1},{"row":59,"col":9,"owner":12},`,
		`"walls":[`, `"walls":[{"row":1,"col":0},{"row":10,"col":119},{"row":100,"col":20},{"row":99,"col":99},`,
	).Replace(opening)
	for range 20_000 {
		body := []byte(opening)
		at := random.IntN(len(body))
		body = slices.Replace(body, at, at+random.IntN(2), alphabet[random.IntN(len(alphabet))])
		quick, standard := Request{Dead: []Sighting{}}, Request{}
		if !quick.scan(body) {
			continue
		}
		taken++
		if json.Unmarshal(body, &standard) != nil || !reflect.DeepEqual(quick, standard) {
			t.Fatalf("%s is read as %+v", body, quick)
		}
	}
	if taken == 0 {
		t.Error("the fast reader accepted nothing")
	}
}

func TestAssignFindsTheLeastTotal(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		const rows, cols = 3, 5
		costs := random.Perm(rows * cols)
		cost := func(row, col int) int { return costs[row*cols+col] / 2 }
		total := func(a, b, c int) int {
			if a == b || a == c || b == c {
				return All
			}
			return cost(0, a) + cost(1, b) + cost(2, c)
		}
		least := All
		for n := range cols * cols * cols {
			least = min(least, total(n%cols, n/cols%cols, n/cols/cols))
		}
		if got := Assign(rows, cols, cost); total(got[0], got[1], got[2]) != least {
			t.Fatalf("%v for %v; the least is %d", got, costs, least)
		}
	}
}

func TestTheCentreOfAGroupAcrossAnEdge(t *testing.T) {
	b := NewBoard(60, 60)
	if got := b.Centre([]Tile{b.At(58, 0), b.At(0, 0), b.At(2, 0)}); got != 0 {
		t.Errorf("got tile %d", got)
	}
}

func TestTheGeneratorsFirstNumbers(t *testing.T) {
	r := NewRandom("m_0a1b2c3d", 0)
	if got := []int{r.Below(1000), r.Below(1000), r.Below(1000)}; !slices.Equal(got, []int{198, 76, 636}) {
		t.Errorf("got %v", got)
	}
}
