package gen

import (
	"math/rand/v2"
	"slices"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript"
)

// A drill is an operator with the operands to try it on, in one case.
type drill struct {
	op        *operator
	signature *signature
	rows      []row
}

// A sweep is the operands that are too telling to leave to chance, the most telling first.
type sweep struct {
	packs   []drill
	singles []drill // of one row each
}

// A syllabus sorts drills by rank, the most telling first.
type syllabus [][]drill

// add splits the rows into drills of at most size rows.
func (s *syllabus) add(rank, size int, whole drill) {
	for len(*s) <= rank {
		*s = append(*s, nil)
	}
	for rows := range slices.Chunk(whole.rows, size) {
		(*s)[rank] = append((*s)[rank], drill{whole.op, whole.signature, rows})
	}
}

// shuffled returns all the drills, in random order within each rank.
func (s syllabus) shuffled(random *rand.Rand) []drill {
	for _, rank := range s {
		shuffle(random, rank)
	}
	return slices.Concat(s...)
}

func shuffle[T any](random *rand.Rand, list []T) {
	random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
}

func (g *Generator) sweep(random *rand.Rand) sweep {
	const mostSignatures = 1000 // a dialect with many types has more than any run would reach
	var packs, singles syllabus
	tables, signatures := map[need][][]row{}, 0
	for _, op := range g.operators {
		if !op.isSwept() {
			continue
		}
		for _, s := range op.signatures.items {
			if signatures++; s.numerals || signatures > mostSignatures {
				continue
			}
			n := g.needOf(op, s)
			if tables[n] == nil {
				tables[n] = g.tables(n)
				for _, table := range tables[n] {
					shuffle(random, table)
				}
			}
			g.planPacks(&packs, drill{op: op, signature: s}, tables[n])
			if !op.Assigns() {
				g.planSingles(&singles, drill{op: op, signature: s})
			}
		}
		g.planMisfits(&singles, op)
	}
	return sweep{packs.shuffled(random), singles.shuffled(random)}
}

// isSwept reports whether op computes a result from one or two operands.
func (op *operator) isSwept() bool {
	return op.Base != nil || op.Arity <= 2 && !op.Assigns() && op.Control != spec.Sequence
}

func (g *Generator) needOf(op *operator, s *signature) need {
	n := need{left: g.stocks[s.operands[0]]}
	if op.Arity == 1 {
		return n
	}
	n.right = g.stocks[s.operands[1]]
	b := batch{Generator: g}
	n.compares = !slices.ContainsFunc(cross(first(n.left.common, 5), first(n.right.common, 5)), func(r row) bool {
		f := b.foresee(op.Operator, []term{{value: r[0]}, {value: r[1]}})
		return f.sound() && f.value != g.verdicts[true] && f.value != g.verdicts[false]
	})
	return n
}

// planPacks adds each table, and as many packs of random operands.
func (g *Generator) planPacks(packs *syllabus, d drill, tables [][]row) {
	size := g.packSize(d.op)
	if size == 0 {
		return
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
	for i, table := range tables {
		d.rows = table
		packs.add(i+delay, size, d)
		d.rows = make([]row, size)
		packs.add(i+delay/2, size, d)
	}
}

// planSingles adds the edges: first those whose outcome no pack can check. The others follow, as a pack does not see a result's type.
func (g *Generator) planSingles(singles *syllabus, d drill) {
	const enough = 12 // of those that are errors, open or approximate
	left, right := g.stocks[d.signature.operands[0]], []value.Value{{}}
	if d.op.Arity == 2 {
		right = g.stocks[d.signature.operands[1]].common
	}
	b, unsound := batch{Generator: g}, 0
	for _, r := range cross(left.common, right) {
		operands := []term{{value: r[0]}, {value: r[1]}}[:d.op.Arity]
		edges := 0
		for _, operand := range operands {
			if g.stocks[operand.value.Type()].isEdge(operand.value) {
				edges++
			}
		}
		allEdges := edges == len(operands)
		if edges == 0 || !allEdges && (d.signature.isMixed() || isNaN(r[0]) || isNaN(r[len(operands)-1])) {
			continue
		}
		f, rank := b.foresee(d.op.Operator, operands), 0
		switch {
		case !f.sound() || f.inexact:
			if unsound++; unsound > enough && (f.open || !allEdges) {
				continue
			} else if unsound > enough {
				rank = 2
			}
		case g.canCheck(f.value) && allEdges:
			rank = 1
		case g.canCheck(f.value):
			rank = 3
		}
		if d.signature.isMixed() || d.op.Control != spec.Eager {
			rank++
		}
		d.rows = []row{r}
		singles.add(rank, 1, d)
	}
}

// planMisfits adds each combination of types that op refuses: first those that are likeliest to slip through.
func (g *Generator) planMisfits(singles *syllabus, op *operator) {
	for _, s := range op.misfits {
		var r row
		for i, t := range s.operands {
			r[i] = g.stocks[t].plain[0].value
		}
		rank := 0
		if s.isMixed() {
			rank = 2
		}
		if !op.Assigns() || g.HasVariables() && rank == 0 {
			singles.add(rank, 1, drill{op, s, []row{r}})
		}
	}
}

// single returns the operation on a drill's only row.
func (d *draft) single(drill drill) (testscript.Case, bool) {
	p, operands := d.newPage(drill.op.Assigns()), make([]term, drill.op.Arity)
	for i := range operands {
		operands[i] = d.spellUsually(drill.rows[0][i])
	}
	result := p.operation(drill.op, operands)
	return d.Plain(result, p.statements...), true
}
