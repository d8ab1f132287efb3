package healthcheck

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/store"
)

// alertState records when monitoring began, and which alerts are raised.
type alertState struct {
	Since  time.Time       `json:"since"`
	Raised map[string]bool `json:"raised"`
}

// alert sends one message when a condition starts and one when it clears.
func alert(ctx context.Context, env *arena.Env, bots []*store.Bot) error {
	state := alertState{Raised: map[string]bool{}}
	memo, err := env.Store.Memo(ctx, "alerts", &state)
	if err != nil {
		return err
	}
	save := func() error { return env.Store.SaveMemo(ctx, memo) }
	if state.Since.IsZero() {
		state.Since = env.Now()
		if err := save(); err != nil {
			return ignoreConflict(err)
		}
	}
	all, conditionsErr := conditions(ctx, env, bots, state.Since)
	for _, c := range all {
		if c.Holds == state.Raised[c.Name] {
			continue
		}
		// Saving first stops a duplicate run from also sending the message. If sending fails, the save is undone so that the next run sends it.
		state.Raised[c.Name] = c.Holds
		if err := save(); err != nil {
			return errors.Join(conditionsErr, ignoreConflict(err))
		}
		if err := notifyOperator(ctx, env, c); err != nil {
			state.Raised[c.Name] = !c.Holds
			undoErr := save()
			return errors.Join(conditionsErr, err, undoErr)
		}
	}
	return conditionsErr
}

func ignoreConflict(err error) error {
	if errors.Is(err, store.ErrConflict) {
		return nil
	}
	return err
}

func notifyOperator(ctx context.Context, env *arena.Env, c arena.Condition) error {
	text := "AI Code Battle, cleared: " + c.Name + "."
	if c.Holds {
		text = "AI Code Battle, alert: " + c.Name + ". " + c.Text
		env.Log.Warn("alert", "condition", c.Name, "detail", c.Text)
	} else {
		env.Log.Info("alert cleared", "condition", c.Name)
	}
	if env.AlertWebhook == nil {
		return nil
	}
	webhook, err := env.AlertWebhook(ctx)
	if err != nil || webhook == "" {
		return err
	}
	err = post(ctx, webhook, text)
	// The URL is a credential, so it stays out of the log.
	if withURL, ok := errors.AsType[*url.Error](err); ok {
		err = withURL.Err
	}
	if err != nil {
		return fmt.Errorf("the alert webhook: %w", err)
	}
	return nil
}

// post uses Discord's format for a Discord webhook, and Slack's for any other.
func post(ctx context.Context, webhook, text string) error {
	ctx, cancel := context.WithTimeout(ctx, 10*time.Second)
	defer cancel()
	address, err := url.Parse(webhook)
	if err != nil {
		return err
	}
	message := map[string]any{"text": strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;").Replace(text)}
	if strings.HasPrefix(address.Path, "/api/") && strings.Contains(address.Path, "/webhooks/") && !strings.HasSuffix(address.Path, "/slack") {
		message = map[string]any{"content": text, "allowed_mentions": map[string][]string{"parse": {}}}
	}
	body, err := json.Marshal(message)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, webhook, bytes.NewReader(body))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode/100 != 2 {
		return fmt.Errorf("status %d", response.StatusCode)
	}
	return nil
}
