package games_test

import (
	"bytes"
	"encoding/json"
	"reflect"
	"testing"

	"github.com/aicodebattle/acb/layers/games"
	"github.com/aicodebattle/acb/layers/match"
	"github.com/aicodebattle/acb/layers/replay"
)

// FuzzMap checks that an accepted map reads back the same, and that a match on it passes the audit.
func FuzzMap(f *testing.F) {
	mapped := []sample{gridSample, cubeSample, chaseSample}
	for game, s := range mapped {
		addSeeds(f, uint8(game), s.options.Map)
		f.Add(uint8(game), uint16(0), append(bytes.Clone(s.options.Map), " }"...))
	}
	f.Add(uint8(2), uint16(0), []byte("#####\r\n#P.B#\r\n#####\r\n"))
	f.Fuzz(func(t *testing.T, game uint8, place uint16, text []byte) {
		s := mapped[int(game)%len(mapped)]
		file, _ := replaceValue(t, s.options.Map, place, text)
		var header replay.Header
		var err error
		checkAllocations(t, file, func() { header, err = s.header(file) })
		if err != nil {
			return
		}
		if bytes.Contains(file, []byte("{")) && !json.Valid(bytes.TrimPrefix(file, []byte("\uFEFF"))) {
			t.Fatalf("broken JSON is taken for a map: %q", file)
		}
		again, err := s.header(header.Map)
		must(t, err)
		if !bytes.Equal(again.Map, header.Map) {
			t.Fatalf("%s reads back as %s", header.Map, again.Map)
		}
		if _, _, err := header.Start(nil); err != nil && s.game == "cube" {
			return // The names in a cube map are compared with the players' names only at the start.
		}
		chunk, err := s.play(header, nil, 5)
		must(t, err)
		must(t, match.Audit(header, nil, chunk))
	})
}

// FuzzReplay checks that a replay that verifies still does so after it is saved, and fails without
// its last turn. Unless its rules or its moves were changed, it must also have the original result.
func FuzzReplay(f *testing.F) {
	var files [][]byte
	for game, s := range samples {
		header := s.ownHeader(f)
		chunk, err := s.play(header, nil, 0)
		must(f, err)
		played, _, err := match.Assemble(header, []*match.Chunk{chunk})
		must(f, err)
		must(f, played.Verify())
		files = append(files, encode(f, played))
		addSeeds(f, uint8(game), files[game])
	}
	f.Fuzz(func(t *testing.T, game uint8, place uint16, text []byte) {
		original := files[int(game)%len(files)]
		file, _ := replaceValue(t, original, place, text)
		var r *replay.Replay
		var err error
		checkAllocations(t, file, func() {
			r, err = replay.Parse(file)
			if err == nil {
				err = r.Verify()
			}
		})
		checkNotUsageError(t, err)
		if err != nil {
			return
		}
		saved, err := replay.Parse(encode(t, r))
		must(t, err)
		must(t, saved.Verify())
		saved.Turns = saved.Turns[:len(saved.Turns)-1]
		if saved.Verify() == nil {
			t.Fatal("it verifies without its last turn")
		}
		truth, err := replay.Parse(original)
		must(t, err)
		if sameJSON(t, []any{r.Config, r.Map, r.Turns}, []any{truth.Config, truth.Map, truth.Turns}) {
			must(t, replay.SameResult(&r.Result, &truth.Result))
		}
	})
}

func sameJSON(t *testing.T, a, b any) bool {
	first, _ := decode(encode(t, a))
	second, _ := decode(encode(t, b))
	return reflect.DeepEqual(first, second)
}

// FuzzCheckpoint changes a match's first chunk. If the chunk passes the audit, the whole match must verify. If it
// can be resumed without an audit, the game must end in time, with a valid result and turns that can be replayed.
func FuzzCheckpoint(f *testing.F) {
	const firstTurns, maxTurns = 3, 200
	var headers []replay.Header
	var files [][]byte
	for game, s := range samples {
		headers = append(headers, s.ownHeader(f))
		chunk, err := s.play(headers[game], nil, firstTurns)
		must(f, err)
		files = append(files, encode(f, chunk))
		addSeeds(f, uint8(game), files[game])
	}
	f.Fuzz(func(t *testing.T, game uint8, place uint16, text []byte) {
		i := int(game) % len(samples)
		s, header := samples[i], headers[i]
		file, _ := replaceValue(t, files[i], place, text)
		var stored, audited match.Chunk
		if json.Unmarshal(file, &stored) != nil || json.Unmarshal(file, &audited) != nil {
			return
		}
		if match.Audit(header, nil, &audited) == nil && !bytes.Equal(audited.Snapshot, stored.Snapshot) {
			rest, err := s.play(header, &audited, 0)
			must(t, err)
			played, _, err := match.Assemble(header, []*match.Chunk{&audited, rest})
			must(t, err)
			must(t, played.Verify())
		}
		rest, err := s.play(header, &stored, maxTurns)
		checkNotUsageError(t, err)
		if err != nil {
			return
		}
		if s.game == "cube" && !bytes.Contains(rest.Snapshot, []byte(`"maxNumOfTicks":6,`)) {
			return // Its position may set another length.
		}
		seats := len(header.Players)
		if r := rest.Result; r == nil || len(r.Places) != seats || len(r.Scores) != seats || games.Describe(s.game).Conditions[r.Condition] == "" {
			t.Fatalf("%s goes on to the result %+v", stored.Snapshot, r)
		}
		_, state, err := header.Start(stored.Snapshot)
		must(t, err)
		must(t, replay.Redo(state, rest.Turns))
	})
}
