package spec

import (
	"maps"
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/spec/value"
)

// The words that a pattern has beside the names of types and sets.
const (
	anyType  = "any"
	sameType = "same" // the type of the operand before
)

var kinds = map[string]value.Kind{
	"nil": value.KindNil, "bool": value.KindBool, "integer": value.KindInt, "float": value.KindFloat, "string": value.KindString,
}

func (b *builder) buildTypes(f *file) {
	if len(f.Types) == 0 || len(f.Types) > maxTypes {
		b.errorf(f.at("type").index(maxTypes), "a dialect has from 1 to %d types, each a [[type]]", maxTypes)
		return
	}
	for _, e := range f.Types {
		b.checkName(e.at("name"), e.Name)
		if slices.Contains([]string{anyType, sameType, "a", "b", "error", "open", "about", "outside"}, e.Name) {
			b.errorf(e.at("name"), "%q is a word of the format, and cannot name a type", e.Name)
		}
		oneOf(b, e.at("kind"), e.Kind, "integer", "float", "bool", "string", "nil")
		kind := kinds[e.Kind]
		switch {
		case kind == value.KindFloat && e.Bits == 0:
			e.Bits = 64
		case kind == value.KindFloat && e.Bits != 32 && e.Bits != 64:
			b.errorf(e.at("bits"), "a float has 32 or 64 bits")
		case e.Bits < 0, e.Bits > 64, e.Unsigned && e.Bits == 0:
			b.errorf(e.at("bits"), "an integer has from 1 to 64 bits, or no bits key if it is signed and unbounded")
		}
		if len(b.faults) > 0 {
			continue
		}
		t := value.NewType(e.Name, kind, e.Bits, e.Unsigned)
		for i, text := range e.Samples {
			if _, ok := t.Parse(text); !ok && b.generation(e.origin) == 0 {
				b.errorf(e.at("samples").index(i), "%q is not a value of type %s", text, e.Name)
			}
		}
		e.Doc = prose(e.Doc)
		b.Types, b.types[t], b.sets[e.Name] = append(b.Types, t), e, []*value.Type{t}
	}
	b.sets[anyType] = b.Types
	if len(b.faults) == 0 {
		b.buildSets(f)
	}
}

// buildSets resolves each set once those that it names are resolved. A type hides a set of its name.
func (b *builder) buildSets(f *file) {
	pending := slices.Sorted(maps.Keys(f.Sets))
	b.within(f.at("sets"), len(pending), maxSets, "sets")
	for _, name := range pending {
		b.checkName(f.at("sets").at(name), name)
	}
	for before := -1; before != len(pending); {
		before = len(pending)
		pending = slices.DeleteFunc(pending, func(name string) bool {
			b.spend(f.at("sets").at(name), len(f.Sets[name]))
			set, _ := b.union(f.Sets[name])
			if b.sets[name] == nil {
				b.sets[name] = set
			}
			return b.sets[name] != nil
		})
	}
	for _, name := range pending {
		b.set(f.at("sets").at(name), f.Sets[name])
	}
}

// union returns the types in "x|y|z", or else nil and the first name that is unknown.
func (b *builder) union(text string) (set []*value.Type, unknown string) {
	for name := range strings.SplitSeq(text, "|") {
		members := b.sets[strings.TrimSpace(name)]
		if members == nil {
			return nil, strings.TrimSpace(name)
		}
		for _, t := range members {
			if !slices.Contains(set, t) {
				set = append(set, t)
			}
		}
	}
	return set, ""
}

func (b *builder) set(at origin, text string) []*value.Type {
	set, unknown := b.union(text)
	if set == nil {
		b.errorf(at, "no type or set is called %q%s", unknown, suggest(unknown, slices.Sorted(maps.Keys(b.sets))))
	}
	return set
}

// A pattern is the parsed "on" of a rule: alternatives, each with a set of types
// for each operand. A nil set stands for "same".
type pattern [][][]*value.Type

func (b *builder) pattern(at origin, text string, most int) pattern {
	const mostAlternatives = 32
	var p pattern
	for alternative := range strings.SplitSeq(text, ";") {
		var sets [][]*value.Type
		for i, place := range strings.Split(alternative, ",") {
			if strings.TrimSpace(place) == sameType && i > 0 {
				sets = append(sets, nil)
			} else if set := b.set(at, place); set != nil {
				sets = append(sets, set)
			} else {
				return pattern{}
			}
		}
		if len(sets) > most || len(p) == mostAlternatives {
			b.errorf(at, "%q is too long: here it has at most %d operands and %d alternatives", text, most, mostAlternatives)
			return pattern{}
		}
		p = append(p, sets)
	}
	return p
}

// matches reports whether the pattern takes operands of these types. If loose,
// an alternative may leave the last operands unmentioned.
func (p pattern) matches(types []*value.Type, loose bool) bool {
	return slices.ContainsFunc(p, func(sets [][]*value.Type) bool {
		if len(sets) > len(types) || len(sets) < len(types) && !loose {
			return false
		}
		for i, set := range sets {
			if set == nil {
				set = types[i-1 : i]
			}
			if !slices.Contains(set, types[i]) {
				return false
			}
		}
		return true
	})
}

// combinations lists the tuples of types that p matches.
func (b *builder) combinations(at origin, p pattern) [][]*value.Type {
	var all [][]*value.Type
	var extend func(sets [][]*value.Type, tuple []*value.Type)
	extend = func(sets [][]*value.Type, tuple []*value.Type) {
		if len(sets) == 0 {
			all = append(all, slices.Clone(tuple))
			b.spend(at, 1)
			return
		}
		set := sets[0]
		if set == nil {
			set = tuple[len(tuple)-1:]
		}
		for _, t := range set {
			extend(sets[1:], append(tuple, t))
		}
	}
	for _, sets := range p {
		extend(sets, nil)
	}
	return all
}
