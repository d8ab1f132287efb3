// Package checkup tests a bot against the protocol, and names each fault with its mend.
package checkup

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/internal/author/botarg"
)

// Finding is one thing that is wrong with a bot.
type Finding struct {
	Code    string `json:"code"`
	Problem string `json:"problem"`
	Mend    string `json:"mend"`
}

// Report is the outcome of a checkup. Warnings do not fail it.
type Report struct {
	OK       bool      `json:"ok"`
	Passed   []string  `json:"passed"`
	Faults   []Finding `json:"faults"`
	Warnings []Finding `json:"warnings"`
	// Skipped lists the checks that an earlier fault stood in the way of.
	Skipped []string `json:"skipped"`
}

type checker struct {
	game    engine.Game
	bot     botarg.Bot
	timeout time.Duration
	// wire is nil unless the bot is behind a URL, and signs.
	wire   *wire
	report Report
	// blocked is set by a fault that later checks would only repeat.
	blocked bool
	// mute is set if no turn got a good answer.
	mute bool
}

type check struct {
	name     string
	httpOnly bool
	run      func(context.Context) error
}

// Run makes every check that suits the bot's kind. timeout is its time for a turn.
func Run(ctx context.Context, game engine.Game, bot botarg.Bot, timeout time.Duration) (Report, error) {
	c := &checker{game: game, bot: bot, timeout: timeout}
	c.report = Report{Passed: []string{}, Faults: []Finding{}, Warnings: []Finding{}, Skipped: []string{}}
	if bot.URL != nil && !bot.Unsigned {
		c.wire = &wire{next: bot.Transport, secret: bot.Secret}
		c.bot.Transport = c.wire
	}
	for _, check := range []check{
		{"health", true, c.checkHealth},
		{"signed requests", true, c.checkSignedRequests},
		{"opening turns", false, c.checkOpening},
		{"other spellings", true, c.checkOtherSpellings},
		{"refusals", true, c.checkRefusals},
		{"signed replies", true, c.checkSignedReplies},
		{"large state", false, c.checkLargeState},
	} {
		if check.httpOnly && c.wire == nil {
			continue
		}
		if err := c.make(ctx, check); err != nil {
			return Report{}, err
		}
	}
	c.report.OK = len(c.report.Faults) == 0
	return c.report, nil
}

// errNotMade is how a check says that it could tell nothing.
var errNotMade = errors.New("the check was not made")

func (c *checker) make(ctx context.Context, check check) error {
	before, err := len(c.report.Faults), errNotMade
	if !c.blocked {
		err = check.run(ctx)
	}
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, errNotMade):
		c.report.Skipped = append(c.report.Skipped, check.name)
	case err != nil:
		return err
	case len(c.report.Faults) == before:
		c.report.Passed = append(c.report.Passed, check.name)
	}
	return nil
}

func (c *checker) fault(code, mend, format string, args ...any) {
	c.report.Faults = append(c.report.Faults, Finding{code, fmt.Sprintf(format, args...), mend})
}

func (c *checker) warn(code, mend, format string, args ...any) {
	c.report.Warnings = append(c.report.Warnings, Finding{code, fmt.Sprintf(format, args...), mend})
}

func (c *checker) hasFault(code string) bool {
	return slices.ContainsFunc(c.report.Faults, func(f Finding) bool { return f.Code == code })
}
