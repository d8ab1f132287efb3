package store

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"

	"github.com/aicodebattle/acb/layers/database"
	"github.com/aicodebattle/acb/layers/rating"
	"github.com/aicodebattle/acb/layers/standing"
)

// Recomputed is the report of Recompute: how many matches and bots it checked, and how many were wrong.
type Recomputed struct {
	Matches int `json:"matches"`
	Bots    int `json:"bots"`
	// WrongBots and WrongMatches count those whose stored values differed from the computed ones.
	WrongBots    int `json:"wrong_bots"`
	WrongMatches int `json:"wrong_matches"`
}

// Recompute computes every rating and running total again from the history of matches, and compares
// them with the stored values. With fix, it also replaces the values that differ. It is safe to run
// while the arena is running. It returns ErrConflict if other writers keep changing the same bots.
func (s *Store) Recompute(ctx context.Context, fix bool) (Recomputed, error) {
	r := recomputation{Store: s, fix: fix, standings: map[string]*standing.Standing{}, wrong: map[string]bool{}}
	// A match that ends during a pass may spread a wrong rating to a bot that the pass has already fixed.
	const passes = 10
	for range passes {
		var ids []string
		err := s.EachBot(ctx, func(b *Bot) error {
			ids = append(ids, b.ID)
			return nil
		})
		if err != nil {
			return r.found, err
		}
		r.found.Bots = len(ids)
		r.clean = true
		if err := r.catchUp(ctx); err != nil {
			return r.found, err
		}
		for group := range slices.Chunk(ids, database.MaxStatements/4) {
			if err := retryOnConflict(ctx, func() error { return r.compare(ctx, group) }); err != nil {
				return r.found, err
			}
		}
		r.found.WrongBots = len(r.wrong)
		if r.clean || !fix {
			return r.found, nil
		}
	}
	return r.found, errors.New("matches are settled faster than ratings are fixed: lower the capacity and run it again")
}

type recomputation struct {
	*Store
	fix       bool
	found     Recomputed
	seq       int
	standings map[string]*standing.Standing
	wrong     map[string]bool
	clean     bool
}

func (r *recomputation) standing(botID string) *standing.Standing {
	if r.standings[botID] == nil {
		r.standings[botID] = &standing.Standing{Summary: standing.New()}
	}
	return r.standings[botID]
}

type version struct {
	afterMatch int
	botID      string
}

// catchUp applies the matches that it has not applied yet, in order.
func (r *recomputation) catchUp(ctx context.Context) error {
	for {
		results, err := r.batch(ctx,
			sql("SELECT "+matchColumns+" FROM matches WHERE seq > ? ORDER BY seq LIMIT ?", r.seq, pageSize),
			sql("SELECT after_match, bot_id FROM bot_versions WHERE after_match BETWEEN ?1 AND ?1 + ?2 ORDER BY after_match", r.seq, pageSize))
		if err != nil {
			return err
		}
		matches, matchesErr := scanAll(results[0], matchFields)
		versions, err := scanAll(results[1], func(v *version) []any { return []any{&v.afterMatch, &v.botID} })
		if err := errors.Join(matchesErr, err); err != nil {
			return err
		}
		// A version at the boundary between two pages may be applied twice, which changes nothing.
		applyVersions := func() {
			for ; len(versions) > 0 && versions[0].afterMatch <= r.seq; versions = versions[1:] {
				r.standing(versions[0].botID).Summary.NewVersion()
			}
		}
		applyVersions()
		for _, m := range matches {
			if err := r.applyMatch(ctx, m); err != nil {
				return err
			}
			applyVersions()
		}
		if len(matches) < pageSize {
			return nil
		}
	}
}

func (r *recomputation) applyMatch(ctx context.Context, m *standing.Match) error {
	stored := slices.Clone(m.Seats)
	var standings []*standing.Standing
	for _, seat := range m.Seats {
		standings = append(standings, r.standing(seat.BotID))
	}
	standing.Apply(m, standings)
	r.seq = m.Seq
	r.found.Matches++
	if slices.EqualFunc(stored, m.Seats, func(a, b standing.Seat) bool { return a.Before == b.Before && a.After == b.After }) {
		return nil
	}
	r.found.WrongMatches++
	if !r.fix {
		return nil
	}
	return r.write(ctx, sql("UPDATE matches SET record = ? WHERE seq = ?", m, m.Seq), queueChange(MatchChanged, m.ID))
}

// compare checks some bots' stored totals. It reads the bots before the history, so it has seen
// every match in their totals. If a bot changes after that, the guard on its revision fails.
func (r *recomputation) compare(ctx context.Context, ids []string) error {
	bots, err := r.Totals(ctx, ids)
	if err != nil {
		return err
	}
	if err := r.catchUp(ctx); err != nil {
		return err
	}
	bots = slices.DeleteFunc(bots, func(b *Totals) bool { return sameStanding(*b.Standing(), *r.standing(b.ID)) })
	if len(bots) == 0 {
		return nil
	}
	var statements []statement
	for _, bot := range bots {
		bot.SetStanding(r.standing(bot.ID))
		if r.fix {
			statements = append(append(statements, saveTotals([]*Totals{bot})...), queueChange(BotChanged, bot.ID))
		} else {
			statements = append(statements, guardRevision(&bot.Bot))
		}
	}
	if err := r.write(ctx, statements...); err != nil {
		return err
	}
	for _, bot := range bots {
		r.wrong[bot.ID] = true
		r.clean = false
	}
	return nil
}

// sameStanding ignores the last digits of a rating, which differ between an arm64 Lambda and an amd64 laptop.
func sameStanding(a, b standing.Standing) bool {
	x, y := a.Summary.Rating, b.Summary.Rating
	a.Summary.Rating, b.Summary.Rating = rating.Rating{}, rating.Rating{}
	textA, _ := json.Marshal(a)
	textB, _ := json.Marshal(b)
	return bytes.Equal(textA, textB) && math.Abs(x.Mu-y.Mu)+math.Abs(x.Phi-y.Phi)+math.Abs(x.Sigma-y.Sigma) < 1e-6
}
