// Package lease is what the arena and its workers say to each other (docs/operators/workers.md).
package lease

import (
	"github.com/aicodebattle/acb/layers/match"
	"github.com/aicodebattle/acb/layers/replay"
	"github.com/aicodebattle/acb/layers/seating"
)

// The limits of a Report, gzipped and unpacked.
const (
	MaxReport         = 4 << 20
	MaxReportUnpacked = 64 << 20
)

// PollHeader comes with a 204, and says in how many milliseconds to ask again.
const PollHeader = "X-ACB-Poll-Ms"

// Job is a match that a worker holds.
type Job struct {
	JobID   string        `json:"job_id"`
	Attempt int           `json:"attempt"`
	Header  replay.Header `json:"header"`
	// AllowPrivate is the arena's outbound policy, which the worker follows too.
	AllowPrivate bool `json:"allow_private"`
	// HeartbeatMS and HeartbeatTurns end a chunk. The latter is unlimited when 0.
	HeartbeatMS    int64 `json:"heartbeat_ms"`
	HeartbeatTurns int   `json:"heartbeat_turns"`
	Position
}

// Position is where to go on from. It answers each heartbeat, and may be another attempt's work.
type Position struct {
	Lease string `json:"lease"`
	// Chunk is the number of the chunk to play next, and Checkpoint the end of the one before, or null.
	Chunk      int                   `json:"chunk"`
	Checkpoint *match.Chunk          `json:"checkpoint"`
	Seats      []seating.Credentials `json:"seats"`
}

// Report is the body of a heartbeat or a result.
type Report struct {
	Chunk int `json:"chunk"`
	// Checkpoint has the turns played since the Position, or is null.
	Checkpoint *match.Chunk `json:"checkpoint"`
	// Release hands the match back.
	Release bool `json:"release,omitempty"`
	// Error hands it back as a failed attempt.
	Error string `json:"error,omitempty"`
}
