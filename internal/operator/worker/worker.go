// Package worker plays an arena's matches on another machine, for acb worker. The worker polls the arena
// for jobs. A job is one match, with a lease: a token that gives this worker the right to play it.
// The worker plays a chunk of turns at a time, and sends each chunk to the arena as a checkpoint, from
// which another worker can continue. It keeps nothing on disk.
package worker

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"strconv"
	"sync"
	"time"

	"github.com/aicodebattle/acb/internal/shared/apiclient"
	"github.com/aicodebattle/acb/layers/botcall"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/lease"
	"github.com/aicodebattle/acb/layers/outbound"
)

// grace is how long calls to the arena may continue after the worker is told to stop.
const grace = 5 * time.Second

// Worker plays matches for one arena.
type Worker struct {
	Arena *url.URL
	Key   string
	// Slots is the number of matches played at the same time.
	Slots int
	House botcall.House
	Log   *slog.Logger

	// transports is keyed by whether the arena allows private addresses.
	transports map[bool]http.RoundTripper
}

// Run plays matches until ctx ends or the arena rejects the key. It then returns its unfinished matches to the arena.
func (w *Worker) Run(ctx context.Context) error {
	w.transports = map[bool]http.RoundTripper{}
	for _, allow := range []bool{false, true} {
		w.transports[allow] = evolved.Via(w.Arena, outbound.Policy{AllowPrivate: allow}.Transport())
	}
	ctx, stop := context.WithCancel(ctx)
	apiCtx, cancelAPI := context.WithCancel(context.WithoutCancel(ctx))
	defer cancelAPI()
	context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancelAPI) })

	var playing sync.WaitGroup
	slots := make(chan struct{}, w.Slots)
	err := w.poll(ctx, apiCtx, slots, func(job *lease.Job) {
		playing.Go(func() {
			w.play(ctx, apiCtx, job)
			<-slots
		})
	})
	stop()
	_, _, _ = w.next(apiCtx, 0) // Report no free slots, so that the arena reserves no matches for this worker. If this fails, the arena notices soon.
	playing.Wait()
	return err
}

// poll takes a slot for each job that it starts.
func (w *Worker) poll(ctx, apiCtx context.Context, slots chan struct{}, start func(*lease.Job)) error {
	for failures := 0; ctx.Err() == nil; {
		select {
		case <-ctx.Done():
			return nil
		case slots <- struct{}{}:
		}
		job, wait, err := w.next(apiCtx, cap(slots)-len(slots)+1)
		if _, final := apiclient.Final(err); final {
			return err
		}
		if err == nil {
			failures = 0
		} else {
			if failures == 0 {
				w.Log.Warn("the arena does not answer; the worker will keep trying", "error", err)
			}
			wait = backOff(failures)
			failures++
		}
		if job != nil {
			start(job)
			continue
		}
		<-slots
		sleep(ctx, wait)
	}
	return nil
}

// next returns a job, or else how long to wait.
func (w *Worker) next(ctx context.Context, free int) (job *lease.Job, wait time.Duration, err error) {
	header, err := apiclient.Do(ctx, w.Arena, apiclient.Call{Path: fmt.Sprint("/api/jobs/next?free=", free), Bearer: w.Key}, &job)
	if err != nil {
		return nil, 0, err
	}
	ms, _ := strconv.Atoi(header.Get(lease.PollHeader))
	return job, max(time.Duration(ms)*time.Millisecond, 100*time.Millisecond), nil
}

func backOff(failures int) time.Duration { return 200 * time.Millisecond << min(failures, 6) }

func sleep(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}
