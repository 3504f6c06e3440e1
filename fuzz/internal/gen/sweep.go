package gen

import (
	"math/rand/v2"
	"slices"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
)

// A sweep is the cases that are too telling to leave to chance, the most telling first.
type sweep struct{ packs, singles []shape }

// A syllabus sorts shapes by rank, the most telling first.
type syllabus [][]shape

func (s *syllabus) add(rank int, shapes ...shape) {
	for len(*s) <= rank {
		*s = append(*s, nil)
	}
	(*s)[rank] = append((*s)[rank], shapes...)
}

// shuffled returns all the shapes, in random order within each rank.
func (s syllabus) shuffled(random *rand.Rand) []shape {
	for _, rank := range s {
		shuffle(random, rank)
	}
	return slices.Concat(s...)
}

func shuffle[T any](random *rand.Rand, list []T) {
	random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
}

// A planner draws up a sweep.
type planner struct {
	*batch
	random         *rand.Rand
	packs, singles syllabus
	tablesFor      map[need][][]row
}

func (g *Generator) sweep(random *rand.Rand) sweep {
	const mostSignatures = 1000 // a dialect with many types has more than any run would reach
	p := &planner{batch: &batch{Generator: g, Choices: random}, random: random, tablesFor: map[need][][]row{}}
	signatures := 0
	for _, op := range g.operators {
		for _, s := range op.signatures.items {
			if signatures++; !s.numerals && signatures <= mostSignatures {
				p.planOperation(drill{op: op, signature: s})
			}
		}
		p.planMisfits(op)
		p.planSkippedMisfits(op)
		p.planTargets(op)
		p.planDemands(op)
		p.planDepths(op)
		p.planOrder(op)
		p.planCrowds(op)
		p.planBreaks(op)
	}
	p.planContests()
	p.planStores()
	p.planNames()
	p.planEscapes()
	p.planNumerals()
	p.planNestedComments()
	for rank := 0; rank < 2 && g.both != nil; rank++ {
		p.packs.add(rank, slices.Repeat([]shape{(*draft).nestPack}, 8*len(g.operators))...)
		p.packs.add(rank, slices.Repeat([]shape{(*draft).literalPack}, 8*len(g.Literals()))...)
		if g.HasVariables() {
			p.packs.add(rank, slices.Repeat([]shape{bundle((*draft).withStatements)}, 100)...)
		}
	}
	return sweep{p.packs.shuffled(random), p.singles.shuffled(random)}
}

func (p *planner) planOperation(d drill) {
	if d.op.computes() {
		p.planPacks(d)
		p.planFolds(d)
		p.planWraps(d)
	}
	switch {
	case d.op.Assigns() && !d.signature.isMixed() && p.HasVariables():
		p.singles.add(0, d.copied)
	case d.op.computes() && !d.op.Assigns():
		p.planEdges(d)
	}
}

// computes reports whether op works a result out of one or two operands.
func (op *operator) computes() bool {
	return op.Base != nil || op.Arity <= 2 && !op.Assigns() && op.Control != spec.Sequence
}

// planPacks adds each table, and after each a pack of random operands.
func (p *planner) planPacks(d drill) {
	size, n := p.packSize(d.op), p.needOf(d)
	if size == 0 {
		return
	}
	if p.tablesFor[n] == nil {
		p.tablesFor[n] = p.tables(n)
		for _, table := range p.tablesFor[n] {
			shuffle(p.random, table)
		}
	}
	delay := 0
	switch {
	case d.op.Assigns(): // it mostly repeats another operator
		delay = 1
	case d.op.Control != spec.Eager: // it only asks for truth
		delay = 2
	}
	if d.signature.isMixed() {
		delay++
	}
	for i, table := range p.tablesFor[n] {
		d.thorough = i < 2
		for rows := range slices.Chunk(table, size) {
			p.packs.add(i+delay, d.on(rows).pack)
		}
		p.packs.add(i+delay/2, d.on(nil).pack)
	}
}

func (p *planner) needOf(d drill) need {
	n := need{left: p.stocks[d.signature.operands[0]]}
	if d.op.Arity == 1 {
		return n
	}
	n.right = p.stocks[d.signature.operands[1]]
	n.compares = !slices.ContainsFunc(cross(first(n.left.common, 5), first(n.right.common, 5)), func(r row) bool {
		f := p.foresee(d.op.Operator, r.terms(2))
		return f.sound() && f.value != p.verdicts[true] && f.value != p.verdicts[false]
	})
	return n
}

// planEdges adds the edges one by one: first those whose outcome no pack can
// check, and then the others, as a pack does not see a result's type.
func (p *planner) planEdges(d drill) {
	const few, enough = 4, 16 // for each rule, of those that are errors, open or approximate
	left, right := p.stocks[d.signature.operands[0]], p.stocks[d.signature.operands[d.op.Arity-1]]
	rows := cross(left.common, []value.Value{{}})
	if d.op.Arity == 2 {
		rows = cross(left.common, right.common)
	}
	shuffle(p.random, rows)
	unsound := map[*spec.Rule]int{}
	for _, r := range rows {
		x, y := r.operands[0], r.operands[d.op.Arity-1]
		allEdges := left.isEdge(x) && right.isEdge(y)
		if !allEdges && (d.signature.isMixed() || isNaN(x) || isNaN(y)) {
			continue
		}
		f, rank := p.foresee(d.op.Operator, r.terms(d.op.Arity)), 0
		switch {
		case f.sound() && !f.inexact && p.canCheck(f.value) && !allEdges:
			continue
		case f.sound() && !f.inexact && p.canCheck(f.value):
			rank = 1
		case !f.sound() || f.inexact:
			if unsound[f.last]++; unsound[f.last] > enough && (f.open || !allEdges) {
				continue
			}
			rank = min(unsound[f.last]/few, 1)
		}
		if d.signature.isMixed() || d.op.Control != spec.Eager {
			rank++
		}
		p.singles.add(rank, d.on([]row{r}).single)
	}
}
