package checkup

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/aicodebattle/acb/engine"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/match"
)

const (
	openingTurns = 20
	repeatedTurn = 3

	turnZeroMend = "Turns count from 0. Test whether the turn is missing, and not whether it is zero or false."
)

// opening is how the bot got through the first turns of a match.
type opening struct {
	// atZero does not end the opening, and failure does.
	atZero, failure *botcall.Failure
	failedAt        int
	failedOnRepeat  bool
	ignored         map[string]int
	acted           bool
}

// grade is higher for an opening that went better.
func (o opening) grade() int {
	switch {
	case o.failure != nil:
		return 0
	case o.acted:
		return 3
	case len(o.ignored) > 0:
		return 1
	}
	return 2
}

func (c *checker) playOpening(ctx context.Context, dialect engine.Dialect) (opening, error) {
	o := opening{ignored: map[string]int{}}
	s, err := c.spar(1, nil)
	if err != nil {
		return o, err
	}
	bot := c.bot
	if dialect != bot.Dialect {
		// What a bot logs of a dialect that is only a guess would mislead its author.
		bot.Dialect, bot.Stderr = dialect, io.Discard
	}
	seat := bot.Open()
	defer func() { seat.Bot.Close() }()
	// Where one failure loses the game, nothing can be learnt from the turns after it.
	forgiving, asked := c.game.Info().CrashAfter > 1, 0
	for err = s.skipTo(0); err == nil && s.state.Result() == nil && asked < openingTurns; err = s.skipTo(0) {
		turn, call := s.state.Turn(), s.call(seat.AppendRequest(nil, s.state, tested), c.timeout)
		asked++
		ignored, failure := match.Order(s.state, tested, seat, seat.Bot.Turn(ctx, call))
		if failure == nil && asked == repeatedTurn+1 {
			failure = seat.Bot.Turn(ctx, call).Failure
			o.failedOnRepeat = failure != nil
		}
		if failure != nil && (turn > 0 || !forgiving) {
			o.failure, o.failedAt = failure, turn
			break
		}
		o.atZero = cmp.Or(o.atZero, failure)
		if failure != nil {
			seat.Bot.Close()
			seat.Bot = bot.Open().Bot
		}
		for _, entries := range ignored {
			o.ignored[entries.Reason] += entries.Count
		}
		var acted bool
		acted, err = s.step()
		if err != nil {
			break
		}
		o.acted = o.acted || acted
	}
	return o, err
}

// findDialect plays the opening, and again in the game's other dialects if that went badly.
func (c *checker) findDialect(ctx context.Context) (opening, error) {
	own, err := c.playOpening(ctx, c.bot.Dialect)
	if err != nil || own.failure == nil && own.acted || own.failure != nil && (own.failure.Kind == botcall.Timeout || own.failedOnRepeat) {
		return own, err
	}
	for _, dialect := range append([]engine.Dialect{""}, c.game.Info().Dialects...) {
		if dialect == c.bot.Dialect {
			continue
		}
		other, err := c.playOpening(ctx, dialect)
		if err != nil {
			return own, err
		}
		// A bot that fails only late in one opening may just have been lucky in the other.
		if other.grade() > own.grade() && (other.acted || own.failedAt <= 1) {
			name := cmp.Or(dialect, "flat")
			c.fault("dialect", fmt.Sprintf("Add #dialect=%s to the BOT argument, and register it with that dialect.", name),
				"The bot speaks the %s dialect, and was spoken to in the %s one", name, cmp.Or(c.bot.Dialect, "flat"))
			c.bot.Dialect = dialect
			return other, nil
		}
	}
	return own, nil
}

func (c *checker) checkOpening(ctx context.Context) error {
	o, err := c.findDialect(ctx)
	if err != nil {
		return err
	}
	if o.atZero != nil && o.failedAt != 1 {
		c.fault("turn_zero", turnZeroMend+" Do slow set-up before you take requests.", "Turn 0 failed, and turn 1 did not: %s", o.atZero.Explain())
	}
	switch {
	case o.failedOnRepeat:
		c.fault("repeated_turn", "Answer it again: after a retry, the arena may ask for a turn twice.",
			"The bot failed when asked for the same turn twice: %s", o.failure.Explain())
	case o.atZero != nil && o.failedAt == 1:
		c.reportFailure("Turn 0", o.atZero)
	case o.failure != nil:
		c.reportFailure(fmt.Sprint("Turn ", o.failedAt), o.failure)
	default:
		c.reportOrders(o)
	}
	c.mute = o.failure != nil && o.failedAt <= 1
	return nil
}

