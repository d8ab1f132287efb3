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

func TestAMatchGetsCommentaryAndANote(t *testing.T) {
	a := deployIdle(t)
	owner := a.registerCopy(t, "gatherer")
	a.registerCopy(t, "guardian")
	matchID := a.playMatch(t)
	equal(t, "the rows of win_prob", len(a.replay(t, matchID).WinProb), matchTurns)

	// This model returns its prompt, which is a valid answer.
	endpoint := listen(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		var request struct{ Messages []object }
		_ = json.NewDecoder(r.Body).Decode(&request)
		w.Header().Set("Content-Type", "application/json")
		fmt.Fprint(w, asJSON(object{"choices": []object{{"message": request.Messages[1]}}}))
	}))
	a.aws.setParameter(deployment.ModelConfig, asJSON(model.Config{Provider: model.OpenAI, Name: "echo", URL: endpoint, DailyUSD: 1}))
	a.lambda("enrich").kill() // The running process has cached that there is no model.

	// Remove any commentary that the match already has.
	a.sql(t, "UPDATE matches SET telling = json_remove(telling, '$.by')")
	played := a.replay(t, matchID)
	played.Commentary = nil
	played.CommentaryBy = ""
	withoutCommentary, err := gz.Marshal(played)
	must(t, err)
	must(t, a.env.Public.Put(t.Context(), published.ReplayKey(matchID), withoutCommentary))

	asked := call(t, "POST", a.site+"/api/enrich", asJSON(object{"bot_id": owner.id, "match_id": matchID}), "Authorization", "Bearer "+owner.secret)
	equal(t, "the status of the request for commentary", asked.status, http.StatusAccepted)
	wantSettled(t, a.execute(t), "play finished? settle enrich")
	equal(t, "the model that wrote the commentary", a.replay(t, matchID).CommentaryModel, "echo")

	note := call(t, "POST", a.site+"/api/feedback", asJSON(object{"match_id": matchID, "turn": 3, "type": "idea", "body": "<b>名</b>"}))
	for range 2 {
		vote := call(t, "POST", a.site+"/api/feedback/"+decode[map[string]string](t, note.body)["feedback_id"]+"/upvote", "")
		contains(t, vote.body, `"upvotes":1`)
	}
	a.fireTimer(t, "index")
	notes := decode[published.Feedback](t, call(t, "GET", a.site+"/"+published.FeedbackKey(matchID), "").body).Feedback
	equal(t, "the note", fmt.Sprint(notes[0].Body, notes[0].Upvotes), "<b>名</b>1")
}
