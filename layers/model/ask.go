package model

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
)

// Errors that Ask returns. ErrCapReached means that the call could exceed the daily cost
// limit, and was not made. ErrCutOff means that the answer was truncated at MaxTokens.
var (
	ErrCapReached = errors.New("the day's cap on the model's cost is reached")
	ErrCutOff     = errors.New("the model's answer is cut off")
)

// Question is one request to a model.
type Question struct {
	System, Prompt string
	MaxTokens      int
	// Temperature is the provider's default when 0.
	Temperature float64
}

// Spend adds an amount in microdollars to the day's total, unless the total would exceed
// limit. It reports whether it added the amount. A negative amount is a refund.
type Spend func(ctx context.Context, amount, limit int) (bool, error)

type answer struct {
	text                      string
	truncated                 bool
	inputTokens, outputTokens int64
}

// statusError is an HTTP error status from the provider. The provider does not charge for such a call.
type statusError int

func (r statusError) Error() string {
	return fmt.Sprintf("the model's endpoint answered with status %d", int(r))
}

func (r statusError) Status() int { return int(r) }

// Ask sends a question to the model and returns its answer. It reserves the maximum cost before the call
// and refunds the rest afterwards, so that concurrent calls cannot exceed the daily limit together.
//
// Ask returns ErrCapReached if the maximum cost does not fit in the limit, and ErrCutOff together with the
// partial text if the answer was truncated. The error for an HTTP error status has a method Status() int.
func (c *Config) Ask(ctx context.Context, q Question, spend Spend) (string, error) {
	cost := func(in, out int64) int { return int(math.Ceil(float64(in)*c.InputPrice + float64(out)*c.OutputPrice)) }
	// A token is at least a byte.
	const framing = 50
	maxCost := cost(int64(len(q.System)+len(q.Prompt)+framing), int64(q.MaxTokens))
	reserved, err := spend(ctx, maxCost, int(c.DailyUSD*1e6))
	if err != nil {
		return "", err
	}
	if !reserved {
		return "", ErrCapReached
	}
	call := c.askOpenAI
	if c.Provider == Anthropic {
		call = c.askAnthropic
	}
	a, err := call(ctx, q)
	// The maximum stays charged if the call was interrupted, if the answer does not state its
	// usage, or if the refund fails.
	if errors.As(err, new(statusError)) || a.outputTokens > 0 && a.inputTokens >= 0 {
		_, _ = spend(context.WithoutCancel(ctx), cost(a.inputTokens, a.outputTokens)-maxCost, math.MaxInt32)
	}
	switch {
	case err != nil:
		return "", err
	case a.truncated:
		return a.text, ErrCutOff
	case strings.TrimSpace(a.text) == "":
		return "", errors.New("the model's answer has no text")
	}
	return a.text, nil
}
