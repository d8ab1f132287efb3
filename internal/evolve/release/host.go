package release

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"sync"
	"time"

	"github.com/aicodebattle/acb/bots"
	"github.com/aicodebattle/acb/functions/hostbot"
	"github.com/aicodebattle/acb/functions/register"
	"github.com/aicodebattle/acb/internal/shared/httpserve"
	"github.com/aicodebattle/acb/internal/untrusted/builder"
	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/bothost"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/store"
)

// DefaultAddr is any free port. The port may change, because the bots' URLs are updated at each start.
const DefaultAddr = "127.0.0.1:0"

// idleTimeout is longer than the gap between two chunks of a match.
const idleTimeout = 20 * time.Second

// Options configure a Releaser.
type Options struct {
	// Addr is where the host listens, or DefaultAddr if empty. PublicURL is how the arena reaches the host, through a proxy or a tunnel.
	Addr, PublicURL string
	// Source returns the program of a bot that an earlier run released.
	Source func(ctx context.Context, name, botID string) (language, source string, err error)
}

// Releaser puts programs on the ladder, and runs the host that serves them. It is safe for concurrent use.
type Releaser struct {
	// env is a copy of the arena's. Its Transport lets the evolver reach the same bots that the arena can.
	env     *arena.Env
	builder *builder.Builder
	// publicURL is empty if the arena cannot reach the host.
	publicURL string
	// bots has an opener for each bot id that the host serves.
	bots      sync.Map
	host      *bothost.Host
	releasing sync.Mutex
	close     func()
}

type opener func(ctx context.Context, botID string) (botcall.Bot, error)

// Open starts the host, and restores the bots that it served before. The host runs until Close, even if ctx ends.
func Open(ctx context.Context, env *arena.Env, b *builder.Builder, o Options) (*Releaser, error) {
	r := &Releaser{env: new(*env), builder: b}
	inCloud := env.Hostbot != nil
	if o.PublicURL != "" {
		address, err := botcall.ParseURL(o.PublicURL)
		if err == nil && inCloud {
			err = env.Policy.CheckURL(address)
		}
		if err != nil {
			return nil, fmt.Errorf("--public-url: %w", err)
		}
		r.publicURL = address.String()
		if o.Addr == "" || o.Addr == DefaultAddr {
			return nil, errors.New("--public-url needs a fixed local port: set one with --addr, such as 127.0.0.1:8788")
		}
	}
	own, stop, err := r.listen(ctx, cmp.Or(o.Addr, DefaultAddr))
	if err != nil {
		return nil, err
	}
	r.close = sync.OnceFunc(func() {
		stop()
		r.deactivateAll(context.WithoutCancel(ctx))
	})
	if !inCloud {
		r.publicURL = cmp.Or(r.publicURL, own.String())
		r.env.Transport = evolved.Via(own, evolved.Direct())
	}
	if err := r.restoreAll(ctx, o); err != nil {
		r.Close()
		return nil, err
	}
	return r, nil
}

// Close stops the host, and makes its bots inactive, so that no match starts for them.
func (r *Releaser) Close() { r.close() }

func (r *Releaser) listen(ctx context.Context, addr string) (own *url.URL, stop func(), err error) {
	listener, err := httpserve.Listen(addr)
	if err != nil {
		return nil, nil, err
	}
	r.host = &bothost.Host{Env: r.env, Idle: idleTimeout, Serves: r.serves, Open: r.open}
	serving, cancel := context.WithCancel(context.WithoutCancel(ctx))
	var running sync.WaitGroup
	running.Go(func() {
		defer r.host.Close()
		if err := httpserve.Run(serving, listener, r.host); err != nil {
			r.env.Log.Error("the evolver's host has stopped", "error", err)
		}
	})
	own, _ = url.Parse(httpserve.URL(listener)) // The URL of a listener is always valid.
	stop = func() {
		cancel()
		running.Wait()
	}
	return own, stop, nil
}

func (r *Releaser) serves(botID string) bool {
	_, found := r.bots.Load(botID)
	return found
}

func (r *Releaser) drop(botID string) {
	r.bots.Delete(botID)
	r.host.End(botID)
}

func (r *Releaser) open(ctx context.Context, botID string) (botcall.Bot, error) {
	if open, found := r.bots.Load(botID); found {
		return open.(opener)(ctx, botID)
	}
	return nil, errors.New("it is no longer served")
}

func (r *Releaser) openStored(ctx context.Context, botID string) (botcall.Bot, error) {
	return hostbot.Open(ctx, r.env, botID)
}

// jailed opens a program in the jail. It gives a new process a practice turn, so that a JVM starts during the warm-up and not in a timed turn.
func jailed(program *builder.Program) opener {
	return func(ctx context.Context, botID string) (botcall.Bot, error) {
		request, err := practiceRequest()
		if err != nil {
			return nil, err
		}
		session := program.Session()
		answer := session.Turn(ctx, botcall.Call{BotID: botID, Body: request, Timeout: botcall.WarmUpTime})
		if answer.Failure != nil {
			if _, err := session.Examine(); err != nil {
				return nil, err
			}
		}
		return session, nil
	}
}

var practiceRequest = sync.OnceValues(func() ([]byte, error) {
	files, err := bots.Kits()[0].Files(bots.Starter)
	return bytes.TrimSpace(files["request.json"]), err
})

// verify runs the same verification as for a user's bot. It tries a few times, because the first try may time out while a module compiles.
func (r *Releaser) verify(ctx context.Context, bot *store.Bot) error {
	const tries = 3
	secret, err := r.env.Secret(ctx, bot)
	if err != nil {
		return err
	}
	called := *bot
	called.URL, err = r.address(ctx, bot)
	if err != nil {
		return err
	}
	for try := 1; ; try++ {
		err = register.Probe(ctx, r.env, &called, secret)
		if err == nil || try == tries || ctx.Err() != nil {
			return err
		}
	}
}

// address returns a URL that takes the same route as the arena's calls will, except that it does not go through acb serve.
func (r *Releaser) address(ctx context.Context, bot *store.Bot) (string, error) {
	if evolved.AtEvolver(bot) {
		return evolved.URL(bot.URL, bot), nil
	}
	return r.env.Address(ctx, bot)
}
