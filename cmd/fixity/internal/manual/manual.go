package manual

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript"
)

// A Manual makes the pages of one dialect.
type Manual struct {
	dialect *spec.Dialect
	kit     *testscript.Kit
	topics  []*topic
}

// New returns the manual of d.
func New(d *spec.Dialect) (*Manual, error) {
	kit, err := testscript.New(d, testscript.Selection{})
	if err != nil {
		return nil, err
	}
	return &Manual{dialect: d, kit: kit, topics: topicsOf(d)}, nil
}

// Overview returns the dialect's precedence table and its types.
func (m *Manual) Overview() *Page {
	d := m.dialect
	about := &About{Title: prose(d.Title), Doc: prose(d.Doc), Source: prose(d.Source), Grammar: d.Grammar, Static: d.Static}
	if d.Parent() != nil {
		about.Extends = d.Parent().Name
	}
	return &Page{Dialect: d.Name, About: about, Levels: m.levels(), Types: each(d.Types, m.typeEntry)}
}

// Whole returns all of the manual.
func (m *Manual) Whole() *Page {
	page := m.Overview()
	page.Operators = each(m.dialect.Operators, m.operator)
	page.Topics = each(m.topics, m.topic)
	page.Notes = each(m.dialect.Notes, note)
	return page
}

func (m *Manual) levels() []Level {
	return slices.DeleteFunc(each(m.dialect.Levels, m.level), func(l Level) bool { return l.Forms == nil })
}

func (m *Manual) level(l *spec.Level) Level {
	level := Level{Name: l.Name, Precedence: l.Precedence, Active: l.Active, Barred: l.Barred, Apart: l.Apart}
	for _, op := range m.dialect.Operators {
		if op.Level != l {
			continue
		}
		level.Forms = append(level.Forms, forms(op)...)
		if op.Fixity == spec.Infix || op.Fixity == spec.Ternary {
			level.Group = grouping(l)
		}
	}
	return level
}

// grouping returns how a run of l's operators is read, which an active precedence may decide.
func grouping(l *spec.Level) spec.Grouping {
	switch {
	case l.Group == spec.None || l.Group == spec.Chain:
		return l.Group
	case l.Yields(l):
		return spec.Right
	default:
		return spec.Left
	}
}

func (m *Manual) typeEntry(t *value.Type) Type {
	entry := Type{Name: t.Name(), Kind: t.Kind().String(), Doc: prose(m.dialect.TypeDoc(t))}
	if t.Kind() == value.KindInt || t.Kind() == value.KindFloat {
		entry.Bits = t.Bits()
	}
	if least, greatest, ok := t.Range(); ok {
		entry.Least, entry.Greatest = least.Text(), greatest.Text()
	}
	return entry
}

func (m *Manual) operator(op *spec.Operator) Operator {
	entry := Operator{
		Name: op.Name, Doc: prose(op.Doc), Fixity: op.Fixity, Spellings: op.Spellings, Forms: forms(op),
		Operands: operandNames(op), Rules: each(op.Rules, m.rule),
	}
	if op.Level != nil {
		entry.Level = new(m.level(op.Level))
	}
	if op.Base != nil {
		entry.Base = op.Base.Name
	}
	var met map[*spec.Rule]bool
	entry.Signatures, met = signatures(m.kit.Composer(), op)
	for _, t := range m.topics {
		takesPart := slices.ContainsFunc(t.rules, func(r *spec.Rule) bool { return met[r] && !slices.Contains(op.Rules, r) })
		if takesPart && (t.chapter == Conversions || t.chapter == Events) {
			entry.Meets = append(entry.Meets, t.id)
		}
	}
	return entry
}

// operandNames returns the names that op's operands have in its forms, in the order written.
func operandNames(op *spec.Operator) []string {
	names := []string{"a", "b"}
	if op.Control == spec.Conditional {
		return slices.Insert(names, op.Condition, "c")
	}
	return names[:op.Arity]
}

// forms returns each spelling of op with its operands.
func forms(op *spec.Operator) []string {
	names := operandNames(op)
	return each(op.Spellings, func(spelling string) string {
		switch op.Fixity {
		case spec.Prefix:
			if isWord(spelling) {
				return spelling + " a"
			}
			return spelling + "a"
		case spec.Postfix:
			if isWord(spelling) {
				return "a " + spelling
			}
			return "a" + spelling
		case spec.Ternary:
			return strings.Join([]string{names[0], spelling, names[1], op.Second, names[2]}, " ")
		case spec.Call:
			return fmt.Sprintf("%s(%s)", spelling, strings.Join(names, ", "))
		default:
			return "a " + spelling + " b"
		}
	})
}

func (m *Manual) topic(t *topic) Topic {
	return Topic{ID: t.id, Chapter: t.chapter, Doc: prose(t.doc), Written: t.written, Rules: each(t.rules, m.rule)}
}

func (m *Manual) rule(r *spec.Rule) Rule {
	return Rule{
		ID: r.ID, Doc: prose(r.Doc), Authority: cmp.Or(r.Authority, spec.Ruling), Open: r.Open,
		Examples: each(m.kit.Examples(r), func(e spec.Example) Example { return Example{e.Program, e.Want} }),
	}
}

func note(n *spec.Note) Note {
	return Note{ID: "note." + n.Name, Kind: n.Kind, About: n.About, Page: prose(n.Page), Holds: prose(n.Holds), Why: prose(n.Why)}
}

// prose joins the lines of a paragraph.
func prose(text string) string { return strings.Join(strings.Fields(text), " ") }

// each returns what convert makes of each element. It is never nil, so that JSON has a list.
func each[From, To any](from []From, convert func(From) To) []To {
	to := make([]To, len(from))
	for i, element := range from {
		to[i] = convert(element)
	}
	return to
}
