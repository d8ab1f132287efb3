package native

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/engine/cube"
	"github.com/aicodebattle/acb/engine/life"
)

// splitFrames is a simple, independent parser of the protocol. It returns the name, and the moves up to the first invalid message.
func splitFrames(stream []byte) (name string, moves [][]byte) {
	for len(stream) >= 2 && len(stream) >= 2+int(stream[1]) {
		kind, value := stream[0], stream[2:2+int(stream[1])]
		stream = stream[2+len(value):]
		switch {
		case name == "" && kind == 'I' && len(value) >= 1 && len(value) <= 250 && utf8.Valid(value):
			name = string(value)
		case name != "" && kind == 'M' && len(value)%4 == 0 && len(value) <= 120:
			moves = append(moves, value)
		default:
			return name, moves
		}
	}
	return name, moves
}

// alwaysAsked reads one byte at a time, and makes it always the client's turn.
type alwaysAsked struct {
	io.Reader
	client *lifeClient
}

func (r alwaysAsked) Read(p []byte) (int, error) {
	r.client.asked.Store(true)
	return iotest.OneByteReader(r.Reader).Read(p)
}

func FuzzLifeFrames(f *testing.F) {
	f.Add([]byte("I\x03AdaM\x08\x00\x01\x03\xff\x04\x00\xff\xffM\x00M\x04\x00"))
	f.Add([]byte("I\xfa" + strings.Repeat("é", 125) + "M\x78" + strings.Repeat("\x01", 120) + "M\x7c" + strings.Repeat("\x01", 124)))
	f.Add([]byte("I\x01\xffM\x00"))
	f.Fuzz(func(t *testing.T, stream []byte) {
		c := &lifeClient{moves: make(chan []life.Cell, len(stream)), broken: make(chan struct{})}
		c.in = bufio.NewReader(alwaysAsked{bytes.NewReader(stream), c})
		name, moves := splitFrames(stream)
		if good := c.readName(); good != (name != "") || good && c.name != name {
			t.Fatalf("the name is %q, good: %v; want %q", c.name, good, name)
		} else if !good {
			return
		}
		c.listen()
		if len(c.moves) != len(moves) || c.failure == nil {
			t.Fatalf("%d moves and the failure %v; want %d", len(c.moves), c.failure, len(moves))
		}
		for _, want := range moves {
			if got := encodeCells(<-c.moves); !bytes.Equal(got, want) {
				t.Fatalf("the move %x is relayed as %x", want, got)
			}
		}
	})
}

// FuzzCubeControl checks that an accepted configuration parses the same when it is written out again,
// and that it starts the game that it describes.
func FuzzCubeControl(f *testing.F) {
	const players = `"players":[{"name":"a","url":"https://a.example/x?y"},{"name":"b","url":"https://b.example"}]`
	f.Add(`2["NEW_GAME",{"setup":{"maxNumOfTicks":"9","edgeLength":4.0,"numOfTasksPerTick":1},` + players + `}]`)
	f.Add(`217["NEW_GAME",{"setup":{"maxNumOfTicks":9,"edgeLength":2,"numOfTasksPerTick":2,"speed":5,` +
		`"playerStartPositions":[{"name":"b","x":0,"y":0,"z":0},{"name":"a","x":1,"y":"1","z":1}]},` + players + `}]`)
	f.Fuzz(func(t *testing.T, packet string) {
		if packet == "1" {
			return // It closes the connection, and there is none.
		}
		new(socket).receive(packet, func(_ string, payload json.RawMessage) {
			h := new(cubeHost)
			setup, players, err := h.readConfiguration(payload)
			if err != nil {
				return
			}
			plain, names, entries := object{}, []string{}, []object{}
			for key, value := range setup.settings() {
				plain[key] = json.RawMessage(value)
			}
			for _, player := range players {
				names = append(names, player.name)
				entries = append(entries, object{"name": player.name, "url": player.text})
			}
			text, err := json.Marshal(object{"setup": plain, "players": entries})
			must(t, err)
			if again, same, err := h.readConfiguration(text); err != nil || !reflect.DeepEqual(again, setup) || !reflect.DeepEqual(same, players) {
				t.Fatalf("%s does not read back from %s: %v", payload, text, err)
			}
			prepared, err := cube.Game{}.Prepare(engine.Options{Seats: len(players), Settings: setup.settings()})
			prepared.Names = names
			if err != nil {
				return
			}
			if state, err := (cube.Game{}).Start(prepared, nil); err == nil && state.(*cube.Match).Config() != setup.Config {
				t.Fatalf("%s starts a game with %+v", payload, state.(*cube.Match).Config())
			}
		})
	})
}
