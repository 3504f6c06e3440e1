package blame

import (
	"iter"
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// One fault in reading literals often shows in several of their forms. These tell that from separate faults, and shorten a literal.

// respellings each take one liberty out of a literal's text.
var respellings = []func(*syntax.Node) string{
	unseparated,
	inLowerCase,
	func(n *syntax.Node) string {
		if strings.HasPrefix(n.Text, ".") {
			return "0" + n.Text
		}
		return n.Text
	},
}

func unseparated(n *syntax.Node) string { return strings.ReplaceAll(n.Text, n.Literal.Separator, "") }

// inLowerCase leaves what stands between quotes as it is.
func inLowerCase(n *syntax.Node) string {
	end := len(n.Text)
	for _, quote := range n.Literal.Quotes {
		if i := strings.Index(n.Text, quote); i >= 0 {
			end = min(end, i)
		}
	}
	return strings.ToLower(n.Text[:end]) + n.Text[end:]
}

// loneLiteral returns the literal that is all of a cause's program, or nil.
func (b *Blamer) loneLiteral(c Cause) *syntax.Node {
	tree := b.examine(c.Trial).tree
	if tree == nil || c.Hung() || tree.Result == nil || tree.Result.Literal == nil || b.Plain(bare(tree.Result)).Program != c.Program {
		return nil
	}
	return tree.Result
}

// readAlike reports whether two units are literals that one respelling mends, or whose forms fail on each other's values.
func (b *Blamer) readAlike(u, v *unit) bool {
	x, y := b.loneLiteral(u.causes[0]), b.loneLiteral(v.causes[0])
	if x == nil || y == nil {
		return false
	}
	q := b.newInquiry(u.causes[0].Trial)
	for _, respelled := range respellings {
		mends := func(c Cause, n *syntax.Node) bool {
			t := q.tryAlone(&syntax.Node{Literal: n.Literal, Text: respelled(n)})
			return t.Passed() && t.Want == c.Want
		}
		if mends(u.causes[0], x) && mends(v.causes[0], y) {
			return true
		}
	}
	return x.Literal != y.Literal && q.failsAs(y.Literal, x, u.causes[0]) && q.failsAs(x.Literal, y, v.causes[0])
}

// failsAs reports whether a form of literal fails on the value of a cause's literal n as that does, though not on an ordinary one.
func (q *inquiry) failsAs(form *spec.Literal, n *syntax.Node, c Cause) bool {
	const most = 3
	fails := func(written, want value.Value) (tried, failed bool) {
		texts := q.Texts(form, written)
		for _, text := range texts[:min(most, len(texts))] {
			if t := q.tryAlone(&syntax.Node{Literal: form, Text: text}); q.valueOf(t.Want, t.Want) == want {
				tried, failed = true, failed || t.Failed() && Cause{Trial: t}.outcome() == c.outcome()
			}
		}
		return tried, failed
	}
	want := q.valueOf(c.Want, c.Want)
	if !slices.Contains(q.Types(), want.Type()) {
		return false
	}
	ordinary, written := q.Ordinary(want.Type())[0], want
	if tried, failed := fails(ordinary, ordinary); !tried || failed {
		return false
	}
	if n.Literal.IsNumber() { // it may have overflowed
		written = q.Reference.Syntax().Read(n, nil)
	}
	_, failed := fails(written, want)
	return failed
}

// withFewerEscapes shortens a lone string that has several kinds of escape, so that an innocent one is not blamed.
func (q *inquiry) withFewerEscapes(f failure, _ Cause) (Cause, bool) {
	escapes := func(k compose.Case) int {
		return len(slices.DeleteFunc(ids(k.Rules), func(id string) bool { return !strings.HasPrefix(id, "escape.") }))
	}
	if !isLoneLiteral(f.tree) || escapes(f.Case) < 2 {
		return Cause{}, false
	}
	t := q.shrink(f.Trial, []pass{{"shorten literals", (*inquiry).withShorterLiterals}}, func(k compose.Case) (Trial, bool) {
		shorter := q.try(k)
		return shorter, shorter.Failed() && shorter.Want.Error == f.Want.Error && shorter.Got.Error == f.Got.Error
	})
	if escapes(t.Case) >= escapes(f.Case) {
		return Cause{}, false
	}
	return q.name(t), true
}

// withShorterLiterals yields the program with each literal in lower case, and with runs of its characters left out, the longest first.
func (q *inquiry) withShorterLiterals(f failure) iter.Seq[candidate] {
	const short, longest = 4, 80 // a longer one is at a limit, such as that of a float
	return func(yield func(candidate) bool) {
		for n := range f.tree.All() {
			characters := strings.Split(n.Text, "")
			if n.Literal == nil || len(n.Literal.Words) > 0 || len(characters) > longest {
				continue
			}
			texts := []string{inLowerCase(n)}
			for run := len(characters) / 2; run > 0 && len(characters) > short; run /= 2 {
				for end := len(characters); end >= run; end -= run {
					texts = append(texts, strings.Join(slices.Concat(characters[:end-run], characters[end:]), ""))
				}
			}
			for _, text := range texts {
				shorter := *n
				shorter.Text = text
				if compose.ScansAs(q.Composer, n.Literal, text) && !yield(candidate{tree: f.tree.Replace(n, &shorter)}) {
					return
				}
			}
		}
	}
}
