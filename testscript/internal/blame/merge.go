package blame

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
)

// A unit is the causes that break one rule, or one pair of operators' grouping. It is never split.
type unit struct {
	id       string
	through  string     // a conversion that they need in order to fail, which sets them apart from the rule's other faults
	causes   []Cause    // unlike ones, the smallest first
	theories []theories // of each cause
	explains int        // the units whose failures go through its rule
	fault    *[]*unit   // all that are found to be one fault with it
}

// Merge returns the id to report each group of causes under. The causes of a group have the same suspects, and
// come smallest first. Two groups get one id only on evidence that they are one fault, for which it may ask more.
func (b *Blamer) Merge(groups [][]Cause) []string {
	var units []*unit
	of := make([]*unit, len(groups))
	for i, causes := range groups {
		id, through := causes[0].Suspects[0], b.neededConversion(causes[0])
		j := slices.IndexFunc(units, func(u *unit) bool { return u.id == id && u.through == through && !u.isGrouping() })
		if j < 0 {
			j, units = len(units), append(units, &unit{id: id, through: through})
			units[j].fault = &[]*unit{units[j]}
		}
		of[i], units[j].causes = units[j], append(units[j].causes, causes...)
	}
	for _, u := range units {
		slices.SortStableFunc(u.causes, func(x, y Cause) int { return len(x.Program) - len(y.Program) })
		for _, cause := range u.causes {
			u.theories = append(u.theories, b.theoriesOf(cause))
		}
	}
	for i, u := range units {
		for _, v := range units[:i] {
			if u.fault != v.fault && b.areOneFault(u, v) {
				*v.fault = append(*v.fault, *u.fault...)
				for _, joined := range *v.fault {
					joined.fault = v.fault
				}
			}
		}
	}
	chosen := make([]string, len(groups))
	for i, u := range of {
		chosen[i] = b.nameOf(*u.fault)
	}
	return chosen
}

// neededConversion returns the suspect, if any, that converts every operand of its type. Only a probe suspects such a rule.
func (b *Blamer) neededConversion(c Cause) string {
	for _, id := range c.Suspects[1:] {
		if rule := b.Dialect.Rule(id); converts(b.Dialect, rule) && rule.When == "" {
			return id
		}
	}
	return ""
}

func (u *unit) isGrouping() bool { return strings.HasPrefix(u.id, Grouping) }

// mostly reports whether something holds for two in three of a unit's causes. A second fault may break the same rule.
// It must hold for the smallest, which would otherwise be hidden in a finding that does not explain it.
func (u *unit) mostly(holds func(i int) bool) bool {
	if !holds(0) {
		return false
	}
	n := 1
	for i := 1; i < len(u.causes); i++ {
		n += count(holds(i))
	}
	return 3*n >= 2*len(u.causes)
}

func (u *unit) suspects(id string) bool {
	return u.mostly(func(i int) bool { return slices.Contains(u.causes[i].Suspects, id) })
}

// pointsAt reports whether u suspects v's rule, and any conversion that v needs.
func (u *unit) pointsAt(v *unit) bool {
	return u.suspects(v.id) && (v.through == "" || u.suspects(v.through))
}

// refines reports whether u's rule is a special case of v's escape, and fails as that does.
func (u *unit) refines(v *unit) bool {
	return bothStart("escape.", u.id, v.id) && strings.HasPrefix(u.id, v.id+".") && u.causes[0].outcome() == v.causes[0].outcome()
}

// failsWithin reports whether all that fails in u's setting is v's rule, and in a way that fails without the setting too.
func (u *unit) failsWithin(v *unit) bool {
	return !slices.ContainsFunc(u.causes, func(c Cause) bool {
		return c.Within != v.id || !slices.ContainsFunc(v.causes, func(plain Cause) bool { return c.outcome() != wrongValue && c.outcome() == plain.outcome() })
	})
}

