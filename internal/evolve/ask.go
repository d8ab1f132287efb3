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

const answerTime = 5 * time.Minute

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

// temperature is also mutate's heat.
func (a *attempt) temperature() float64 {
	if a.Strong {
		return 0.3
	}
	return 1
}

// ask charges the attempt. If no answer comes, silence says why, in words that are fit to publish. An error is the evolver's own.
func (e *evolver) ask(ctx context.Context, a *attempt, text string) (answer string, cutOff bool, silence string, err error) {
	// Code takes a token for about three bytes, and a model may think first.
	question := model.Question{System: prompt.System(a.Language, e.MaxBytes), Prompt: text, MaxTokens: min(e.MaxBytes/3+5000, 20_000), Temperature: a.temperature()}
	config, spend := e.model(a), e.Store.Spender("evolution", e.Now())
	call := func(lock, unlock func()) (string, error) {
		lock()
		defer unlock()
		ctx, cancel := context.WithTimeout(ctx, answerTime)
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
		// The calls under way have set aside the most that they could cost, and will give much of it back.
		answer, err = call(e.asking.Lock, e.asking.Unlock)
	}
	if status(err) == http.StatusBadRequest {
		question.Temperature = 0 // Some models take none but their own.
		answer, err = call(e.asking.Lock, e.asking.Unlock)
	}
	mend := "it is asked again in the next generation"
	switch cutOff = errors.Is(err, model.ErrCutOff); {
	case err == nil || cutOff:
		return answer, cutOff, "", nil
	case ctx.Err() != nil:
		return "", false, "", ctx.Err()
	case errors.Is(err, model.ErrCapReached):
		silence, mend = "the day's dollar cap has no room for another answer", "wait for midnight UTC, raise --daily-usd, or set the model's own prices"
	case status(err) != 0:
		silence = fmt.Sprintf("its endpoint answered with status %d", status(err))
		if status(err) <= http.StatusNotFound {
			mend = "check the model's name, key and URL"
		}
	default:
		silence = "its endpoint gave no answer"
	}
	e.Log.Warn("no answer from the model", "model", config.Name, "error", err, "mend", mend)
	return "", false, silence, nil
}

func status(err error) int {
	var refusal interface{ Status() int }
	if errors.As(err, &refusal) {
		return refusal.Status()
	}
	return 0
}

// clip bounds an answer for the log.
func (e *evolver) clip(answer string) string {
	if most := e.MaxBytes + 16<<10; len(answer) > most {
		return strings.ToValidUTF8(answer[:most], "") + "\n[cut short]"
	}
	return answer
}
