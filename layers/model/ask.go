package model

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
)

// The failures that callers tell apart.
var (
	ErrCapReached = errors.New("the day's cap on the model's cost is reached")
	ErrCutOff     = errors.New("the model's answer is cut off")
)

// Question is one prompt.
type Question struct {
	System, Prompt string
	MaxTokens      int
	// Temperature is the provider's own when 0.
	Temperature float64
}

// Spend adds microdollars to the day's total unless that would pass limit, and says whether it did. A negative amount is a refund.
type Spend func(ctx context.Context, amount, limit int) (bool, error)

type answer struct {
	text                      string
	cutOff                    bool
	inputTokens, outputTokens int64
}

// refusal is an error status from the provider, which bills nothing for it.
type refusal int

func (r refusal) Error() string {
	return fmt.Sprintf("the model's endpoint answered with status %d", int(r))
}

func (r refusal) Status() int { return int(r) }

// Ask sets aside the most that the answer can cost before it calls, so that calls at once cannot pass the cap together.
// With ErrCutOff it returns the text so far. An error status from the provider has a method Status() int.
func (c *Config) Ask(ctx context.Context, q Question, spend Spend) (string, error) {
	cost := func(in, out int64) int { return int(math.Ceil(float64(in)*c.InputPrice + float64(out)*c.OutputPrice)) }
	// A token is at least a byte.
	const framing = 50
	most := cost(int64(len(q.System)+len(q.Prompt)+framing), int64(q.MaxTokens))
	if ok, err := spend(ctx, most, int(c.DailyUSD*1e6)); err != nil {
		return "", err
	} else if !ok {
		return "", ErrCapReached
	}
	call := c.askOpenAI
	if c.Provider == Anthropic {
		call = c.askAnthropic
	}
	a, err := call(ctx, q)
	// What broke off, or does not state its usage, stays charged in full. So does a refund that fails.
	if errors.As(err, new(refusal)) || a.outputTokens > 0 && a.inputTokens >= 0 {
		_, _ = spend(context.WithoutCancel(ctx), cost(a.inputTokens, a.outputTokens)-most, math.MaxInt32)
	}
	switch {
	case err != nil:
		return "", err
	case a.cutOff:
		return a.text, ErrCutOff
	case strings.TrimSpace(a.text) == "":
		return "", errors.New("the model's answer has no text")
	}
	return a.text, nil
}
