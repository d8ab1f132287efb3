package story

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/aicodebattle/acb/engine"
)

// tag returns the placeholder for a bot's name. Names are filled in last, so that none is ever
// part of a prompt or a template.
func tag[S ~int](seat S) string { return fmt.Sprintf("{P%d}", seat+1) }

// named replaces the tags with the bots' names. It adds the seat number to bots that have the same name.
func (r *Reading) named(text string) string {
	var pairs []string
	for seat, player := range r.replay.Players {
		name := player.Name
		for other, rival := range r.replay.Players {
			if other != seat && rival.Name == player.Name {
				name = fmt.Sprintf("%s (seat %d)", player.Name, seat)
			}
		}
		pairs = append(pairs, tag(seat), name)
	}
	return strings.NewReplacer(pairs...).Replace(text)
}

// nobody is the gainer to pass to describeTurns when the text is not meant to explain one seat's gain.
const nobody = -1

// summed adds up the events of some turns.
func (r *Reading) summed(from, to int) (sums []engine.Event) {
	for _, e := range slices.Concat(r.events[from : to+1]...) {
		same := func(sum engine.Event) bool {
			return sum.Phrase == e.Phrase && sum.Seat == e.Seat && sum.Other == e.Other
		}
		if i := slices.IndexFunc(sums, same); i >= 0 {
			sums[i].Count += e.Count
		} else {
			sums = append(sums, e)
		}
	}
	return sums
}

// describeTurns describes the two or three most important events in a range of turns. It
// prefers those that explain why the seat gainer gained. It returns "" if nothing happened.
func (r *Reading) describeTurns(from, to, gainer int) string {
	weight := func(e engine.Event) int {
		size := max(e.Weight, -e.Weight) * e.Count
		if (e.Weight > 0) == (int(e.Seat) == gainer) && gainer != nobody {
			return 4 * size
		}
		return size
	}
	sums := r.summed(from, to)
	slices.SortStableFunc(sums, func(a, b engine.Event) int { return weight(b) - weight(a) })
	var subjects []engine.Seat
	actions := map[engine.Seat][]string{}
	for i, e := range sums[:min(len(sums), 3)] {
		if weight(e)*[]int{1, 20, 3}[i] < weight(sums[0]) {
			break
		}
		if actions[e.Seat] == nil {
			subjects = append(subjects, e.Seat)
		}
		// Each seat's most important action comes last.
		actions[e.Seat] = slices.Insert(actions[e.Seat], 0, predicate(e))
	}
	var clauses []string
	for _, seat := range subjects {
		clauses = append(clauses, tag(seat)+" "+list(actions[seat]))
	}
	if len(clauses) == 2 {
		return clauses[0] + ", while " + clauses[1]
	}
	return list(clauses)
}

func predicate(e engine.Event) string {
	count, plural := strconv.Itoa(e.Count), "s"
	if e.Count == 1 && strings.Contains(e.Phrase, "{s}") {
		count, plural = "a", ""
	}
	return strings.NewReplacer("{other}", tag(e.Other), "{count}", count, "{s}", plural).Replace(e.Phrase)
}

// percent never returns 100%, because it describes a match that is not over yet.
func percent(chance float64) string { return fmt.Sprintf("%.0f%%", min(100*chance, 99)) }

func (r *Reading) verdict() string {
	var first []string
	for seat, place := range r.replay.Result.Places {
		if place == 1 {
			first = append(first, tag(seat))
		}
	}
	if len(first) == 1 {
		return first[0] + " wins"
	}
	return list(first) + " draw"
}

func list(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

func sentence(cause, effect string) string {
	if cause == "" {
		return effect + "."
	}
	return cause + ": " + effect + "."
}
