// Package database is the little that SQLite and D1 have in common: an atomic batch of statements.
package database

import (
	"context"
	"encoding/json"
	"fmt"
	"time"
)

// D1's limits, which every DB enforces so that a laptop finds what the cloud would refuse.
const (
	MaxStatements = 50
	maxArgs       = 100
	maxSQL        = 100_000
	maxText       = 2_000_000
	maxInteger    = 1 << 53
)

// DB is a database.
type DB interface {
	// Batch runs all of the statements or none, and has a Result for each. An error quotes
	// SQLite's own message. After one that is not SQLite's, the batch may have taken effect.
	Batch(ctx context.Context, statements ...Statement) ([]Result, error)
	// Size is in bytes.
	Size(ctx context.Context) (int64, error)
}

// Statement is one SQL statement. Its Args are string, int64, float64 or nil.
type Statement struct {
	SQL  string
	Args []any
}

// Result holds a statement's rows, whose values are string, int64, float64 or nil.
// D1 does not tell 1 from 1.0.
type Result struct {
	Rows []Row
	// RowsRead and RowsWritten are what D1 bills. SQLite leaves them at 0.
	RowsRead, RowsWritten int
}

// Row is in the order of the columns, whose names must differ.
type Row []any

// SQL makes a Statement. A time is stored as Unix milliseconds (0 for none), a bool as 0 or 1,
// and whatever is no string or number as JSON.
func SQL(text string, args ...any) Statement {
	stored := make([]any, len(args))
	for i, arg := range args {
		stored[i] = storedForm(arg)
	}
	return Statement{text, stored}
}

func storedForm(arg any) any {
	switch value := arg.(type) {
	case nil, string, int64, float64:
		return value
	case int:
		return int64(value)
	case bool:
		if value {
			return int64(1)
		}
		return int64(0)
	case time.Time:
		if value.IsZero() {
			return int64(0)
		}
		return value.UnixMilli()
	}
	text, err := json.Marshal(arg)
	if err != nil {
		return err // CheckLimits reports it.
	}
	return string(text)
}

// CheckLimits refuses a batch that D1 would not take.
func CheckLimits(statements []Statement) error {
	if len(statements) > MaxStatements {
		return fmt.Errorf("a batch of %d statements is over the limit of %d", len(statements), MaxStatements)
	}
	for _, statement := range statements {
		if len(statement.Args) > maxArgs || len(statement.SQL) > maxSQL {
			return fmt.Errorf("%.40q has over %d arguments or %d bytes", statement.SQL, maxArgs, maxSQL)
		}
		for i, arg := range statement.Args {
			fits := true
			switch value := arg.(type) {
			case error:
				return fmt.Errorf("argument %d of %.40q: %w", i+1, statement.SQL, value)
			case string:
				fits = len(value) <= maxText
			case int64:
				fits = -maxInteger <= value && value <= maxInteger
			}
			if !fits {
				return fmt.Errorf("argument %d of %.40q is too large", i+1, statement.SQL)
			}
		}
	}
	return nil
}

// Scan undoes SQL's conversions, into one pointer for each column. NULL leaves its target as it is.
func (r Row) Scan(targets ...any) error {
	if len(targets) != len(r) {
		return fmt.Errorf("%d columns for %d targets", len(r), len(targets))
	}
	for i, value := range r {
		var err error
		switch value := value.(type) {
		case string:
			if text, ok := targets[i].(*string); ok {
				*text = value
			} else {
				err = json.Unmarshal([]byte(value), targets[i])
			}
		case int64:
			err = scanNumber(float64(value), targets[i])
		case float64:
			err = scanNumber(value, targets[i])
		}
		if err != nil {
			return fmt.Errorf("column %d: %w", i+1, err)
		}
	}
	return nil
}

func scanNumber(number float64, target any) error {
	switch target := target.(type) {
	case *int:
		*target = int(number)
	case *int64:
		*target = int64(number)
	case *float64:
		*target = number
	case *bool:
		*target = number != 0
	case *time.Time:
		*target = (time.Time{})
		if number != 0 {
			*target = time.UnixMilli(int64(number)).UTC()
		}
	default:
		return fmt.Errorf("a number does not fit %T", target)
	}
	return nil
}
