package functiontest

import (
	"context"
	"errors"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/aicodebattle/acb/layers/blob"
	"github.com/aicodebattle/acb/layers/botcall/calltest"
	"github.com/aicodebattle/acb/layers/botserver"
	"github.com/aicodebattle/acb/layers/database"
	"github.com/aicodebattle/acb/layers/keyring"
	"github.com/aicodebattle/acb/layers/workflow"
)

// fakeHost is an Arena's workflow, key source, log output and network.
type fakeHost struct{ arena *Arena }

func (h fakeHost) Start(_ context.Context, ref workflow.Ref) error {
	a := h.arena
	return a.write("start", func() error {
		a.mu.Lock()
		defer a.mu.Unlock()
		a.started = append(a.started, ref)
		return nil
	})
}

func (h fakeHost) Load(context.Context) (keyring.Ring, error) { return h.arena.Ring, nil }

func (h fakeHost) Save(_ context.Context, ring keyring.Ring) error {
	h.arena.Ring = ring
	return nil
}

func (h fakeHost) Write(line []byte) (int, error) {
	h.arena.mu.Lock()
	defer h.arena.mu.Unlock()
	return h.arena.log.Write(line)
}

func (h fakeHost) RoundTrip(r *http.Request) (*http.Response, error) {
	bot := h.arena.Servers[strings.ToLower(r.URL.Hostname())]
	if bot == nil || bot.Down {
		return nil, errors.New("connection refused")
	}
	bot.Calls.Add(1)
	if bot.Handler != nil {
		return calltest.Exchange(bot.Handler, r), nil
	}
	return calltest.Exchange(botserver.Handler(Idle{}, bot.Secret), r), nil
}

func (a *Arena) write(what string, write func() error) error {
	if a.OnWrite != nil {
		return a.OnWrite(what, write)
	}
	return write()
}

// WatchedDB is a database that records how it is used.
type WatchedDB struct {
	database.DB
	// Rows counts the rows returned.
	Rows atomic.Int64
	// Seen maps each SQL text to the last database.Statement that had it.
	Seen  sync.Map
	arena *Arena
}

// Batch passes a batch through Arena.OnWrite unless it ends with a SELECT.
func (db *WatchedDB) Batch(ctx context.Context, statements ...database.Statement) (results []database.Result, err error) {
	run := func() (err error) {
		results, err = db.DB.Batch(ctx, statements...)
		return err
	}
	for _, statement := range statements {
		db.Seen.Store(statement.SQL, statement)
	}
	if last := statements[len(statements)-1].SQL; strings.HasPrefix(last, "SELECT") {
		err = run()
	} else {
		err = db.arena.write(strings.Join(strings.Fields(last)[:3], " "), run)
	}
	for _, result := range results {
		db.Rows.Add(int64(len(result.Rows)))
	}
	return results, err
}

// MemoryBlobs is a blob.Store in memory, whose writes pass through Arena.OnWrite.
type MemoryBlobs struct {
	// Puts counts the calls of Put and PutIfAbsent.
	Puts  atomic.Int64
	arena *Arena
	files sync.Map
}

// Get implements blob.Store.
func (b *MemoryBlobs) Get(_ context.Context, key string) ([]byte, error) {
	if data, ok := b.files.Load(key); ok {
		return data.([]byte), nil
	}
	return nil, errors.Join(errors.New(key), blob.ErrNotFound)
}

// Put implements blob.Store.
func (b *MemoryBlobs) Put(_ context.Context, key string, data []byte) error {
	b.Puts.Add(1)
	return b.arena.write("put "+key, func() error {
		b.files.Store(key, data)
		return nil
	})
}

// PutIfAbsent implements blob.Store.
func (b *MemoryBlobs) PutIfAbsent(_ context.Context, key string, data []byte) (bool, error) {
	b.Puts.Add(1)
	present := true
	err := b.arena.write("put "+key, func() error {
		_, present = b.files.LoadOrStore(key, data)
		return nil
	})
	return !present && err == nil, err
}

// Delete implements blob.Store.
func (b *MemoryBlobs) Delete(_ context.Context, key string) error {
	return b.arena.write("delete "+key, func() error {
		b.files.Delete(key)
		return nil
	})
}

// List implements blob.Store.
func (b *MemoryBlobs) List(_ context.Context, folder string) ([]string, error) {
	return slices.Sorted(maps.Keys(b.Snapshot(folder))), nil
}

// Snapshot returns the contents of a folder's files, by key.
func (b *MemoryBlobs) Snapshot(folder string) map[string]string {
	files := map[string]string{}
	for key, data := range b.files.Range {
		if strings.HasPrefix(key.(string), folder) {
			files[key.(string)] = string(data.([]byte))
		}
	}
	return files
}
