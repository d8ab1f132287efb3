package native

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/replay"
	"github.com/aicodebattle/acb/layers/store"
	"github.com/aicodebattle/acb/layers/userfile"
)

// recording is a game in progress, and its replay so far.
type recording struct {
	replay.Replay
	state engine.State
	// size estimates the replay's size in bytes. Recording stops when the replay is too large for acb to read.
	size int
}

func (b *baseServer) begin(names []string, settings map[string]string) (*recording, error) {
	setup, err := b.game.Prepare(engine.Options{Seats: len(names), Seed: b.nextSeed(), Map: b.Map, Settings: settings})
	if err != nil {
		return nil, err
	}
	r, players := &recording{}, make([]replay.Player, len(names))
	for seat, name := range names {
		players[seat] = replay.Player{BotID: fmt.Sprintf("b_%08x", seat+1), Name: name, Owner: "local"}
		r.Calls = append(r.Calls, replay.NoCalls())
	}
	r.Header = replay.NewHeader(b.game, setup, store.NewID("m_", 8), time.Now(), players)
	_, r.state, err = r.Start(nil)
	return r, err
}

func (r *recording) tooLarge() bool { return r.size > userfile.MaxSize }

// recordAnswer records a seat's response time, ignored orders and failure for the current turn.
func (r *recording) recordAnswer(seat engine.Seat, took time.Duration, ignored []engine.Ignored, failure *botcall.Failure) {
	if r.tooLarge() {
		return
	}
	const ignoredEntrySize = 150
	calls, turn := &r.Calls[seat], r.state.Turn()
	calls.MS = append(calls.MS, int(took.Round(time.Millisecond).Milliseconds()))
	for _, skipped := range ignored {
		calls.Ignored = append(calls.Ignored, replay.Ignored{Turn: turn, Count: skipped.Count, Reason: skipped.Reason})
		r.size += ignoredEntrySize
	}
	if failure != nil {
		calls.Failures = append(calls.Failures, replay.Failure{Turn: turn, Kind: failure.Kind, Detail: failure.Detail})
	}
}

func (r *recording) step() {
	const timingSize = 5
	r.state.Step()
	if r.tooLarge() {
		return
	}
	record := r.state.AppendRecord(nil)
	r.Turns = append(r.Turns, record)
	r.size += len(record) + timingSize*len(r.Calls)
	for seat := range r.Calls {
		if calls := &r.Calls[seat]; len(calls.MS) < len(r.Turns) {
			calls.MS = append(calls.MS, replay.NotAsked)
		}
	}
}

// finish saves a game that is over, and reports it.
func (b *baseServer) finish(r *recording) {
	r.Result = r.state.Result().Written()
	var scores []string
	for seat, player := range r.Players {
		scores = append(scores, fmt.Sprintf("%q %d", player.Name, r.Result.Scores[seat]))
	}
	path := filepath.Join(b.OutDir, r.Game+"-"+r.MatchID+".json.gz")
	data, err := json.Marshal(r.Replay)
	if r.tooLarge() || len(data) > userfile.MaxSize {
		err = fmt.Errorf("it is over %d MiB", userfile.MaxSize>>20)
	} else if err == nil {
		err = userfile.Write(path, data)
	}
	if err != nil {
		b.print(b.Warnings, "warning: the replay of %s is not saved: %v", r.MatchID, err)
		path = "not saved"
	}
	b.print(b.Out, "%s after %d turns (%s): %s", strings.Join(scores, ", "), r.state.Turn(), r.Result.Condition, path)
}
