package functions_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/model"
	"github.com/aicodebattle/acb/layers/published"
	"github.com/aicodebattle/acb/layers/standing"
	"github.com/aicodebattle/acb/layers/store"
)

// serveModel answers with what reply makes of the prompt, at a cost of 10 cents a call.
func (w *world) serveModel(dailyUSD float64, reply func(prompt string) string) (calls *atomic.Int64) {
	calls = new(atomic.Int64)
	server := httptest.NewServer(http.HandlerFunc(func(out http.ResponseWriter, r *http.Request) {
		var request struct{ Messages []struct{ Content string } }
		_ = json.NewDecoder(r.Body).Decode(&request)
		calls.Add(1)
		out.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(out).Encode(obj{
			"choices": []obj{{"message": obj{"content": reply(request.Messages[1].Content)}}}, "usage": obj{"completion_tokens": 1000},
		})
	}))
	w.Cleanup(server.Close)
	w.Model = func(context.Context) (*model.Config, error) {
		return &model.Config{Provider: model.OpenAI, Name: "mock", URL: server.URL, OutputPrice: 100, DailyUSD: dailyUSD}, nil
	}
	return calls
}

func TestCommentaryIsChosenOrAskedForAndFallsBackOnTemplates(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "house")
	bot, nonsense := w.join("mine"), false
	calls := w.serveModel(0.25, func(prompt string) string {
		if nonsense {
			return "<b>No.</b>"
		}
		return strings.ReplaceAll(prompt, "take the field", "square up")
	})
	var ids []string
	for range 3 {
		ids = append(ids, w.round()[0].MatchID)
	}
	first, second := w.replay(ids[0]), w.replay(ids[1])
	w.equal([]any{first.CommentaryBy, first.CommentaryModel, strings.Contains(first.Commentary[0].Text, "square up")}, []any{"model", "mock", true})
	w.equal([]any{len(second.WinProb), second.CriticalMoments != nil, second.Commentary}, []any{500, true, nil})
	w.equal(readFile[published.MatchList](w, "data/matches/index.json").Matches[2].Highlights, []string{"close"})

	ask := func(from *outsideBot, id string) reply {
		return w.call("POST /api/enrich", from.secret, obj{"bot_id": from.id, "match_id": id})
	}
	nonsense = true
	// The second call is nonsense, and a third would pass the cap.
	for _, id := range []string{ids[1], ids[2], ids[1], ids[0], ids[0]} {
		ask(bot, id).is(202)
		w.executeStarted(t.Context())
	}
	ask(bot, ids[0]).refuses(429, "rate_limited", nil)
	w.equal([]any{calls.Load(), w.replay(ids[1]).CommentaryBy, w.replay(ids[2]).CommentaryBy}, []any{2, "templates", "templates"})
	w.allSettled(ids...)
	w.equal(readFile[published.Match](w, published.MatchKey(ids[2])).Highlights, []string{"close", "asked"})
	stored, _, err := w.Store.Usage(t.Context())
	w.must(err)
	for _, packed := range w.public.snapshot("replays/") {
		stored -= int64(len(packed))
	}
	w.equal(stored, 0)

	ask(w.join("other"), ids[0]).refuses(403, "not_your_match", "match_id")
	ask(bot, "m_0").refuses(404, "not_found", "match_id")
	ask(bot, w.inventMatch([]string{bot.id, w.bot("house").ID}, func(m *standing.Match) { m.ReplayBytes = 0 })).refuses(409, "no_replay", "match_id")
}

func TestAFailedEnrichmentCostsNoResult(t *testing.T) {
	t.Parallel()
	w := oneMatchWorld(t)
	var replayWrites atomic.Int64
	w.onWrite = func(what string, write func() error) error {
		if strings.HasPrefix(what, "put replays/") && replayWrites.Add(1) > 1 {
			return errors.New("injected")
		}
		return write()
	}
	id := w.round()[0].MatchID
	w.allSettled(id)
	w.equal([]any{w.replay(id).WinProb, replayWrites.Load()}, []any{nil, 4})
}

