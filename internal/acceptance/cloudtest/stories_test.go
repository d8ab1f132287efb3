//go:build cloud

package cloudtest

import (
	"encoding/json"
	"fmt"
	"net/http"
	"testing"

	"github.com/aicodebattle/acb/layers/deployment"
	"github.com/aicodebattle/acb/layers/gz"
	"github.com/aicodebattle/acb/layers/model"
	"github.com/aicodebattle/acb/layers/published"
)

func (s *story) itIsGivenItsStory(t *testing.T) {
	equal(t, "the rows of win_prob", len(s.replay(t, s.match).WinProb), 4*chunkTurns)

	// This model gives its prompt back, which is a valid answer.
	endpoint := listen(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var request struct{ Messages []object }
		_ = json.NewDecoder(r.Body).Decode(&request)
		w.Header().Set("Content-Type", "application/json")
		fmt.Fprint(w, asJSON(object{"choices": []object{{"message": request.Messages[1]}}}))
	}))
	s.aws.edit(func() {
		s.aws.parameters[deployment.ModelConfig] = asJSON(model.Config{Provider: model.OpenAI, Name: "echo", URL: endpoint, DailyUSD: 1})
	})
	s.lambda("enrich").kill() // It has read that there is no model.
	s.sql(t, "UPDATE matches SET telling = json_remove(telling, '$.by')")
	played := s.replay(t, s.match)
	played.Commentary, played.CommentaryBy = nil, ""
	bare, err := gz.Marshal(played)
	must(t, err)
	must(t, s.env.Public.Put(t.Context(), published.ReplayKey(s.match), bare))

	owner := s.bots[0]
	asked := call(t, "POST", s.site+"/api/enrich", asJSON(object{"bot_id": owner.id, "match_id": s.match}), "Authorization", "Bearer "+owner.secret)
	equal(t, "the answer to asking", asked.status, http.StatusAccepted)
	settled(t, s.execute(t), "play finished? settle enrich")
	equal(t, "the commentator", s.replay(t, s.match).CommentaryModel, "echo")

	note := call(t, "POST", s.site+"/api/feedback", asJSON(object{"match_id": s.match, "turn": 3, "type": "idea", "body": "<b>名</b>"}))
	for range 2 {
		vote := call(t, "POST", s.site+"/api/feedback/"+decode[map[string]string](t, note.body)["feedback_id"]+"/upvote", "")
		contains(t, vote.body, `"upvotes":1`)
	}
	s.tick(t, "index")
	notes := decode[published.Feedback](t, call(t, "GET", s.site+"/"+published.FeedbackKey(s.match), "").body).Feedback
	equal(t, "the note", fmt.Sprint(notes[0].Body, notes[0].Upvotes), "<b>名</b>1")
}
