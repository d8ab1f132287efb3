package standing

import (
	"fmt"
	"reflect"
	"testing"
	"time"

	"github.com/aicodebattle/acb/layers/published"
)

var start = time.Date(2027, 1, 1, 0, 30, 0, 0, time.UTC)

func newStandings(n int) (all []*Standing) {
	for range n {
		all = append(all, &Standing{Summary: New()})
	}
	return all
}

func play(all []*Standing, at time.Time, unrated string, places ...int) *Match {
	m := &Match{ID: fmt.Sprint("m_", at.Unix()), CompletedAt: at, Unrated: unrated}
	for seat, place := range places {
		m.Seats = append(m.Seats, Seat{BotID: fmt.Sprint("b_", seat), Place: place})
	}
	Apply(m, all[:len(places)])
	return m
}

func TestPlacesDecideTheRecord(t *testing.T) {
	all := newStandings(3)
	if m := play(all, start, "", 1, 1, 3); m.Listed().Winner != nil || *m.Listed().Participants[2].RatingChange == 0 {
		t.Errorf("a shared first place is listed as %+v", m.Listed())
	}
	play(all, start, "", 2, 1, 2)
	got := []Tally{all[0].Summary.Tally, all[1].Summary.Tally, all[2].Summary.Tally, all[0].Details.Opponents["b_2"].Tally}
	if want := []Tally{{0, 1, 1}, {1, 0, 1}, {0, 2, 0}, {1, 0, 1}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestUnratedMatchesMoveNoRating(t *testing.T) {
	all := newStandings(2)
	play(all, start, Challenge, 1, 2)
	if s := all[0]; !s.Summary.LastPaired.IsZero() || len(s.Details.Matches) != 1 {
		t.Errorf("after a challenge: %+v", s)
	}
	m := play(all, start, AllCrashed, 1, 2)
	if s := all[0].Summary; s.Rating != New().Rating || s.Tally.Games() != 0 || s.LastPaired != start || m.Published().Participants[0].After != nil {
		t.Errorf("after a match in which all crashed: %+v", s)
	}
}

func TestOldPeriodsExpireAndListsStayBounded(t *testing.T) {
	all := newStandings(2)
	const hours = 40 * 24
	for h := range hours {
		play(all, start.Add(time.Duration(h)*time.Hour), "", 1, 2)
	}
	s, end := all[0], start.Add((hours-1)*time.Hour)
	want := published.Records{"day": {2: {24, 0, 0}}, "week": {2: {7 * 24, 0, 0}}, "month": {2: {30 * 24, 0, 0}}, "all": {2: {hours, 0, 0}}}
	if got := s.Periods.Records(end); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
	if later := s.Periods.Records(end.Add(48 * time.Hour)); len(later["day"]) != 0 || later["week"][2][0] != 5*24 {
		t.Errorf("two days later: %v", later)
	}
	got := []int{s.Summary.GamesInLastDay(end), s.Summary.GamesInLastDay(end.Add(20 * time.Hour)), len(s.Details.Matches), len(s.Details.History)}
	if !reflect.DeepEqual(got, []int{24, 4, 50, keptPoints}) || s.Details.History[0].Published().At != start {
		t.Errorf("got %v", got)
	}
}

func TestRecordsAgainstEvolvedBotsAreBounded(t *testing.T) {
	own := newStandings(1)[0]
	meet := func(id string, evolved bool) {
		m := &Match{CompletedAt: start, Seats: []Seat{{BotID: "own", Place: 1}, {BotID: id, Place: 2, Evolved: evolved}}}
		Apply(m, append([]*Standing{own}, newStandings(1)...))
	}
	meet("a person's", false)
	meet("a rival", true)
	meet("a rival", true)
	for i := keptEvolved + 100; i > 0; i-- {
		meet(fmt.Sprintf("b_%08x", i), true)
	}
	games := func(id string) int { return own.Details.Opponents[id].Tally.Games() }
	got := []int{len(own.Details.Opponents), games("a person's"), games("a rival"), games("b_00000001")}
	if want := []int{keptEvolved + 1, 1, 2, 1}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
