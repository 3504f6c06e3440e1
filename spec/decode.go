package spec

import (
	"cmp"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/fixity-kit/fixity/spec/tomlerror"
)

// decode reads one file, without what it extends.
func (l location) decode(data []byte) (*file, error) {
	text, err := l.clean(data)
	if err != nil {
		return nil, err
	}
	text, unknown, err := checkKeys(l.path, text)
	if err != nil {
		return nil, err
	}
	f := &file{origin: origin{source: newSource(l.path, text)}, faults: unknown}
	err = toml.Unmarshal(text, f)
	switch {
	case f.Format > Format:
		return nil, f.at("format").errorf("format %d is newer than this release, which reads format %d", f.Format, Format)
	case len(unknown) > 0 && (err != nil || f.Format < 1):
		return nil, joinFaults(unknown)
	case err != nil:
		return nil, tomlError(l.path, err)
	case f.Format < 1:
		return nil, &Error{File: l.path, Line: 1, Message: "a dialect file starts with its version: format = 1"}
	}
	f.Name = cmp.Or(f.Name, strings.TrimSuffix(filepath.Base(l.path), extension))
	f.levelsAt = f.at("levels")
	if !reflect.ValueOf(f.Statements).IsZero() {
		if f.Grammar = cmp.Or(f.Grammar, Statements); f.Grammar != Statements {
			f.faults = append(f.faults, f.at("statements").errorf("this table spells the grammar %q, not %q", Statements, f.Grammar))
		}
	}

	if driver := f.Adapter.Driver; driver != "" {
		at := l.sibling(driver)
		script, err := at.read()
		if err == nil {
			script, err = at.clean(script)
		}
		if err != nil {
			return nil, f.at("adapter.driver").errorf("cannot read the driver: %v", err)
		}
		f.Adapter.Script = string(script)
	}
	return f, nil
}

// tomlError restates the decoder's error with its file and line.
func tomlError(path string, err error) error {
	line, cause := tomlerror.Explain(err)
	return &Error{File: path, Line: line, Message: cause}
}