// panicsAs reports whether u's causes are crashes that the implementation describes just as it does the first of v's.
// How a process ended says too little, unless it came with a diagnostic.
func (u *unit) panicsAs(v *unit) bool {
	theirs := v.causes[0]
	isDescribed := theirs.Got.Message != "" && !theirs.Died || strings.Contains(strings.ToLower(theirs.Got.Message), "error:")
	return theirs.outcome() == crashed && isDescribed && u.mostly(func(i int) bool { return u.causes[i].Got == theirs.Got })
}

func (b *Blamer) areOneFault(u, v *unit) bool {
	switch {
	case u.isGrouping() && v.isGrouping(): // a level that is out of place conflicts with every level that it has passed
		ours, theirs := b.levelsOf(u), b.levelsOf(v)
		associate := ours[0] == ours[1] && theirs[0] == theirs[1] // one loop of a parser serves every level
		return associate || slices.ContainsFunc(ours, func(l *spec.Level) bool { return slices.Contains(theirs, l) })
	case u.isGrouping() && b.acceptsMisplaced(v, u), v.isGrouping() && b.acceptsMisplaced(u, v):
		return true
	case u.failsWithin(v) || v.failsWithin(u) || u.panicsAs(v) && v.panicsAs(u):
		return true
	case b.Dialect.Rule(u.id) == nil || b.Dialect.Rule(v.id) == nil:
		return false
	case u.id == v.id: // only a conversion sets them apart
		return false
	case u.pointsAt(v) || v.pointsAt(u):
		return true
	case u.refines(v) || b.goesThrough(u, v):
		v.explains++
		return true
	case v.refines(u) || b.goesThrough(v, u):
		u.explains++
		return true
	case shareTheory(u, v):
		return true
	case u.causes[0].Hung() && u.isExplainedBy(v), v.causes[0].Hung() && v.isExplainedBy(u):
		return true
	case !slices.ContainsFunc(u.causes, func(c Cause) bool { return c.outcome() == v.causes[0].outcome() }):
		return false
	}
	// Any two escapes stand in a literal. That is at fault only if it fails by itself too.
	escapes := bothStart("escape.", u.id, v.id)
	shared := func(id string) bool {
		return u.suspects(id) && v.suspects(id) && (!escapes || !strings.HasPrefix(id, "literal."))
	}
	return slices.ContainsFunc(u.causes[0].Suspects, shared) || b.failAlike(u, v) || b.readAlike(u, v)
}

// explainsCause reports whether a theory of u's fits v's i'th cause too.
func (u *unit) explainsCause(v *unit, i int) bool {
	return slices.ContainsFunc(slices.Concat(u.theories...), func(t theory) bool { return slices.Contains(v.theories[i], t) })
}

func (u *unit) isExplainedBy(v *unit) bool {
	return u.mostly(func(i int) bool { return v.explainsCause(u, i) })
}

// shareTheory reports whether each unit explains most of the other. Of the one that has met more kinds of operand, the smallest cause is enough.
func shareTheory(u, v *unit) bool {
	if len(u.causes) > len(v.causes) {
		u, v = v, u
	}
	return u.isExplainedBy(v) && u.explainsCause(v, 0) && (len(u.causes) < len(v.causes) || v.isExplainedBy(u))
}

// withoutAdoption leaves out a first suspect that only the way of writing an operand has brought in.
func withoutAdoption(suspects []string) []string {
	if len(suspects) > 1 && suspects[0] == adoption {
		return suspects[1:]
	}
	return suspects
}

// pairOf returns the two operators whose grouping a unit is about.
func (b *Blamer) pairOf(u *unit) []*spec.Operator {
	c := u.causes[0]
	return []*spec.Operator{b.Dialect.Operator(strings.TrimPrefix(c.Suspects[0], Grouping)), b.Dialect.Operator(c.Operator)}
}

