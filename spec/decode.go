package spec

import (
	"bytes"
	"cmp"
	"errors"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/pelletier/go-toml/v2"
)

// decode reads one file, without what it extends.
func (l location) decode(data []byte) (*file, error) {
	text, err := l.clean(data)
	if err == nil && !l.bundled {
		err = l.checkShape(text)
	}
	if err != nil {
		return nil, err
	}
	f := &file{origin: origin{source: newSource(l.path, text)}}
	err = toml.NewDecoder(bytes.NewReader(text)).DisallowUnknownFields().Decode(f)
	switch {
	case f.Format > Format:
		return nil, f.at("format").errorf("format %d is newer than this release, which reads format %d", f.Format, Format)
	case err != nil:
		return nil, tomlError(l.path, err)
	case f.Format < 1:
		return nil, &Error{File: l.path, Line: 1, Message: "a dialect file starts with its version: format = 1"}
	}
	f.Name = cmp.Or(f.Name, strings.TrimSuffix(filepath.Base(l.path), extension))
	f.levelsAt = f.at("levels")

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

// tomlError restates the decoder's errors with their file and line.
func tomlError(path string, err error) error {
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		var errs []error
		for _, e := range unknown.Errors[:min(len(unknown.Errors), maxFaults)] {
			line, _ := e.Position()
			key := e.Key()
			name := key[len(key)-1]
			message := "unknown key " + quote(name) + suggest(name, keysOf(reflect.TypeFor[file](), key[:len(key)-1]))
			if len(key) > 1 && fieldFor(reflect.TypeFor[file](), name) != nil {
				message += "; a key of the whole dialect goes above the first table"
			}
			errs = append(errs, &Error{File: path, Line: line, Message: message})
		}
		return errors.Join(errs...)
	}
	fault := &Error{File: path, Message: strings.TrimPrefix(err.Error(), "toml: ")}
	if e, ok := errors.AsType[*toml.DecodeError](err); ok {
		fault.Line, _ = e.Position()
		if _, goType, isType := strings.Cut(fault.Message, " of type "); isType {
			fault.Message = "this key takes " + describeType(goType)
		}
	}
	return fault
}

func describeType(goType string) string {
	switch {
	case goType == "[]string":
		return `a list of strings, such as ["a", "b"]`
	case strings.HasPrefix(goType, "[]"):
		return "a list of tables: write its header in double brackets"
	case strings.HasPrefix(goType, "["):
		return "a list of two"
	case strings.HasPrefix(goType, "map") || strings.HasSuffix(goType, "Adapter"):
		return "a table"
	case strings.HasSuffix(goType, "bool"):
		return "true or false"
	case goType == "int":
		return "a whole number"
	default:
		return "a string in quotes"
	}
}

// keysOf returns the keys that the table at path, below a table of type t, may hold.
func keysOf(t reflect.Type, path []string) []string {
	for _, key := range path {
		inner := fieldFor(t, key)
		for inner != nil && inner.Kind() == reflect.Slice {
			inner = inner.Elem()
		}
		if inner == nil || inner.Kind() != reflect.Struct {
			return nil
		}
		t = inner
	}
	var keys []string
	for _, field := range reflect.VisibleFields(t) {
		if key := field.Tag.Get("toml"); key != "" && key != "-" {
			keys = append(keys, key)
		}
	}
	return keys
}

func fieldFor(t reflect.Type, key string) reflect.Type {
	for _, field := range reflect.VisibleFields(t) {
		if field.Tag.Get("toml") == key {
			return field.Type
		}
	}
	return nil
}
