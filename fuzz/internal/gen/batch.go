package gen

import (
	"math/rand/v2"
	"slices"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
)

// BatchSize is the number of cases in a batch.
const BatchSize = 256

// A Run is the endless series of batches that one seed gives. It is safe for concurrent use.
type Run struct {
	*Generator
	seed  uint64
	sweep sweep
}

// Run returns the series for a seed.
func (g *Generator) Run(seed uint64) *Run {
	return &Run{g, seed, g.sweep(rand.New(rand.NewPCG(seed, ^uint64(0))))}
}

// Batch returns the cases of one batch, which depend on no other.
func (r *Run) Batch(number int) []Case {
	b := &batch{Generator: r.Generator, Choices: rand.New(rand.NewPCG(r.seed, scramble(number))), fired: map[*spec.Rule]int{}}
	if number%2 == 1 && len(r.operators) > 0 {
		for range 2 + b.IntN(4) {
			b.favourites = append(b.favourites, pick(b, r.operators))
		}
	}
	cases := make([]Case, BatchSize)
	for i := range cases {
		var ok bool
		if cases[i], ok = r.swept(b, number*BatchSize+i); !ok || !b.keeps(cases[i]) {
			cases[i] = b.next()
		}
	}
	return cases
}

// swept returns the case that the sweep has for a place in the run, if it has one.
// Of each four cases, one is a single and one is a pack, until those are done.
func (r *Run) swept(b *batch, place int) (Case, bool) {
	const period, single, pack = 4, 1, 3
	switch turn, slot := place/period, place%period; {
	case slot == single && turn < len(r.sweep.singles):
		return r.sweep.singles[turn](b.newDraft())
	case slot == pack && turn < len(r.sweep.packs):
		return r.sweep.packs[turn](b.newDraft())
	default:
		return Case{}, false
	}
}

// scramble keeps the streams of neighbouring batches far apart.
func scramble(number int) uint64 { return uint64(number) * 0x9E3779B97F4A7C15 }

// A batch is cases that share their choices, a mix of operators and a count of the rules fired.
type batch struct {
	*Generator
	Choices
	favourites  []*operator
	fired       map[*spec.Rule]int // nil for a lone case
	sought      *spec.Rule         // the rule that forecasts look out for
	kept, opens int
	operands    spec.Operands
}

func (b *batch) oneIn(n int) bool { return b.IntN(n) == n-1 }

// next draws until it has a case worth keeping.
func (b *batch) next() Case {
	const mostDraws = 100
	for range mostDraws {
		if k, ok := b.shapes.draw(b)(b.newDraft()); ok && b.keeps(k) {
			return k
		}
	}
	return b.Composer.Case(b.Text(&syntax.Program{Result: b.stocks[b.types[0]].boundaries[0].Node}, syntax.Style{}))
}

// keeps reports whether a case is worth sending, and counts it if so.
// Some open cases are: a crash is never right, and two implementations can be compared on them.
func (b *batch) keeps(k Case) bool {
	const casesPerOpen = 12
	open := k.Want.Open != ""
	if k.Want.Error == wire.Unsupported || open && b.opens*casesPerOpen > b.kept ||
		open && slices.Contains(k.Rules, b.Dialect.Form(spec.FormLoose)) || !b.Allows(k) {
		return false
	}
	if b.kept++; open {
		b.opens++
	}
	if b.fired != nil {
		for _, rule := range k.Rules {
			b.fired[rule]++
		}
	}
	return true
}
