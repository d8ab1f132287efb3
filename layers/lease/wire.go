// Package lease defines the JSON messages between the arena and its workers (docs/operators/workers.md).
//
// A worker is another machine that plays matches for the arena. It asks for a Job, which is
// one match, and gets a lease: a signed token that gives it the right to play that match for a
// limited time. After each chunk of turns it sends a Report, called a heartbeat. The arena
// answers with a Position, which renews the lease and says where to continue.
package lease

import (
	"github.com/aicodebattle/acb/layers/match"
	"github.com/aicodebattle/acb/layers/replay"
	"github.com/aicodebattle/acb/layers/seating"
)

// The maximum size of a Report in bytes, compressed and decompressed.
const (
	MaxReport         = 4 << 20
	MaxReportUnpacked = 64 << 20
)

// PollHeader is sent with status 204 when there is no job. It says how many milliseconds to wait before asking again.
const PollHeader = "X-ACB-Poll-Ms"

// Job is a match that the arena has assigned to a worker. Attempt numbers this run of the
// match: it rises each time that the match is assigned.
type Job struct {
	JobID   string        `json:"job_id"`
	Attempt int           `json:"attempt"`
	Header  replay.Header `json:"header"`
	// AllowPrivate is the arena's outbound policy, which the worker follows too.
	AllowPrivate bool `json:"allow_private"`
	// HeartbeatMS and HeartbeatTurns limit the time and the turns between two reports.
	// HeartbeatTurns is unlimited when 0.
	HeartbeatMS    int64 `json:"heartbeat_ms"`
	HeartbeatTurns int   `json:"heartbeat_turns"`
	Position
}

// Position tells a worker where to continue a match. It is the response to each heartbeat. It
// may differ from what the worker reported, if another run of the match saved that chunk first.
type Position struct {
	// Lease is the token that authorises the worker's next report.
	Lease string `json:"lease"`
	// Chunk is the number of the chunk to play next. Checkpoint is the state at the end of the previous chunk, or null.
	Chunk      int                   `json:"chunk"`
	Checkpoint *match.Chunk          `json:"checkpoint"`
	Seats      []seating.Credentials `json:"seats"`
}

// Report is what a worker sends to the arena, as a heartbeat during a match or as the result at its end.
type Report struct {
	Chunk int `json:"chunk"`
	// Checkpoint has the turns played since the Position, or is null.
	Checkpoint *match.Chunk `json:"checkpoint"`
	// Release returns the match to the queue, without counting a failure.
	Release bool `json:"release,omitempty"`
	// Error, if set, returns the match to the arena and counts as a failed attempt.
	Error string `json:"error,omitempty"`
}
