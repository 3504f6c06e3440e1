package corpus

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/tomlerror"
	"github.com/fixity-kit/fixity/spec/wire"
)

// knownFormat is the newest version of the known-failures format that this package reads.
// Format 2 adds the keys causes and lines. A file that has neither is written in format 1.
const knownFormat = 2

// A Known is a known-failures file: the faults of one implementation that its tester has accepted.
type Known struct {
	Entries []*Entry

	layout *layout
}

// An Entry is one known cause. Every key but Rule and Reason narrows it, or only illustrates it.
type Entry struct {
	Rule   string   `toml:"rule"`
	Within []string `toml:"within,omitempty"` // for a setting: the rules that fail in it
	Causes []string `toml:"causes,omitempty"` // all that it accepts, if that is not just the rule
	Kinds  []Kind   `toml:"kinds,omitempty"`
	Reason string   `toml:"reason"`

	Program string `toml:"program,omitempty"` // one that shows it
	Plain   string `toml:"plain,omitempty"`   // if that is written in a setting

	When  string     `toml:"when,omitempty"`  // a formula over a, b, want and program
	Is    string     `toml:"is,omitempty"`    // the wrong value that it predicts
	Error wire.Class `toml:"error,omitempty"` // or the wrong error

	Lines []Pin `toml:"lines,omitempty"` // the only programs and answers that it accepts

	Source string `toml:"-"` // the file and line
	text   *block // as written
}

// A Pin is one wrong answer to one program.
type Pin struct {
	Program string `toml:"program"`
	Got     string `toml:"got"` // as a report shows it: "integer 3", "error runtime"
}

// PinOf returns the pin of a program and its answer.
func PinOf(program string, got wire.Answer) Pin {
	return Pin{strings.ToValidUTF8(program, "\uFFFD"), got.String()}
}

// format returns the oldest version that has the entry's keys.
func (e *Entry) format() int {
	if len(e.Causes)+len(e.Lines) > 0 {
		return 2
	}
	return 1
}

// A Kind is the way in which a case fails.
type Kind string

// The kinds of failure.
const (
	Wrong   Kind = "wrong"   // the implementation gave another answer
	Crash   Kind = "crash"   // it died
	Timeout Kind = "timeout" // it did not answer in time
)

type knownFile struct {
	Format         int      `toml:"format"`
	Dialect        string   `toml:"dialect"`
	Implementation string   `toml:"implementation"`
	Entries        []*Entry `toml:"known"`
}

// NewKnown returns a file with no entries, for a dialect.
func NewKnown(dialect string) *Known {
	name, _ := toml.Marshal(map[string]string{"dialect": dialect}) // strings always marshal
	return &Known{layout: readLayout("format = 1\n" + string(name))}
}

// ParseKnown reads a known-failures file. The name is for errors and for each entry's Source.
func ParseKnown(name string, data []byte) (*Known, error) {
	data, err := wire.DecodeText(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	crlf := bytes.Contains(data, []byte("\r\n"))
	data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
	var file knownFile
	err = toml.NewDecoder(bytes.NewReader(data)).DisallowUnknownFields().Decode(&file)
	switch {
	case file.Format > knownFormat:
		return nil, fmt.Errorf("%s: format %d is newer than this release, which reads up to format %d", name, file.Format, knownFormat)
	case err != nil:
		return nil, decodeError(name, err)
	case file.Format < 1 && len(file.Entries) > 0:
		return nil, fmt.Errorf("%s:1: a known-failures file starts with its version: format = 1", name)
	}
	known := &Known{Entries: file.Entries, layout: readLayout(string(data))}
	if known.layout.crlf = crlf; len(known.layout.blocks) < len(known.Entries) {
		return nil, fmt.Errorf("%s: each entry starts with the line [[known]]", name)
	}
	for i, e := range known.Entries {
		e.text = known.layout.blocks[i]
		e.Source, e.text.keys = fmt.Sprintf("%s:%d", name, e.text.line), e.table()
		if err := e.check(); err != nil {
			return nil, fmt.Errorf("%s: %w", e.Source, err)
		}
	}
	return known, nil
}

func decodeError(name string, err error) error {
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		first := unknown.Errors[0]
		line, _ := first.Position()
		key, hint := first.Key()[len(first.Key())-1], ""
		keys := strings.Fields("format dialect implementation known rule within causes kinds reason program plain when is error lines got")
		if near, ok := spec.Nearest(key, keys); ok && near != key {
			hint = fmt.Sprintf(" (did you mean %q?)", near)
		}
		return fmt.Errorf("%s:%d: unknown key %q%s", name, line, key, hint)
	}
	line, cause := tomlerror.Explain(err)
	if line > 0 {
		name = fmt.Sprintf("%s:%d", name, line)
	}
	return fmt.Errorf("%s: %s", name, cause)
}

func (e *Entry) check() error {
	switch {
	case e.Rule == "":
		return errors.New("the entry has no rule")
	case e.Rule == "unexplained":
		return errors.New("an unexplained failure cannot be known")
	case strings.TrimSpace(e.Reason) == "":
		return fmt.Errorf("the entry for %s has no reason", e.Rule)
	case e.Error != "" && !e.Error.IsLanguageError():
		return fmt.Errorf("error is %q, but must be syntax, type, runtime or error", e.Error)
	}
	if slices.ContainsFunc(e.Lines, func(line Pin) bool { return line.Got == "" }) {
		return fmt.Errorf("each of the lines of the entry for %s needs its answer, as got", e.Rule)
	}
	for _, kind := range e.Kinds {
		if kind != Wrong && kind != Crash && kind != Timeout {
			return fmt.Errorf("the kinds are wrong, crash and timeout, not %q", kind)
		}
	}
	return nil
}

// With returns the file with other entries. Those that were read from it keep their places and their text.
func (k *Known) With(entries []*Entry) *Known { return &Known{Entries: entries, layout: k.layout} }
