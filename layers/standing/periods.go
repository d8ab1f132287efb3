package standing

import (
	"slices"
	"time"

	"github.com/aicodebattle/acb/layers/published"
)

const hoursInDay, daysInWeek, daysInMonth = 24, 7, 30

// Periods counts a bot's rated results by time and by format, which is the number of players. It
// has hourly counts for the last day, daily counts for the last month, and totals for all time.
type Periods struct {
	Hours []bucket `json:"hours,omitempty"`
	Days  []bucket `json:"days,omitempty"`
	All   []bucket `json:"all,omitempty"`
}

// bucket holds the number of its hour or day, the number of players, and then wins, losses and draws.
type bucket [5]int

func hour(t time.Time) int { return int(t.Unix() / 3600) }
func day(t time.Time) int  { return hour(t) / hoursInDay }

func (p *Periods) add(at time.Time, format, outcome int) {
	count := func(buckets []bucket, now, kept int) []bucket {
		buckets = slices.DeleteFunc(buckets, func(b bucket) bool { return now-b[0] >= kept })
		i := slices.IndexFunc(buckets, func(b bucket) bool { return b[0] == now && b[1] == format })
		if i < 0 {
			i = len(buckets)
			buckets = append(buckets, bucket{now, format})
		}
		buckets[i][2+outcome]++
		return buckets
	}
	p.Hours = count(p.Hours, hour(at), hoursInDay)
	p.Days = count(p.Days, day(at), daysInMonth)
	p.All = count(p.All, 0, 1)
}

// Records returns the totals for the day, the week and the month that end at now, and for all time.
func (p Periods) Records(now time.Time) published.Records {
	sum := func(buckets []bucket, now, length int) map[int][3]int {
		byFormat := map[int][3]int{}
		for _, b := range buckets {
			if now-b[0] < length {
				total := byFormat[b[1]]
				byFormat[b[1]] = [3]int{total[win] + b[2+win], total[loss] + b[2+loss], total[draw] + b[2+draw]}
			}
		}
		return byFormat
	}
	return published.Records{
		"day":   sum(p.Hours, hour(now), hoursInDay),
		"week":  sum(p.Days, day(now), daysInWeek),
		"month": sum(p.Days, day(now), daysInMonth),
		"all":   sum(p.All, 0, 1),
	}
}