// acceptsMisplaced reports whether u's programs are malformed, and would not be with a pair of operators on other levels:
// they hold both of them, or one whose level keeps it from standing beside others.
func (b *Blamer) acceptsMisplaced(u, pair *unit) bool {
	return (u.id == b.Dialect.Form(spec.FormExpression).ID || u.id == event+string(spec.Target)) && u.mostly(func(i int) bool {
		tokens, _ := b.Reference.Syntax().Tokens(u.causes[i].Bare()) // those before a bad one will do
		held := slices.DeleteFunc(b.pairOf(pair), func(op *spec.Operator) bool {
			return !slices.ContainsFunc(tokens, func(t syntax.Node) bool { return t.Text == firstToken(op) })
		})
		return u.causes[i].Want.Error == wire.Syntax &&
			(len(held) == 2 || slices.ContainsFunc(held, func(op *spec.Operator) bool { return op.Level.Barred || op.Group == spec.None }))
	})
}

func (b *Blamer) levelsOf(u *unit) []*spec.Level {
	pair := b.pairOf(u)
	return []*spec.Level{pair[0].Level, pair[1].Level}
}

// nameOf returns the id for one fault: the suspect of three in four of its units, or else one of their own. Of
// those it prefers one that the others go through, then one that the smallest program suspects, then a general one, and then one that everyday programs break.
func (b *Blamer) nameOf(units []*unit) string {
	switch {
	case len(units) == 1:
		return units[0].id
	case slices.ContainsFunc(units, (*unit).isGrouping):
		return Grouping + b.misplaced(slices.DeleteFunc(slices.Clone(units), func(u *unit) bool { return !u.isGrouping() })).Name
	}
	best, highest := "", []int(nil)
	for _, id := range append(ids(b.Dialect.Rules()), ErrorClass) {
		suspecting, own, explains, everyday, shortest := 0, false, 0, false, math.MaxInt
		for _, u := range units {
			if u.id == id {
				own, explains, everyday = true, explains+u.explains, everyday || slices.ContainsFunc(u.causes, func(c Cause) bool { return c.Everyday })
			}
			if u.suspects(id) {
				suspecting, shortest = suspecting+1, min(shortest, len(u.causes[0].Program))
			}
		}
		// An operator's rule that only others suspect may be one that their programs never meet.
		general := IsGeneral(b.Dialect, id)
		stands := own || 4*suspecting >= 3*len(units) && (general || b.sharesNotation(id, units[0].id))
		if score := []int{suspecting + explains, count(own), -shortest, count(general), count(everyday)}; stands && slices.Compare(score, highest) > 0 {
			best, highest = id, score
		}
	}
	return best
}

// sharesNotation reports whether id is a rule of notation that can be at fault for others like it. A literal is not, for the escapes in it, unless its rule takes only some values.
func (b *Blamer) sharesNotation(id, other string) bool {
	return bothStart("escape.", id, other) || bothStart("literal.", id, other) || strings.HasPrefix(id, "literal.") && b.Dialect.Rule(id).When != ""
}

func bothStart(prefix, x, y string) bool {
	return strings.HasPrefix(x, prefix) && strings.HasPrefix(y, prefix)
}

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// misplaced returns the operator that conflicts with the most levels, and of those the one that is in the most pairs.
func (b *Blamer) misplaced(units []*unit) *spec.Operator {
	pairs, levels := map[*spec.Operator]int{}, map[*spec.Operator][]*spec.Level{}
	for _, u := range units {
		pair := b.pairOf(u)
		for i, op := range slices.Compact(slices.Clone(pair)) {
			if pairs[op]++; !slices.Contains(levels[op], pair[1-i].Level) {
				levels[op] = append(levels[op], pair[1-i].Level)
			}
		}
	}
	return slices.MaxFunc(b.Dialect.Operators, func(x, y *spec.Operator) int {
		return cmp.Or(len(levels[x])-len(levels[y]), pairs[x]-pairs[y])
	})
}
