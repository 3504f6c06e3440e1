package corpus

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
)

// knownFormat is the newest version of the known-failures format that this package reads.
const knownFormat = 1

// A Known is a known-failures file: the faults of one implementation that its tester has accepted.
type Known struct {
	Entries []*Entry

	head string // the text before the first entry, kept as its author wrote it
}

// An Entry is one known cause. Every key but Rule and Reason narrows it, or only illustrates it.
type Entry struct {
	Rule   string   `toml:"rule"`
	Within []string `toml:"within,omitempty"` // for a setting: the rules that fail in it
	Kinds  []Kind   `toml:"kinds,omitempty"`
	Reason string   `toml:"reason"`

	Program string `toml:"program,omitempty"` // one that shows it
	Plain   string `toml:"plain,omitempty"`   // if that is written in a setting

	When  string     `toml:"when,omitempty"`  // a formula over a, b, want and program
	Is    string     `toml:"is,omitempty"`    // the wrong value that it predicts
	Error wire.Class `toml:"error,omitempty"` // or the wrong error

	Source string `toml:"-"` // the file and line
	text   string // as written, with the comments above it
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
	return &Known{head: fmt.Sprintf("format = %d\n%s", knownFormat, name)}
}

// ParseKnown reads a known-failures file. The name is for errors and for each entry's Source.
func ParseKnown(name string, data []byte) (*Known, error) {
	data, err := wire.DecodeText(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
	var file knownFile
	err = toml.NewDecoder(bytes.NewReader(data)).DisallowUnknownFields().Decode(&file)
	switch {
	case file.Format > knownFormat:
		return nil, fmt.Errorf("%s: format %d is newer than this release, which reads format %d", name, file.Format, knownFormat)
	case err != nil:
		return nil, decodeError(name, err)
	case file.Format < 1 && len(file.Entries) > 0:
		return nil, fmt.Errorf("%s:1: a known-failures file starts with its version: format = %d", name, knownFormat)
	}
	known := &Known{Entries: file.Entries}
	known.keepText(name, string(data), file)
	for _, e := range known.Entries {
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
		keys := strings.Fields("format dialect implementation known rule within kinds reason program plain when is error")
		if near, ok := spec.Nearest(key, keys); ok && near != key {
			hint = fmt.Sprintf(" (did you mean %q?)", near)
		}
		return fmt.Errorf("%s:%d: unknown key %q%s", name, line, key, hint)
	}
	if fault, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := fault.Position()
		name = fmt.Sprintf("%s:%d", name, line)
	}
	return fmt.Errorf("%s: %s", name, strings.TrimPrefix(err.Error(), "toml: "))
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
	for _, kind := range e.Kinds {
		if kind != Wrong && kind != Crash && kind != Timeout {
			return fmt.Errorf("the kinds are wrong, crash and timeout, not %q", kind)
		}
	}
	return nil
}

// keepText gives each entry its own part of the file, so that rewriting the file loses no comment.
func (k *Known) keepText(name, text string, file knownFile) {
	headers := regexp.MustCompile(`(?m)^(?:[ \t]*#.*\n)*([ \t]*\[\[[ \t]*known[ \t]*\]\])`).FindAllStringSubmatchIndex(text, -1)
	if len(headers) != len(k.Entries) || file.Format == 0 { // written as inline tables, or empty
		k.head = NewKnown(file.Dialect).head
		for _, e := range k.Entries {
			e.Source = name
		}
		return
	}
	end, line := len(text), strings.Count(text, "\n")+1
	counted := end
	for i, header := range slices.Backward(headers) {
		line, counted = line-strings.Count(text[header[2]:counted], "\n"), header[2]
		k.Entries[i].text, k.Entries[i].Source = text[header[0]:end], fmt.Sprintf("%s:%d", name, line)
		end = header[0]
	}
	k.head = text[:end]
}

// With returns the file with other entries. Those that were read from it keep their text.
func (k *Known) With(entries []*Entry) *Known { return &Known{Entries: entries, head: k.head} }

// Bytes returns the file's text.
func (k *Known) Bytes() []byte {
	parts := []string{strings.TrimRight(k.head, "\n")}
	for _, e := range k.Entries {
		text := e.text
		if text == "" {
			clean := *e
			clean.Program, clean.Plain = strings.ToValidUTF8(e.Program, "\uFFFD"), strings.ToValidUTF8(e.Plain, "\uFFFD")
			keys, _ := toml.Marshal(clean) // strings always marshal
			text = "[[known]]\n" + string(keys)
		}
		parts = append(parts, strings.TrimRight(text, "\n"))
	}
	return []byte(strings.Join(parts, "\n\n") + "\n")
}
