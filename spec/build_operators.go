package spec

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/fixity-kit/fixity/spec/value"
)

func (b *builder) buildOperators(f *file) {
	shared := map[string][]*draft{}
	for _, e := range f.Operators {
		shared[e.Name] = nil
	}
	for _, e := range f.Shared {
		for part := range strings.SplitSeq(e.ID, ".") {
			b.checkName(e.at("id"), part)
		}
		d := b.draft(e.ID, e.ruleEntry)
		for _, name := range e.For {
			if drafts, known := shared[name]; known {
				shared[name] = append(drafts, d)
			} else if b.generation(e.origin) == 0 {
				b.errorf(e.at("for"), "rule %s is for %q, which is no operator", e.ID, name)
			}
		}
	}
	singles, pairs := b.singles(), b.pairs()
	for _, e := range f.Operators {
		b.addOperator(e, shared[e.Name], singles, pairs)
	}
	for i, e := range f.Operators {
		if e.Compound != "" {
			b.addCompound(e, b.Operators[i])
		}
	}
	b.checkClashes()
}

// reservedNames start the ids of what is no operator's rule.
var reservedNames = []string{"literal", "escape", "comment", "token", "syntax", "event", "law", "setting", "grouping", "scenario", "missing"}

func (b *builder) addOperator(e operatorEntry, shared []*draft, singles, pairs []site) {
	op := &Operator{Control: e.Form, ReadsLast: isTrue(e.ReadsLast), GivesResult: isTrue(e.GivesResult)}
	b.Operators = append(b.Operators, op)
	if slices.Contains(reservedNames, e.Name) || b.conversion(e.Name) != nil {
		b.errorf(e.at("name"), "the name %q is taken", e.Name)
	}
	b.spell(op, e)
	for _, spelling := range op.Spellings {
		words := strings.Split(spelling, " ")
		if len(words) != 2 || strings.Trim(words[0]+words[1], asciiLetters) != "" {
			words = []string{spelling} // only two words may have a blank between them
		}
		b.checkSpellings(e.origin, words)
	}
	if op.Fixity != Call {
		op.Level = b.level(e.at("level"), e.Level)
	}
	if e.Middle != "" {
		op.Middle = b.level(e.at("middle"), e.Middle)
		if op.Fixity != Ternary {
			b.errorf(e.at("middle"), `middle is for a conditional such as "c ? a : b"`)
		}
	}
	b.within(e.at("as"), len(e.As), maxConversions, "conversions for one operator")
	for _, name := range e.As {
		if conversion := b.conversion(name); conversion != nil {
			op.As = append(op.As, conversion)
			b.spend(e.origin, len(pairs)*(2+len(conversion.Rules)/8))
		} else {
			b.errorf(e.at("as"), "no conversion is called %q", name)
		}
	}
	op.Test = b.conversion(e.Test)
	shortCircuits := op.Control == And || op.Control == Or
	if e.Test != "" && (op.Test == nil || !shortCircuits) {
		b.errorf(e.at("test"), "test names a conversion, for an operator of form and or or")
	}
	if op.Assigns() {
		b.needEvent(Order, e.origin)
	}

	var sites []site
	switch {
	case op.Control == Conditional: // its conversions are for its branches
		sites = pairs
	case op.Arity == 1:
		sites = reachable(op, singles)
	case shortCircuits:
		sites = slices.Concat(reachable(op, singles), reachable(op, pairs))
	default:
		sites = reachable(op, pairs)
	}
	op.Block = b.block(e.blockEntry, slices.Concat(shared, b.drafts("", e.blockEntry)), sites)
	b.checkStatic(&op.Block, sites, false)
	b.addMismatch(op, sites)
}

func isTrue(flag *bool) bool { return flag != nil && *flag }

var spelledPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:(\S+)\((a|a, b|c, a, b)\)|(c|a) (\S+) (?:a|c) (\S+) b)$`)
})

// spell sets how op is written, and checks that this suits its form.
func (b *builder) spell(op *Operator, e operatorEntry) {
	ways := 0
	for fixity, spellings := range map[Fixity][]string{Prefix: e.Prefix, Infix: e.Infix, Postfix: e.Postfix} {
		if len(spellings) > 0 {
			op.Fixity, op.Spellings, op.Arity = fixity, spellings, 1
			ways++
		}
	}
	if op.Fixity == Infix {
		op.Arity = 2
	}
	if e.Spelled != "" {
		ways++
		switch m := spelledPattern().FindStringSubmatch(e.Spelled); {
		case m == nil:
			b.errorf(e.at("spelled"), `spelled has one of the shapes "c ? a : b", "a if c else b", "f(a)", "f(a, b)" and "f(c, a, b)"`)
		case m[1] != "":
			op.Fixity, op.Spellings, op.Arity = Call, []string{m[1]}, strings.Count(m[2], ",")+1
		default:
			op.Fixity, op.Spellings, op.Second, op.Arity = Ternary, []string{m[4]}, m[5], 3
			op.Condition = strings.Index("ca", m[3])
		}
	}
	if ways != 1 {
		b.errorf(e.origin, "operator %q needs exactly one of prefix, infix, postfix and spelled", e.Name)
	}
	switch op.Fixity {
	case Infix:
		oneOf(b, e.at("form"), e.Form, Eager, And, Or, Sequence, Assign)
	case Prefix, Postfix:
		oneOf(b, e.at("form"), e.Form, Eager, Increment)
	default:
		op.Control = Eager
		if op.Arity == 3 {
			op.Control = Conditional
		}
		oneOf(b, e.at("form"), e.Form, Eager, op.Control)
	}
}

// reachable returns those of the sites that operands can be left at by op's conversions.
func reachable(op *Operator, sites []site) []site {
	for _, conversion := range op.As {
		var next []site
		seen := map[typePair]bool{}
		for _, s := range sites {
			left, right := s.key[0], s.key[1]
			rights := []*value.Type{nil}
			if right != nil {
				rights = resultTypes(conversion.Clauses(right, left), right, true)
			}
			for _, l := range resultTypes(conversion.Clauses(left, right), left, true) {
				for _, r := range rights {
					if key := (typePair{l, r}); !seen[key] {
						seen[key], next = true, append(next, operandSite(key[:len(s.operands)]...))
					}
				}
			}
		}
		sites = next
	}
	return sites
}

// addMismatch gives op a last rule, copied from the mismatch event, for the operands that its own leave.
func (b *builder) addMismatch(op *Operator, sites []site) {
	i := slices.IndexFunc(b.file.Events, func(e blockEntry) bool { return Event(e.Name) == Mismatch })
	if i < 0 {
		return
	}
	var d *draft
	for _, s := range sites {
		if settled(*op.cell(s.key)) {
			continue
		}
		if d == nil {
			e := b.file.Events[i].ruleEntry
			e.origin = op.origin
			b.spend(op.origin, len(e.Doc)/16+len(e.On)+len(e.When)+len(e.Is)+len(e.examples)*len(op.Spellings))
			e.examples = slices.DeleteFunc(slices.Clone(e.examples), func(x writtenExample) bool { return !shows(x.text, op) })
			d = b.draft(op.Name+".mismatch", e)
			op.Rules = append(op.Rules, d.Rule)
		}
		if d.on == nil || d.on.matches(s.matched, false) {
			*op.cell(s.key) = append(*op.cell(s.key), b.clause(d, s))
		}
	}
}

// shows reports whether an example's program seems to be about op.
func shows(example string, op *Operator) bool {
	program, _, _ := strings.Cut(example, " => ")
	return slices.ContainsFunc(op.Spellings, func(spelling string) bool {
		if op.Arity == 1 || op.Fixity == Call {
			return strings.HasPrefix(program, spelling) || strings.HasSuffix(program, spelling)
		}
		return strings.Contains(program, " "+spelling+" ")
	})
}

// addCompound adds the operator op= for base, which behaves in all else like the plain assignment.
func (b *builder) addCompound(e operatorEntry, base *Operator) {
	plain := find(b.Operators, func(op *Operator) bool { return op.Control == Assign })
	if plain == nil || base.Fixity != Infix || base.Assigns() {
		b.errorf(e.at("compound"), `compound belongs on an infix operator, in a dialect that has one of form "assign"`)
		return
	}
	b.needEvent(Compound, e.origin)
	op := *plain
	op.Spellings, op.Base, op.As = []string{e.Compound}, base, nil
	op.Block = Block{
		Name: e.Name + "-assign", Doc: "Applies " + e.Name + " to a variable and a value, and stores the result in the variable.",
		Rules: b.events[Compound].Rules, origin: e.at("compound"),
	}
	if e.CompoundLevel != "" {
		op.Level = b.level(e.at("compound-level"), e.CompoundLevel)
	}
	b.checkSpellings(op.origin, op.Spellings)
	if b.ids[op.Name] {
		b.errorf(op.origin, "the name %q is taken", op.Name)
	}
	b.ids[op.Name], b.Operators = true, append(b.Operators, &op)
}

// checkClashes refuses a spelling that two operators use in the same position.
func (b *builder) checkClashes() {
	type use struct {
		spelling string
		leads    bool // it stands before its first operand
	}
	users := map[use]*Operator{}
	for _, op := range b.Operators {
		for _, spelling := range op.Spellings {
			u := use{spelling, op.Fixity == Prefix || op.Fixity == Call}
			if other := users[u]; other != nil {
				b.errorf(op.origin, "%q spells both %s and %s", spelling, other.Name, op.Name)
			}
			users[u] = op
		}
	}
}
