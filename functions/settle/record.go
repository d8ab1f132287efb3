package settle

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/aicodebattle/acb/layers/match"
	"github.com/aicodebattle/acb/layers/replay"
	"github.com/aicodebattle/acb/layers/standing"
	"github.com/aicodebattle/acb/layers/store"
)

const (
	crashesBeforePause = 3
	pause              = 30 * time.Minute
	keptFaults         = 100
)

func newRecord(open *store.OpenMatch, played *replay.Replay, bots []*store.Totals, now time.Time) *standing.Match {
	m := &standing.Match{
		ID: open.ID, Game: played.Game, MapID: open.MapID, Condition: played.Result.Condition, Turns: len(played.Turns),
		// As the database keeps it, so that recomputing gives the same.
		CompletedAt: now.UTC().Truncate(time.Millisecond),
	}
	for seat, bot := range bots {
		m.Seats = append(m.Seats, standing.Seat{
			BotID: bot.ID, Name: bot.Name, House: bot.Kind == store.House, Evolved: bot.Kind == store.Evolved,
			Place: played.Result.Places[seat], Score: played.Result.Scores[seat], Crashed: played.Calls[seat].Crashed, Calls: sumCalls(played.Calls[seat]),
		})
	}
	switch {
	case open.Challenge:
		m.Unrated = standing.Challenge
	// A bot that crashes alone says nothing about the arena.
	case len(m.Seats) > 1 && !slices.ContainsFunc(m.Seats, func(s standing.Seat) bool { return !s.Crashed }):
		m.Unrated = standing.AllCrashed
	}
	return m
}

func sumCalls(calls replay.Calls) standing.Calls {
	sum, failed := standing.Calls{Failures: map[string]int{}}, map[int]bool{}
	for _, failure := range calls.Failures {
		sum.Failures[failure.Kind]++
		failed[failure.Turn] = true
	}
	for turn, ms := range calls.MS {
		if ms != replay.NotAsked && !failed[turn] {
			sum.Add(standing.Calls{Answered: 1, TotalMS: ms, MaxMS: ms})
		}
	}
	return sum
}

// count brings each bot up to date with the match.
func count(m *standing.Match, bots []*store.Totals, faults [][]match.Fault) {
	standings := make([]*standing.Standing, len(bots))
	for seat, bot := range bots {
		standings[seat] = bot.Standing()
	}
	standing.Apply(m, standings)
	for seat, bot := range bots {
		bot.SetStanding(standings[seat])
		var fresh []store.Fault
		for _, fault := range slices.Backward(faults[seat]) {
			fresh = append(fresh, store.Fault{MatchID: m.ID, Turn: fault.Turn, At: m.CompletedAt.Truncate(time.Second), Failure: fault.Failure})
		}
		fresh = append(fresh, bot.Faults...)
		bot.Faults = fresh[:min(len(fresh), keptFaults)]
		// Neither our own fault nor another's challenge may pause a bot.
		if m.Unrated == "" {
			noteCrash(&bot.Bot, m.Seats[seat].Crashed, m.CompletedAt)
		}
	}
}

func noteCrash(bot *store.Bot, crashed bool, now time.Time) {
	if !crashed {
		bot.CrashStreak = 0
		return
	}
	bot.CrashStreak++
	if bot.CrashStreak%crashesBeforePause == 0 {
		bot.PausedUntil = now.Add(pause)
	}
}

func placings(m *standing.Match) string {
	seats := slices.Clone(m.Seats)
	slices.SortStableFunc(seats, func(a, b standing.Seat) int { return a.Place - b.Place })
	parts := make([]string, len(seats))
	for i, seat := range seats {
		parts[i] = fmt.Sprintf("%d:%s", seat.Place, seat.Name)
	}
	return strings.Join(parts, " ")
}
