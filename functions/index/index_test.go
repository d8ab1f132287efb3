package index_test

import (
	"encoding/json"
	"maps"
	"strings"
	"testing"
	"time"

	"github.com/aicodebattle/acb/functions/internal/functiontest"
	"github.com/aicodebattle/acb/layers/published"
)

type obj = map[string]any

// arenaWithTwoBots also returns the ids of the two bots.
func arenaWithTwoBots(t *testing.T) (*functiontest.Arena, []string) {
	a := functiontest.NewForOneMatch(t)
	return a, []string{a.Bot("one").ID, a.Bot("two").ID}
}

func TestAnEmptyArenaPublishesEmptyListsAndNoNulls(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t, "one", "two")
	a.Run("index")
	files := a.PublicFiles.Snapshot("data/")
	a.Equal(len(files) >= 5, true)
	for key, text := range files {
		if strings.Contains(strings.ReplaceAll(text, `"last_match":null`, ""), "null") {
			t.Errorf("%s has a null: %s", key, text)
		}
	}
}

func TestThePublishedMapIsTheOneThatWasPlayed(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t, "one", "two")
	a.Run("index")
	id := a.PlayRound()[0].MatchID
	var played obj
	a.Must(json.Unmarshal(a.Replay(id).Map, &played))
	a.Equal(functiontest.ReadFile[obj](a, published.MapKey(a.PublishedMatch(id).MapID)), played)
}

func TestTheEvolversFilesAreNotOverwritten(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t)
	a.Must(a.Public.Put(t.Context(), published.LineageKey, []byte(`"the evolver's"`)))
	a.Run("index")
	a.Equal(functiontest.ReadFile[string](a, published.LineageKey), "the evolver's")
}

func TestRepublishingRestoresEveryDeletedFile(t *testing.T) {
	t.Parallel()
	a := functiontest.New(t, "one", "two")
	a.AddResults(2, a.Bot("one").ID, a.Bot("two").ID)
	a.Run("index")
	before := a.PublicFiles.Snapshot("")
	for key := range before {
		if !strings.HasPrefix(key, "replays/") {
			a.Must(a.Public.Delete(t.Context(), key))
		}
	}
	a.Must(a.Store.RepublishAll(t.Context()))
	a.Run("index")
	a.Equal(maps.Equal(a.PublicFiles.Snapshot(""), before), true)
}

// costOf returns the rows read and the files written to add this many results and publish them.
func costOf(a *functiontest.Arena, results int, bots []string) [2]int64 {
	a.Run("index")
	rows, puts := a.DB.Rows.Load(), a.PublicFiles.Puts.Load()
	a.AddResults(results, bots...)
	a.Run("index")
	return [2]int64{a.DB.Rows.Load() - rows, a.PublicFiles.Puts.Load() - puts}
}

func TestARunWithNoChangeOnlyReadsItsMemo(t *testing.T) {
	t.Parallel()
	a, bots := arenaWithTwoBots(t)
	a.AddResults(3, bots...)
	a.Equal(costOf(a, 0, bots), []int{1, 0})
}

func TestTheCostOfOneResultDoesNotGrowWithTheHistory(t *testing.T) {
	t.Parallel()
	a, bots := arenaWithTwoBots(t)
	a.AddResults(50, bots...)
	early := costOf(a, 1, bots)
	// The replay, the match, two profiles and four lists.
	a.Equal(early[1], 8)
	a.PadHistory(947)
	a.AddResults(3, bots...)
	a.Equal(costOf(a, 1, bots), early)
}

func TestMatchesAreListedInPagesOfAThousand(t *testing.T) {
	t.Parallel()
	a, bots := arenaWithTwoBots(t)
	a.AddResults(1, bots...)
	a.PadHistory(997)
	a.AddResults(3, bots...)
	a.Run("index")
	a.AddResults(1, bots...)
	a.Run("index")
	recent := functiontest.ReadFile[published.MatchList](a, "data/matches/index.json")
	a.Equal([]int{recent.Total, recent.Pages, len(recent.Matches), recent.Matches[0].Number, recent.Matches[999].Number}, []int{1002, 1, 1000, 1002, 3})
	page := functiontest.ReadFile[published.MatchList](a, "data/matches/index-1.json")
	a.Equal([]int{len(page.Matches), page.Matches[0].Number, page.Matches[999].Number}, []int{1000, 1000, 1})
}

func TestDamagedListsAreRebuilt(t *testing.T) {
	t.Parallel()
	a, bots := arenaWithTwoBots(t)
	a.AddResults(2, bots...)
	a.Run("index")
	for _, key := range []string{"data/leaderboard.json", "data/matches/index.json"} {
		a.Must(a.Public.Put(t.Context(), key, []byte("{truncated")))
	}
	a.AddResults(1, bots...)
	a.Run("index")
	a.CheckPublishedFiles()
}

func TestTheLastDaysRecordExpiresWithoutANewMatch(t *testing.T) {
	t.Parallel()
	a, bots := arenaWithTwoBots(t)
	a.AddResults(3, bots...)
	a.Run("index")
	a.Advance(25 * time.Hour)
	a.Run("index")
	a.Equal(functiontest.ReadFile[published.Leaderboard](a, "data/leaderboard.json").Entries[0].Records, obj{
		"day": obj{}, "week": obj{"2": []int{2, 1, 0}}, "month": obj{"2": []int{2, 1, 0}}, "all": obj{"2": []int{2, 1, 0}},
	})
}

func TestAStalledRunCannotLeaveOldFiles(t *testing.T) {
	t.Parallel()
	a := functiontest.NewForOneMatch(t)
	bots := []string{a.Bot("one").ID, a.Bot("two").ID}
	a.AddResults(1, bots...)
	a.OnWrite = func(what string, write func() error) error {
		if what == "put data/matches/index.json" {
			a.OnWrite = nil
			a.AddResults(2, bots...)
			a.Run("index")
		}
		return write()
	}
	a.Run("index", "index")
	a.CheckPublishedFiles()
}
