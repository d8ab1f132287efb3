package cloud

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/aicodebattle/acb/internal/operator/admin"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/deployment"
	"github.com/aicodebattle/acb/layers/games"
	"github.com/aicodebattle/acb/layers/seating"
)

// Link gives the Worker its keys and its domain, and the function URLs if the AWS stack is deployed. It then registers
// the house bots. It waits up to maxWait for the Worker, because a new DNS name takes minutes to get its certificate.
func (o *Operator) Link(ctx context.Context, maxWait time.Duration) error {
	config, err := o.ownConfig(ctx)
	if err != nil {
		return err
	}
	api, bots, err := endpoints(ctx, o.Cloud)
	if err != nil {
		return err
	}
	sqlKey, sqlErr := o.Parameters.Get(ctx, deployment.SQLKey)
	clientKey, clientErr := o.Parameters.Get(ctx, deployment.ClientKey)
	err = inOrder(
		func() error { return errors.Join(sqlErr, clientErr) },
		func() error { return o.setWorkerSecret(ctx, "SQL_KEY", sqlKey) },
		func() error { return o.setWorkerSecret(ctx, "CLIENT_KEY", clientKey) },
		func() error { return o.attachSiteDomain(ctx, config.Domain) },
	)
	if err != nil {
		return err
	}
	if len(api) == 0 {
		o.Log.Info("the AWS stack is not deployed yet: link again after cdk deploy")
		return nil
	}
	if err := o.setWorkerSecret(ctx, "ENDPOINTS", asJSON(api)); err != nil {
		return err
	}
	return o.step("house bots and published files", true, update, func() error {
		if err := o.awaitWorker(ctx, config, maxWait); err != nil {
			return err
		}
		return o.seedHouse(ctx, config, bots)
	})
}

// setWorkerSecret always writes, since a secret cannot be read back. Secrets survive a `wrangler deploy`.
func (o *Operator) setWorkerSecret(ctx context.Context, name, text string) error {
	return o.step("Worker secret "+name, true, update, func() error {
		secret := map[string]string{"name": name, "text": text, "type": "secret_text"}
		err := o.cf.call(ctx, http.MethodPut, o.cf.workersPath("scripts/"+deployment.Worker+"/secrets"), secret, nil)
		if isMissing(err) {
			return errors.New("there is no Worker yet: run npx wrangler deploy first")
		}
		return explain(err, editWorkers)
	})
}

func (o *Operator) awaitWorker(ctx context.Context, config deployment.Config, maxWait time.Duration) error {
	for deadline := time.Now().Add(maxWait); ; {
		_, err := o.Database(config).Size(ctx)
		if err == nil || time.Now().After(deadline) {
			return err
		}
		o.Log.Info("waiting for the Worker", "error", err)
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(5 * time.Second):
		}
	}
}

func (o *Operator) seedHouse(ctx context.Context, config deployment.Config, bots []deployment.Endpoint) error {
	env, err := o.Env(ctx)
	if err != nil {
		return err
	}
	key, err := o.Parameters.Get(ctx, deployment.HouseKey)
	if err != nil {
		return err
	}
	urls := map[string]string{}
	for _, endpoint := range bots {
		urls[endpoint.Bot] = endpoint.URL
	}
	if i := slices.IndexFunc(env.House, func(bot botcall.HouseBot) bool { return bot.Game == games.Default && urls[bot.Name] == "" }); i >= 0 {
		return fmt.Errorf("the stack has no house bot %s, so it is older than this acb: run scripts/deploy", env.House[i].Name)
	}
	err = env.SeedHouse(ctx, func(bot botcall.HouseBot) seating.Credentials {
		if config.HouseInProcess || config.Room > 0 || bot.Game != games.Default {
			return arena.InProcess(bot)
		}
		return seating.Credentials{URL: urls[bot.Name], Secret: deployment.BotSecret(key, bot.Name)}
	})
	if err != nil {
		return err
	}
	// Publish now, so that the first visitor finds the files.
	return admin.Publish(ctx, env)
}
