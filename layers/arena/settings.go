package arena

import "time"

// Settings are an arena's pace and limits. docs/operators/operating.md explains those that an operator sets.
type Settings struct {
	// Capacity is the number of matches that the arena itself plays at once. Workers add theirs.
	Capacity int
	// DailyMatches caps the matches started in a day, and is spread over it.
	DailyMatches int
	// HouseGap is the time between matches that start for a house bot's own sake, or an established evolved bot's.
	HouseGap time.Duration
	// Rest is the time after a match before another starts for an established bot's sake.
	Rest time.Duration

	// ChunkTurns and ChunkTime end a chunk. Zero is unlimited.
	ChunkTurns int
	ChunkTime  time.Duration
	// StaleAfter is how long a match may make no progress before it is requeued.
	StaleAfter time.Duration
	// MaxFailures is the number of attempts without progress after which a match is set aside.
	MaxFailures int
	// WorkerPoll is how often an idle worker asks for a job, and WorkerChunk how often a busy one reports.
	WorkerPoll, WorkerChunk time.Duration
	// HealthGap is the least time between two failed health checks that both count.
	HealthGap time.Duration

	// HouseReplays, unless 0, keeps replays without an outside bot only among so many latest matches.
	HouseReplays int
	// ReplayQuota and DatabaseQuota are the bytes of which 80% raise an alert. Zero is no alert.
	ReplayQuota, DatabaseQuota int64
	// CallsPerMinute and BotsPerHour limit one client address.
	CallsPerMinute, BotsPerHour int
}

// CloudSettings stay within the free limits of D1 and R2.
func CloudSettings() Settings {
	return Settings{
		Capacity: 20, DailyMatches: 1440, HouseGap: 3 * time.Minute,
		ChunkTime: 8 * time.Minute, StaleAfter: 15 * time.Minute, MaxFailures: 4,
		WorkerPoll: 20 * time.Second, WorkerChunk: time.Minute, HealthGap: 5 * time.Minute,
		ReplayQuota: 10_000_000_000, DatabaseQuota: 500_000_000,
		CallsPerMinute: 120, BotsPerHour: 60,
	}
}

// LocalSettings show a newcomer results within seconds, and spare a laptop that is left on.
func LocalSettings() Settings {
	s := CloudSettings()
	s.Capacity, s.DailyMatches, s.HouseGap, s.Rest = 200, 20_000, 10*time.Second, 10*time.Second
	s.ChunkTime, s.StaleAfter = 3*time.Second, time.Minute
	s.WorkerPoll, s.WorkerChunk, s.HealthGap = time.Second, 3*time.Second, 2*time.Second
	s.HouseReplays, s.DatabaseQuota = 1000, 0
	return s
}
