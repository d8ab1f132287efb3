package matchmake

import (
	"time"

	"github.com/aicodebattle/acb/layers/store"
)

// budget caps a day's matches and spreads them over it, so that they are not all used in the morning.
type budget struct {
	*store.Pacing
	daily int
	now   time.Time
}

// spend takes one match from the budget, if it has one now.
func (b budget) spend() bool {
	if today := b.now.UTC().Format(time.DateOnly); b.Day != today {
		b.Day, b.Started = today, 0
	}
	// An hour's share, or ten matches, is available from midnight. The rest is added evenly, until the day's last minute.
	const day = 24 * time.Hour
	early := max(b.daily/24, min(b.daily, 10))
	elapsed := b.now.Sub(b.now.Truncate(day)) + time.Minute
	if b.Started >= min(early+int(float64(b.daily-early)*elapsed.Seconds()/day.Seconds()), b.daily) {
		return false
	}
	b.Started++
	b.LastStarted = b.now
	return true
}