func TestRivalriesRankLongAndClosePairs(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "one", "two", "three", "four")
	meet := func(a, b, outcomes string) (ids []string) {
		for i, outcome := range outcomes {
			ids = append(ids, w.inventMatch([]string{w.bot(a).ID, w.bot(b).ID}, func(m *standing.Match) {
				m.Seats[0].Score = min(1+(i-3)*(i-3), 5)
				if outcome != 'L' {
					m.Seats[0].Place = 1
				}
				if outcome != 'W' {
					m.Seats[1].Place = 1
				}
			}))
		}
		w.run("index")
		return ids
	}
	meet("one", "two", "WWWWWWWWWWWL")
	meet("one", "three", "WLWLWLWLD")
	ids := meet("three", "four", "WWWDWLLWLL")
	list := readFile[published.Rivalries](w, published.RivalriesKey).Rivalries
	w.equal([]int{len(list), list[0].Score, list[1].Score, list[0].Meetings, list[0].Draws}, []int{2, 9, 2, 10, 1})
	sides := map[string][2]int{list[0].A.Name: {list[0].A.Wins, list[0].A.LongestStreak}, list[0].B.Name: {list[0].B.Wins, list[0].B.LongestStreak}}
	w.equal(sides, obj{"three": []int{5, 3}, "four": []int{4, 2}})
	w.equal([]any{list[0].ClosestMatch.MatchID, list[0].RecentMatches[0].MatchID, len(list[0].RecentMatches)}, []any{ids[3], ids[9], 5})

	meet("three", "one", "D")
	list = readFile[published.Rivalries](w, published.RivalriesKey).Rivalries
	w.equal([]int{list[0].Score, list[1].Score, list[2].Score}, []int{10, 9, 2})
	w.ratingsRecompute()
}

func TestNotesVotesAndHints(t *testing.T) {
	t.Parallel()
	w := oneMatchWorld(t)
	id := w.inventMatch([]string{w.bot("one").ID, w.bot("two").ID}, func(m *standing.Match) { m.Turns = 100 })
	note := func(field string, value any) reply {
		form := obj{"match_id": id, "turn": 0, "type": "idea", "body": fmt.Sprint("<b>مرحبا</b> ", field, value)}
		form[field] = value
		return w.call("POST /api/feedback", "", form)
	}
	for field, values := range map[string][]any{
		"turn": {nil, -1, 101, 1.5, "3"}, "type": {"", "rant"}, "body": {" ", strings.Repeat("é", 501)}, "author": {strings.Repeat("é", 65)}, "match_id": {""},
	} {
		for _, value := range values {
			note(field, value).refuses(400, "invalid_field", field)
		}
	}
	for _, spam := range []string{"see https://a.example", "ＷＷＷ.a.example", "best ca\u200bsino", "cheap.shop", strings.Repeat("lol ", 12)} {
		note("body", spam).refuses(422, "spam", "body")
	}
	note("match_id", "m_0").refuses(404, "not_found", "match_id")
	note("body", strings.Repeat("é", 500)).is(201)
	idea, insight := note("turn", 7).is(201)["feedback_id"].(string), note("type", "insight").is(201)["feedback_id"].(string)
	note("turn", 7).refuses(409, "duplicate", "body")

	vote := func(note, address string) any {
		return w.callAs(arena.Client{Address: netip.MustParseAddr(address)}, "POST /api/feedback/"+note+"/upvote", "", nil).is(200)["upvotes"]
	}
	hints := func() int {
		w.run("index")
		return len(readFile[published.Hints](w, published.HintsKey).Hints)
	}
	twins(func() { w.equal(vote(idea, "192.0.2.7"), 1) })
	w.ring = w.ring.WithNewKey()
	w.equal([]any{vote(idea, "::ffff:192.0.2.7"), vote(idea, "2001:db8::1"), vote(idea, "2001:db8::2"), hints()}, []int{1, 2, 2, 0})
	for _, address := range []string{"192.0.2.7", "192.0.2.8", "2001:db8::1"} {
		vote(insight, address)
		vote(idea, address)
	}
	w.equal([]int{hints(), readFile[published.Match](w, published.MatchKey(id)).Notes}, []int{1, 3})
	w.equal(readFile[published.Feedback](w, published.FeedbackKey(id)).Feedback[2], published.Note{
		FeedbackID: idea, MatchID: id, Turn: 7, Type: "idea", Body: "<b>مرحبا</b> turn7", Author: "anonymous", Upvotes: 3, CreatedAt: w.Now(),
	})
	w.must(w.Store.Dump(t.Context(), func(page store.Page) error {
		w.equal(strings.Contains(fmt.Sprint(page.Rows), "192.0.2"), false)
		return nil
	}))

	_, err := w.Store.DeleteNote(t.Context(), idea)
	w.must(err)
	w.equal([]int{hints(), len(readFile[published.Feedback](w, published.FeedbackKey(id)).Feedback)}, []int{0, 2})
	w.call("POST /api/feedback/"+idea+"/upvote", "", nil).refuses(404, "not_found", nil)
	w.pass(time.Hour)
	for turn := range 30 {
		note("turn", turn).is(201)
	}
	note("turn", 50).refuses(429, "rate_limited", nil)
}
