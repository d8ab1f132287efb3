package admin

import (
	"archive/zip"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/aicodebattle/acb/layers/arena"
	"github.com/aicodebattle/acb/layers/blob"
	"github.com/aicodebattle/acb/layers/evolved"
	"github.com/aicodebattle/acb/layers/keyring"
	"github.com/aicodebattle/acb/layers/store"
)

// maxEntry is the most that one file in a backup may unpack to.
const maxEntry = 256 << 20

// Archive is a backup that has been read through once and found whole.
type Archive struct {
	Manifest
	zip  *zip.ReadCloser
	ring keyring.Ring
}

// OpenBackup checks every byte and every secret, so that nothing is erased for a backup that would not load.
func OpenBackup(ctx context.Context, path, keyPath string) (*Archive, error) {
	reader, err := zip.OpenReader(path)
	if errors.Is(err, zip.ErrFormat) {
		return nil, fmt.Errorf("%s is cut off, or is not a backup: copy it again, or make one with acb admin backup", path)
	} else if err != nil {
		return nil, err
	}
	a := &Archive{zip: reader}
	if err := a.check(ctx, keyPath); err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", path, err), a.Close())
	}
	return a, nil
}

// Close lets go of the file.
func (a *Archive) Close() error { return a.zip.Close() }

func (a *Archive) check(ctx context.Context, keyPath string) error {
	manifest, err := a.read(manifestName)
	if err != nil || json.Unmarshal(manifest, &a.Manifest) != nil || a.Version < 1 {
		return errors.New("it is not a backup: make one with acb admin backup")
	}
	if a.Version > backupVersion {
		return fmt.Errorf("the backup has version %d, and this acb reads up to %d: get a newer acb", a.Version, backupVersion)
	}
	a.ring, err = keyring.File(keyPath).Load(ctx)
	if err != nil {
		return fmt.Errorf("%w; name the backup's key file with --key", err)
	}
	err = a.each(a.ring, store.Page.Check, func(string, []byte) error { return ctx.Err() })
	if errors.Is(err, keyring.ErrWrongKey) {
		return fmt.Errorf("%s is not its key (%w): name the right file with --key", keyPath, err)
	}
	return err
}

func (a *Archive) read(name string) ([]byte, error) {
	file, err := a.zip.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxEntry+1))
	if len(data) > maxEntry {
		err = errors.New("it is over 256 MiB")
	}
	if err != nil {
		return nil, fmt.Errorf("%s is damaged: %w", name, err)
	}
	return data, nil
}

// each hands out the replays and modules, and then the pages with their secrets sealed under ring.
func (a *Archive) each(ring keyring.Ring, takePage func(store.Page) error, takeFile func(key string, data []byte) error) error {
	replays, _ := fs.Glob(a.zip, replayFolder+"*") // The patterns are valid.
	modules, _ := fs.Glob(a.zip, evolved.ModuleFolder+"*")
	pages, _ := fs.Glob(a.zip, pageFolder+"*")
	for _, name := range slices.Concat(replays, modules, pages) {
		data, err := a.read(name)
		if err != nil {
			return err
		}
		var page store.Page
		if !blob.ValidKey(name) {
			err = fmt.Errorf("%.80q does not belong in a backup", name)
		} else if !strings.HasPrefix(name, pageFolder) {
			err = takeFile(name, data)
		} else if err = json.Unmarshal(data, &page); err == nil {
			if err = a.resealPage(page, ring); err == nil {
				err = takePage(page)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (a *Archive) resealPage(page store.Page, ring keyring.Ring) (err error) {
	id, sealed := slices.Index(page.Columns, "id"), slices.Index(page.Columns, "sealed_secret")
	if err := page.Check(); err != nil || id < 0 || sealed < 0 {
		return err
	}
	for i := 0; i < len(page.Rows) && err == nil; i++ {
		row := page.Rows[i]
		row[sealed], err = reseal(a.ring, ring, fmt.Sprint(row[id]), fmt.Sprint(row[sealed]))
	}
	return err
}

// Restore loads the backup into an empty arena, or with replace into any. If it is cut off, run it again with replace.
func (a *Archive) Restore(ctx context.Context, env *arena.Env, replace bool, republishOthers Republisher) error {
	bots, botsErr := env.Store.Bots(ctx, "", 1)
	matches, matchesErr := env.Store.LatestMatches(ctx, 1)
	ring, err := env.Keys.Load(ctx)
	if err := errors.Join(botsErr, matchesErr, err); err != nil {
		return err
	}
	if len(bots)+len(matches) > 0 && !replace {
		return errors.New("the arena is not empty: restore into a new one, or give --replace to erase what it holds")
	}
	if err := erase(ctx, env); err != nil {
		return err
	}
	err = a.each(ring,
		func(page store.Page) error { return env.Store.Load(ctx, page) },
		func(key string, data []byte) error { return home(env, key).Put(ctx, key, data) })
	if err == nil {
		err = env.Store.Loaded(ctx)
	}
	if err != nil {
		return err
	}
	return Rebuild(ctx, env, republishOthers)
}

// home is the store that a key belongs in.
func home(env *arena.Env, key string) blob.Store {
	if strings.HasPrefix(key, evolved.ModuleFolder) || strings.HasPrefix(key, evolved.CodeFolder) {
		return env.Private
	}
	return env.Public
}

func erase(ctx context.Context, env *arena.Env) error {
	if err := env.Store.Erase(ctx); err != nil {
		return err
	}
	for _, folder := range []string{"data/", replayFolder, evolved.ModuleFolder, evolved.CodeFolder} {
		keys, err := home(env, folder).List(ctx, folder)
		for i := 0; i < len(keys) && err == nil; i++ {
			err = home(env, folder).Delete(ctx, keys[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}
