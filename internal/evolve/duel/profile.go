package duel

import (
	"context"
	"crypto/sha256"
	"fmt"

	"github.com/aicodebattle/acb/internal/evolve/niche"
)

// Profile is how a bot plays against some house bots.
type Profile struct {
	// Pairs has one pair of games for each house bot.
	Pairs []Pair
	Style niche.Style
	// Moves is a digest of all the games.
	Moves string
}

// Profile plays p against the house bots. Every bot gets the same maps and random numbers, so that chance does not make two bots look different.
func (r *Runner) Profile(ctx context.Context, p Player, house []string) (profile Profile, err error) {
	var pairings []Pairing
	for i, name := range house {
		pairings = append(pairings, Pairing{A: p, B: InProcess(name), Seed: uint64(i + 1), Turns: niche.Turns})
	}
	profile.Pairs, err = r.Play(ctx, pairings)
	if err != nil {
		return profile, err
	}
	var styles []niche.Style
	digest := sha256.New()
	for _, pair := range profile.Pairs {
		for _, game := range pair {
			style, err := niche.Measure(game.Replay, game.Seat)
			if err != nil {
				return profile, err
			}
			styles = append(styles, style)
			for _, turn := range game.Replay.Turns {
				digest.Write(turn)
			}
		}
	}
	profile.Style, profile.Moves = niche.Mean(styles), fmt.Sprintf("%x", digest.Sum(nil)[:8])
	return profile, nil
}
