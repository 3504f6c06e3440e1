package feature

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/spec"
)

// A Set is some features. The nil Set is empty.
type Set map[Feature]bool

// Meets reports whether one of the features is in s.
func (s Set) Meets(features []Feature) bool {
	return slices.ContainsFunc(features, func(f Feature) bool { return s[f] })
}

// LeftOut returns the features that the words of --only and --skip leave out.
// A word of only narrows its own group, and leaves the other groups whole.
func (c *Catalog) LeftOut(only, skip []string) (Set, error) {
	out, kept, narrowed := Set{}, Set{}, map[Group]bool{}
	for _, word := range only {
		entries, err := c.find(word)
		if err != nil {
			return nil, err
		}
		for _, e := range entries {
			if operator, _, isSpelling := strings.Cut(string(e.Feature), "@"); isSpelling {
				e = Entry{Feature: Feature(operator), Group: Operators}
			}
			kept[e.Feature], narrowed[e.Group] = true, true
		}
	}
	for _, e := range c.Entries {
		if narrowed[e.Group] && !kept[e.Feature] {
			out[e.Feature] = true
		}
	}
	for _, word := range skip {
		entries, err := c.find(word)
		if err != nil {
			return nil, err
		}
		for _, e := range entries {
			out[e.Feature] = true
		}
	}
	return out, nil
}

// find returns the feature of that name, or else those of that group or alias.
func (c *Catalog) find(word string) ([]Entry, error) {
	var exact, loose []Entry
	var names []string
	for _, e := range c.Entries {
		if string(e.Feature) == word {
			exact = append(exact, e)
		} else if string(e.Group) == word || slices.Contains(e.Aliases, word) {
			loose = append(loose, e)
		}
		names = append(names, string(e.Feature))
	}
	switch {
	case exact != nil:
		return exact, nil
	case loose != nil || slices.Contains([]Group{Escapes, Comments, Statements, Spellings, Settings}, Group(word)):
		return loose, nil
	}
	hint := "; it has " + strings.Join(names, ", ")
	if near, ok := spec.Nearest(word, names); ok {
		hint = fmt.Sprintf(" (did you mean %q?)", near)
	}
	return nil, fmt.Errorf("dialect %s has no operator, type, form or setting called %q%s", c.reference.Dialect().Name, word, hint)
}
