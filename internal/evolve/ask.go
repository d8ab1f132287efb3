package evolve

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/aicodebattle/acb/internal/evolve/prompt"
	"github.com/aicodebattle/acb/layers/model"
)

const answerTimeout = 5 * time.Minute

func modelName(c *model.Config) string {
	if c == nil {
		return mutateName
	}
	return c.Name
}

func (e *evolver) model(a *attempt) *model.Config {
	if a.Strong {
		return e.Strong
	}
	return e.Fast
}

// temperature is used both for a model and for mutate.
func (a *attempt) temperature() float64 {
	if a.Strong {
		return 0.3
	}
	return 1
}

// ask sends a prompt to the attempt's model, and adds the cost to the attempt. If no answer comes, whyNoAnswer
// is the reason, in words that are safe to publish. An error means that the evolver failed, not the model.
func (e *evolver) ask(ctx context.Context, a *attempt, text string) (answer string, truncated bool, whyNoAnswer string, err error) {
	// Code takes about one token for three bytes, and a model may use more tokens to think first.
	question := model.Question{System: prompt.System(a.Language, e.MaxBytes), Prompt: text, MaxTokens: min(e.MaxBytes/3+5000, 20_000), Temperature: a.temperature()}
	config, spend := e.model(a), e.Store.Spender("evolution", e.Now())
	call := func(lock, unlock func()) (string, error) {
		lock()
		defer unlock()
		ctx, cancel := context.WithTimeout(ctx, answerTimeout)
		defer cancel()
		return config.Ask(ctx, question, func(ctx context.Context, amount, limit int) (bool, error) {
			spent, err := spend(ctx, amount, limit)
			if spent {
				a.Dollars = float64(int(a.Dollars*1e6+0.5)+amount) / 1e6
			}
			return spent, err
		})
	}
	answer, err = call(e.asking.RLock, e.asking.RUnlock)
	if errors.Is(err, model.ErrCapReached) {
		// The calls in progress have reserved the most that they could cost, and will return much of it. Wait for them, and try again.
		answer, err = call(e.asking.Lock, e.asking.Unlock)
	}
	if status(err) == http.StatusBadRequest {
		question.Temperature = 0 // Some models accept only their default temperature.
		answer, err = call(e.asking.Lock, e.asking.Unlock)
	}
	fix := "it is asked again in the next generation"
	truncated = errors.Is(err, model.ErrCutOff)
	switch {
	case err == nil || truncated:
		return answer, truncated, "", nil
	case ctx.Err() != nil:
		return "", false, "", ctx.Err()
	case errors.Is(err, model.ErrCapReached):
		whyNoAnswer = "the day's dollar cap has no room for another answer"
		fix = "wait for midnight UTC, raise --daily-usd, or set the model's own prices"
	case status(err) != 0:
		whyNoAnswer = fmt.Sprintf("its endpoint answered with status %d", status(err))
		if status(err) <= http.StatusNotFound {
			fix = "check the model's name, key and URL"
		}
	default:
		whyNoAnswer = "its endpoint gave no answer"
	}
	e.Log.Warn("no answer from the model", "model", config.Name, "error", err, "mend", fix)
	return "", false, whyNoAnswer, nil
}

func status(err error) int {
	var refusal interface{ Status() int }
	if errors.As(err, &refusal) {
		return refusal.Status()
	}
	return 0
}

// clip limits the length of an answer for the published log.
func (e *evolver) clip(answer string) string {
	if most := e.MaxBytes + 16<<10; len(answer) > most {
		return strings.ToValidUTF8(answer[:most], "") + "\n[cut short]"
	}
	return answer
}
