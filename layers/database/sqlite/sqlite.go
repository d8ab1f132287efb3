// Package sqlite is the database in a local file.
package sqlite

import (
	"context"
	"database/sql"
	"fmt"
	"io/fs"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	_ "modernc.org/sqlite" // The driver.

	"github.com/aicodebattle/acb/layers/database"
)

// Memory is the path of a database that lasts until it is closed.
const Memory = ":memory:"

// DB is a database.DB that other processes may have open too.
type DB struct{ pool *sql.DB }

// Open makes the file if need be, and applies the migrations that it lacks, in the order of their names.
func Open(ctx context.Context, path string, migrations fs.FS) (*DB, error) {
	if path != Memory {
		absolute, err := filepath.Abs(path)
		if err != nil {
			return nil, err
		}
		// The empty host keeps a Windows share, //server/folder, from being taken for one.
		path = "//" + (&url.URL{Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/")}).EscapedPath()
	}
	pool, err := sql.Open("sqlite", "file:"+path+"?_txlock=immediate&_pragma=busy_timeout(15000)&_pragma=journal_mode(WAL)&_pragma=synchronous(FULL)")
	if err != nil {
		return nil, err
	}
	// SQLite has one writer, and a queue here is fairer than its busy loop.
	pool.SetMaxOpenConns(1)
	db := &DB{pool}
	if err := db.migrate(ctx, migrations); err != nil {
		_ = pool.Close()
		return nil, err
	}
	return db, nil
}

// Close folds the write-ahead log into the file.
func (db *DB) Close() error { return db.pool.Close() }

func (db *DB) migrate(ctx context.Context, migrations fs.FS) error {
	names, err := fs.Glob(migrations, "*.sql")
	if err != nil {
		return err
	}
	return db.transact(ctx, false, func(ctx context.Context, tx *sql.Tx) error {
		var applied int
		if err := tx.QueryRowContext(ctx, "PRAGMA user_version").Scan(&applied); err != nil {
			return err
		}
		if applied > len(names) {
			return fmt.Errorf("the database has version %d, and this acb knows up to %d: get a newer acb", applied, len(names))
		}
		for i, name := range names[applied:] {
			script, err := fs.ReadFile(migrations, name)
			if err == nil {
				_, err = tx.ExecContext(ctx, fmt.Sprintf("%s\nPRAGMA user_version = %d;", script, applied+i+1))
			}
			if err != nil {
				return fmt.Errorf("migration %s: %w", name, err)
			}
		}
		return nil
	})
}

// transact runs to its end once it has begun: an interrupted connection would be thrown away.
func (db *DB) transact(ctx context.Context, readOnly bool, work func(context.Context, *sql.Tx) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	ctx = context.WithoutCancel(ctx)
	tx, err := db.pool.BeginTx(ctx, &sql.TxOptions{ReadOnly: readOnly})
	if err != nil {
		return err
	}
	if err := work(ctx, tx); err != nil {
		_ = tx.Rollback()
		return err
	}
	return tx.Commit()
}

// Batch runs the statements in one transaction.
func (db *DB) Batch(ctx context.Context, statements ...database.Statement) ([]database.Result, error) {
	if err := database.CheckLimits(statements); err != nil {
		return nil, err
	}
	writes := slices.ContainsFunc(statements, func(s database.Statement) bool { return !strings.HasPrefix(s.SQL, "SELECT") })
	results := make([]database.Result, len(statements))
	err := db.transact(ctx, !writes, func(ctx context.Context, tx *sql.Tx) (err error) {
		for i := 0; i < len(statements) && err == nil; i++ {
			results[i].Rows, err = query(ctx, tx, statements[i])
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return results, nil
}

func query(ctx context.Context, tx *sql.Tx, statement database.Statement) ([]database.Row, error) {
	cursor, err := tx.QueryContext(ctx, statement.SQL, statement.Args...)
	if err != nil {
		return nil, err
	}
	defer cursor.Close()
	columns, err := cursor.Columns()
	if err != nil {
		return nil, err
	}
	// D1 gives a row as a JavaScript object, which would lose such a column, or move it to the front.
	for i, name := range columns {
		if slices.Contains(columns[:i], name) || i > 0 && strings.Trim(name, "0123456789") == "" {
			return nil, fmt.Errorf("column %d of %.40q needs a name of its own, with AS", i+1, statement.SQL)
		}
	}
	var rows []database.Row
	targets := make([]any, len(columns))
	for cursor.Next() {
		row := make(database.Row, len(columns))
		for i := range row {
			targets[i] = &row[i]
		}
		if err := cursor.Scan(targets...); err != nil {
			return nil, err
		}
		rows = append(rows, row)
	}
	return rows, cursor.Err()
}

// Size is that of the file, without its write-ahead log.
func (db *DB) Size(ctx context.Context) (size int64, err error) {
	results, err := db.Batch(ctx, database.SQL("SELECT page_count * page_size FROM pragma_page_count(), pragma_page_size()"))
	if err != nil {
		return 0, err
	}
	err = results[0].Rows[0].Scan(&size)
	return size, err
}
