package sqlite_test

import (
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/aicodebattle/acb/layers/database"
	"github.com/aicodebattle/acb/layers/database/sqlite"
	"github.com/aicodebattle/acb/layers/store"
	"github.com/aicodebattle/acb/layers/store/storetest"
)

func TestTheStoreMeetsItsContract(t *testing.T) {
	storetest.Run(t, func(t *testing.T) database.DB {
		db, err := sqlite.Open(t.Context(), filepath.Join(t.TempDir(), "an odd?name#%20.db"), store.Migrations())
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = db.Close() })
		return db
	})
}

func TestMigrationsRunOnceAndAtomically(t *testing.T) {
	path := filepath.Join(t.TempDir(), "arena.db")
	rowsAfter := func(scripts ...string) (int, error) {
		migrations := fstest.MapFS{}
		for i, script := range scripts {
			migrations[string(rune('1'+i))+".sql"] = &fstest.MapFile{Data: []byte(script)}
		}
		db, err := sqlite.Open(t.Context(), path, migrations)
		if err != nil {
			return 0, err
		}
		defer db.Close()
		results, err := db.Batch(t.Context(), database.SQL("SELECT n FROM t"))
		return len(results[0].Rows), err
	}
	const create, insert = "CREATE TABLE t (n); INSERT INTO t VALUES (1);", "INSERT INTO t VALUES (2);"
	for _, step := range []struct {
		scripts []string
		rows    int
		err     string
	}{
		{[]string{create}, 1, ""},
		{[]string{create, insert + "broken;"}, 0, "migration 2.sql"},
		{[]string{create, insert}, 2, ""},
		{[]string{create, insert}, 2, ""},
		{[]string{create}, 0, "get a newer acb"},
	} {
		rows, err := rowsAfter(step.scripts...)
		if rows != step.rows || (err == nil) != (step.err == "") || err != nil && !strings.Contains(err.Error(), step.err) {
			t.Fatalf("%q gave %d rows and %v", step.scripts, rows, err)
		}
	}
}

func TestColumnsThatD1WouldMixUpAreRefused(t *testing.T) {
	db, err := sqlite.Open(t.Context(), sqlite.Memory, fstest.MapFS{})
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	for query, fine := range map[string]bool{"SELECT 1": true, "SELECT 1 AS a, 0 AS b": true, "SELECT 1 AS a, 0": false, "SELECT ?, ?": false} {
		statement := database.SQL(query, make([]any, strings.Count(query, "?"))...)
		if _, err := db.Batch(t.Context(), statement); (err == nil) != fine {
			t.Errorf("%s: %v", query, err)
		}
	}
}
