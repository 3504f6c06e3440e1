package compare

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
)

// A Guide lists where two dialects differ.
type Guide struct {
	Dialects    [2]string     `json:"dialects"`
	Differences []*Difference `json:"differences"`
}

// A Topic is a kind of difference.
type Topic string

// The topics, in the order of a guide.
const (
	Types     Topic = "types"
	Operators Topic = "operators"
	Grouping  Topic = "grouping"
	Rules     Topic = "rules"
	Literals  Topic = "literals"
	Syntax    Topic = "syntax"
)

// A Difference is one cause of different answers, shown by its shortest witness.
type Difference struct {
	Topic    Topic      `json:"topic"`
	Title    string     `json:"title"`
	Subjects []string   `json:"subjects,omitempty"` // the spellings or types that it concerns
	Open     bool       `json:"open"`               // one dialect leaves the point open
	Witness  [2]Reading `json:"witness"`

	cost []int
}

// A search gathers the differences between two sides.
type search struct {
	sides       [2]*side
	differences []*Difference
	byCause     map[string]*Difference
}

// Dialects returns the differences between two dialects that their boundary values and their examples show.
func Dialects(from, to *spec.Dialect) (*Guide, error) {
	sides, err := newSides([2]*spec.Dialect{from, to})
	if err != nil {
		return nil, err
	}
	s := &search{sides: sides, differences: []*Difference{}, byCause: map[string]*Difference{}}
	operands := s.operands()
	for _, side := range sides {
		s.types(side)
		s.operators(side)
	}
	s.grouping()
	s.rules(operands)
	for _, side := range sides {
		s.tokens(side)
		s.names(side)
	}
	order := []Topic{Types, Operators, Grouping, Rules, Literals, Syntax}
	slices.SortStableFunc(s.differences, func(x, y *Difference) int {
		return cmp.Compare(slices.Index(order, x.Topic), slices.Index(order, y.Topic))
	})
	return &Guide{Dialects: [2]string{from.Name, to.Name}, Differences: s.differences}, nil
}

// A finding is a trial that shows a difference. Findings with one cause make one entry.
type finding struct {
	trial
	cause    string
	topic    Topic
	title    string
	subjects []string
	rules    [2][]*spec.Rule
}

// add records a finding, which becomes its cause's witness if it is the best so far.
func (s *search) add(f finding) {
	d := s.byCause[f.cause]
	if d == nil {
		d = &Difference{Topic: f.topic, Title: f.title}
		s.byCause[f.cause], s.differences = d, append(s.differences, d)
	}
	if d.Topic != f.topic {
		return
	}
	for _, subject := range f.subjects {
		if !slices.Contains(d.Subjects, subject) {
			d.Subjects = append(d.Subjects, subject)
		}
	}
	if cost := s.cost(f.trial); d.cost == nil || slices.Compare(cost, d.cost) < 0 {
		d.cost, d.Title, d.Open = cost, f.title, f.trial[0].Open != nil || f.trial[1].Open != nil
		d.Witness = [2]Reading{f.trial[0].reading(f.rules[0]...), f.trial[1].reading(f.rules[1]...)}
	}
}

// cost ranks witnesses: first those whose answers differ, then those with fewer errors, then the shorter.
func (s *search) cost(t trial) []int {
	agree, errors := 0, 0
	if s.agree(t[0].Outcome, t[1].Outcome) {
		agree = 1
	}
	for _, r := range t {
		if r.Err != nil {
			errors++
		}
	}
	return []int{agree, errors, t.length()}
}

// length measures a trial's programs. Of two as long, the one with fewer zeros tells more.
func (t trial) length() int {
	both := t[0].program + t[1].program
	return 8*len(both) + strings.Count(both, "0")
}

// agree reports whether the sides' references give one answer, open or not.
func (s *search) agree(x, y ref.Outcome) bool {
	if x.Err != nil || y.Err != nil {
		return x.Err != nil && y.Err != nil && (x.Err.Class == y.Err.Class || x.Err.Class == wire.Unsupported || y.Err.Class == wire.Unsupported)
	}
	return s.sides[0].same(x.Value, y.Value)
}

// differ reports whether the sides promise different things. Where both are open, neither promises any.
func (s *search) differ(x, y ref.Outcome) bool {
	return (x.Open == nil) != (y.Open == nil) || x.Open == nil && !s.agree(x, y)
}

func (s *search) shows(t trial) bool { return s.differ(t[0].Outcome, t[1].Outcome) }

func (t trial) bothFail() bool { return t[0].Err != nil && t[1].Err != nil }

// deciding returns each side's deciding rules.
func (t trial) deciding() [2][]*spec.Rule { return [2][]*spec.Rule{t[0].deciding(), t[1].deciding()} }

// openCause names the rule by which one side leaves a trial open, or returns "".
func (t trial) openCause() string {
	for i, r := range t {
		if r.Open != nil {
			return fmt.Sprint("open ", i, r.Open.ID)
		}
	}
	return ""
}