func (c *checker) reportOrders(o opening) {
	mend := "Give only orders that can take effect, each once, in the form that " + c.game.Info().Manual + " shows."
	var reasons []string
	for _, reason := range slices.Sorted(maps.Keys(o.ignored)) {
		reasons = append(reasons, fmt.Sprintf("%s ×%d", reason, o.ignored[reason]))
	}
	switch {
	case reasons != nil && !o.acted:
		c.fault("ignored_orders", mend, "No order took effect, and these were ignored: %s", strings.Join(reasons, ", "))
	case reasons != nil:
		c.warn("ignored_orders", mend, "Some orders were ignored: %s", strings.Join(reasons, ", "))
	case !o.acted:
		c.warn("idle", "If it should have, look at its log.", "The bot did nothing in %d turns", openingTurns)
	}
}

func (c *checker) checkLargeState(ctx context.Context) error {
	const mend = "Do less in a turn: search once from all goals and not once for each unit, and answer with what you have when time is short."
	if c.mute {
		return errNotMade
	}
	s, err := c.crowded()
	if err != nil {
		return err
	}
	seat := c.bot.Open()
	defer seat.Bot.Close()
	request := seat.AppendRequest(nil, s.state, tested)
	answer := seat.Bot.Turn(ctx, s.call(request, c.timeout))
	what := fmt.Sprintf("a large state (turn %d, %d kB)", s.state.Turn(), len(request)/1000)
	switch _, failure := match.Order(s.state, tested, seat, answer); {
	case failure != nil && failure.Kind == botcall.Timeout:
		c.fault("too_slow", mend, "The bot is too slow on %s: %s", what, failure.Detail)
	case failure != nil && failure.Kind == botcall.Schema && c.bot.Unsigned:
		c.reportFailure("A game with other settings", failure)
	case failure != nil:
		c.fault("large_state", "Read the whole request however long it is, and play on without memory of earlier turns: a restart can lose it.",
			"The bot failed on %s of a match that it had not seen begin: %s", what, failure.Explain())
	case c.timeout > 0 && answer.Took > c.timeout/2:
		c.warn("slow", mend, "The bot took %s of its %s on %s", answer.Took.Round(time.Millisecond), c.timeout, what)
	}
	return nil
}

func (c *checker) reportFailure(what string, failure *botcall.Failure) {
	code, mend := failure.Kind, mends[failure.Kind]
	switch {
	case c.bot.Unsigned && failure.Status >= http.StatusMultipleChoices:
		mend = "Answer a POST to the very URL that you give with a plan. The arena adds no path, and follows no redirect."
	case isRedirect(failure.Status):
		code, mend = "redirect", "The arena follows no redirect. Give the final URL, and serve /turn and /health there with no slash on the end."
	case failure.Kind == botcall.Schema:
		mend = "Reply in the form that " + c.game.Info().Manual + " shows."
	case failure.Status == http.StatusNotFound || failure.Status == http.StatusMethodNotAllowed:
		mend = "Serve POST /turn below the URL that you give."
	case c.bot.Command != "":
		mend = cmp.Or(commandMends[failure.Kind], mend)
	}
	if !c.hasFault(code) {
		c.fault(code, mend, "%s failed: %s", what, failure.Explain())
	}
}

var mends = map[string]string{
	botcall.Timeout:     "Answer sooner, and end the reply: send Content-Length, or close the connection.",
	botcall.Unreachable: "Start the bot, check the URL's scheme, host and port, and look in its log for a crash.",
	botcall.Status:      "Answer POST /turn with 200. The bot's log should say why it did not.",
	botcall.JSON:        "Reply with one JSON value and nothing else.",
	botcall.TooLarge:    "Keep the reply under 1 MiB: send orders, and leave logs out.",
}

var commandMends = map[string]string{
	botcall.Timeout:     "Write one line for each line that you read, and flush standard output after it.",
	botcall.Unreachable: "Check that the command runs from this folder, and keep reading lines until the input ends.",
	botcall.JSON:        "Write each reply as one line of JSON, and send logs to standard error.",
}
