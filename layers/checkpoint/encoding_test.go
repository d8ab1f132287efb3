package checkpoint

import (
	"bytes"
	"encoding/json"
	"reflect"
	"testing"

	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/gz"
	"github.com/aicodebattle/acb/layers/match"
)

func chunkOf(turns ...json.RawMessage) *match.Chunk {
	fault := match.Fault{Turn: 7, Failure: botcall.Failure{Kind: botcall.JSON, Body: `"turns":null, <名>`}}
	return &match.Chunk{
		Version: 1, FirstTurn: 7, Turns: turns, Snapshot: []byte(`{"turns":null}`),
		Seats: []match.SeatLog{{MS: []int{3}, Faults: []match.Fault{fault}}},
	}
}

func TestAChunkIsStoredAsEncodingJSONWouldStoreIt(t *testing.T) {
	turn := json.RawMessage(`{"moves":{"0":[{"from":[8,9],"dir":"]\""}]},"scores":[-3,0.5]}`)
	for _, chunk := range []*match.Chunk{chunkOf(), chunkOf(turn), chunkOf(turn, []byte(`{}`), turn)} {
		want, _ := gz.Marshal(chunk)
		if got, err := encode(chunk); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%d turns are encoded differently: %v", len(chunk.Turns), err)
		}
		if got, err := decode(want); err != nil || !reflect.DeepEqual(got, chunk) {
			t.Errorf("got %+v, %v; want %+v", got, err, chunk)
		}
	}
}

func TestBrokenJSONIsNeitherStoredNorRead(t *testing.T) {
	if _, err := encode(chunkOf([]byte(`{"scores":[1]`))); err == nil {
		t.Error("a broken turn was encoded")
	}
	whole, _ := json.Marshal(chunkOf([]byte(`{"scores":[1]}`)))
	for end := range whole {
		if _, err := decode(gz.Pack(whole[:end])); err == nil {
			t.Errorf("%s was read", whole[:end])
		}
	}
}
