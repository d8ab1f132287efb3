package main

import (
	"encoding/json"
	"go/token"
	"net/netip"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestGeneratedFilesAreUpToDate(t *testing.T) {
	files, err := generate()
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range files {
		got, err := os.ReadFile(filepath.Join(output, name))
		if err != nil || string(got) != want {
			t.Errorf("site/src/generated/%s is out of date or missing: run %q, or scripts/build-site", name, command)
		}
	}
}

func TestEveryPublishedTypeIsGenerated(t *testing.T) {
	const folder = repository + "layers/published"
	comments, err := readComments(folder)
	if err != nil {
		t.Fatal(err)
	}
	text, err := declareTypes(folder, publishedFiles...)
	if err != nil {
		t.Fatal(err)
	}
	for name := range comments {
		if !token.IsIdentifier(name) || !token.IsExported(name) || renamed[name] != "" {
			continue
		}
		if !strings.Contains(text, "export interface "+name+" ") && !strings.Contains(text, "export type "+name+" ") {
			t.Errorf("add published.%s to publishedFiles in site/internal/generate, and run %q", name, command)
		}
	}
}

// Sample has one field of each kind.
//
// Its comment contains */.
type Sample struct {
	Record
	// Plain has a comment.
	Plain       bool
	Skipped     int             `json:"-"`
	Quoted      int             `json:"quoted,string"`
	Optional    float64         `json:"optional,omitempty"`
	Nullable    *time.Time      `json:"nullable"`
	Next        *Sample         `json:"next,omitempty"`
	NeverEmpty  Record          `json:"never_empty,omitempty"`
	MayBeZero   Record          `json:"may_be_zero,omitzero"`
	Pairs       Pairs           `json:"pairs"`
	List        []*Record       `json:"list"`
	Bytes       []byte          `json:"bytes"`
	Raw         json.RawMessage `json:"raw"`
	WrittenText netip.Addr      `json:"text"`
}

type (
	Record struct {
		Wins int `json:"wins"`
	}
	// Pairs is a map.
	Pairs map[int][2]string
)

const sampleInTypeScript = `
/** Pairs is a map. */
export type Pairs = Record<string, [string, string]>;

export interface Tally {
  wins: number;
}

/**
 * Sample has one field of each kind.
 *
 * Its comment contains *\/.
 */
export interface Sample extends Tally {
  /** Plain has a comment. */
  Plain: boolean;
  quoted: string;
  optional?: number;
  nullable: string | null;
  next?: Sample;
  never_empty: Tally;
  may_be_zero?: Tally;
  pairs: Pairs;
  list: Tally[];
  bytes: string;
  raw: unknown;
  text: string;
}
`

func TestTypesFollowTheRulesOfEncodingJSON(t *testing.T) {
	got, err := declareTypes(".", Sample{})
	if err != nil || got != sampleInTypeScript {
		t.Errorf("got error %v and:%s\nwant:%s", err, got, sampleInTypeScript)
	}
}

func TestAStructOfAnotherPackageIsAnError(t *testing.T) {
	type link struct{ URL url.URL }
	if _, err := declareTypes(".", link{}); err == nil || !strings.Contains(err.Error(), "url.URL") {
		t.Errorf("got error %v, want one that names url.URL", err)
	}
}
