package blame

import (
	"sort"
	"strings"
	"sync/atomic"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
)

// Depth returns how deep a program's parentheses nest.
func Depth(program string) int {
	depth, deepest := 0, 0
	for _, c := range []byte(program) {
		switch c {
		case '(':
			depth++
			deepest = max(deepest, depth)
		case ')':
			depth--
		}
	}
	return deepest
}

// plainest returns a literal that the implementation gets right, or nil.
func (q *inquiry) plainest() *syntax.Node {
	for _, t := range q.Types() {
		if n := q.spelling(q.Ordinary(t)[0]); n != nil && n.Literal != nil && n.Type == nil {
			return n
		}
	}
	return nil
}

func (q *inquiry) depth(f failure) (Trial, bool) {
	depth := Depth(f.Program)
	if depth < 2 || int64(depth) <= q.rightDepth.Load() || !q.HasForm(spec.FormParentheses) || q.plainest() == nil {
		return Trial{}, false
	}
	return q.tooLarge(f, q.Dialect.Form(spec.FormParentheses).ID, depth, &q.rightDepth, func(depth int) string {
		return strings.Repeat("(", depth) + q.plainest().Text + strings.Repeat(")", depth)
	})
}

func (q *inquiry) length(f failure) (Trial, bool) {
	const short = 24
	if len(f.Program) <= max(short, int(q.rightLength.Load())) || q.plainest() == nil {
		return Trial{}, false
	}
	// It is made longer by an operation that changes nothing, as an implementation may skip blanks before it counts.
	literal, padding := q.plainest(), " "
	for _, id := range q.Identities(literal.Literal.Type) {
		if id.Op.Fixity == spec.Infix && id.Operand.Literal != nil && q.tryAlone(q.Operation(id.Op, q.Operation(id.Op, literal, id.Operand), id.Operand)).Passed() {
			padding = " " + q.Operation(id.Op).Text + " " + id.Operand.Text
			break
		}
	}
	frame := len(q.Plain(literal).Program)
	return q.tooLarge(f, Length, len(f.Program), &q.rightLength, func(length int) string {
		spare := max(0, length-frame)
		return literal.Text + strings.Repeat(" ", spare%len(padding)) + strings.Repeat(padding, spare/len(padding))
	})
}

// tooLarge records the cause id if the plainest expression of a failure's size fails in the same way.
func (q *inquiry) tooLarge(f failure, id string, size int, right *atomic.Int64, plainest func(size int) string) (Trial, bool) {
	at := func(size int) Trial { return q.tryText(q.Reference.Syntax().Complete(plainest(size))) }
	alike := func(t Trial) bool { return t.Failed() && t.Got.Error == f.Got.Error }
	rounded := 4 // up, so that many failures share one question
	for rounded < size && !f.Costly() {
		rounded *= 2
	}
	rounded = max(size, rounded)
	if at(rounded).Passed() {
		right.Store(max(right.Load(), int64(rounded))) // if another is stored meanwhile, a question is asked again
	}
	if !alike(at(rounded)) || !alike(at(size)) {
		return Trial{}, false
	}
	if !f.Hung() {
		size = sort.Search(size, func(size int) bool { return alike(at(size)) })
	}
	q.record(Cause{Trial: at(size), Suspects: []string{id}})
	return Trial{}, true
}
