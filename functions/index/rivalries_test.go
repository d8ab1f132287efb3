package index_test

import (
	"testing"

	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/standing"
)

// addMeetings adds and publishes a match for each letter of outcomes: W, L or D, for the first bot.
// The fourth match has the closest score.
func addMeetings(a *functiontest.Arena, first, second, outcomes string) (ids []string) {
	for i, outcome := range outcomes {
		id := a.AddResult([]string{a.Bot(first).ID, a.Bot(second).ID}, func(m *standing.Match) {
			m.Seats[0].Score = min(1+(i-3)*(i-3), 5)
			if outcome != 'L' {
				m.Seats[0].Place = 1
			}
			if outcome != 'W' {
				m.Seats[1].Place = 1
			}
		})
		ids = append(ids, id)
	}
	a.Run("index")
	return ids
}

func rivalries(a *functiontest.Arena) []published.Rivalry {
	return functiontest.ReadFile[published.Rivalries](a, published.RivalriesKey).Rivalries
}

func TestPairsWithTenMeetingsAreRankedByLengthAndBalance(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t, "one", "two", "three", "four")
	scores := func() (all []int) {
		for _, rivalry := range rivalries(a) {
			all = append(all, rivalry.Score)
		}
		return all
	}
	addMeetings(a, "one", "two", "WWWWWWWWWWWL")
	addMeetings(a, "one", "three", "WLWLWLWLD")
	addMeetings(a, "three", "four", "WWWDWLLWLL")
	a.Equal(scores(), []int{9, 2})
	addMeetings(a, "three", "one", "D")
	a.Equal(scores(), []int{10, 9, 2})
	a.CheckRatings()
}

func TestARivalryShowsWinsStreaksAndItsClosestAndRecentMatches(t *testing.T) {
	t.Parallel()
	a := functiontest.NewForOneMatch(t)
	ids := addMeetings(a, "one", "two", "WWWDWLLWLL")
	r := rivalries(a)[0]
	a.Equal([]int{r.Meetings, r.Draws}, []int{10, 1})
	sides := map[string][2]int{r.A.Name: {r.A.Wins, r.A.LongestStreak}, r.B.Name: {r.B.Wins, r.B.LongestStreak}}
	a.Equal(sides, obj{"one": []int{5, 3}, "two": []int{4, 2}})
	a.Equal([]any{r.ClosestMatch.MatchID, r.RecentMatches[0].MatchID, len(r.RecentMatches)}, []any{ids[3], ids[9], 5})
}
