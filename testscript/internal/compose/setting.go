package compose

import (
	"strings"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
)

// A Dressing is one use of a setting. Given only its Setting, it applies to
// every operand or variable; [Composer.Dressings] returns the other uses too.
type Dressing struct {
	Setting *spec.Setting
	pick    pick
}

// A pick says which operands, or variables, a setting applies to. It is a policy
// rather than a list, so that it still has a meaning once the program has shrunk.
type pick uint8

const (
	pickAll   pick = iota
	pickLeft       // first operands; or half of the variables
	pickRight      // the other operands; or the other half
)

func (p pick) takes(left bool) bool { return p == pickAll || left == (p == pickLeft) }

// Dressings returns the uses of a setting that differ from one another. The first applies to every operand or variable.
func (c *Composer) Dressings(s *spec.Setting) []Dressing {
	if s.Operand == "" && s.Variable == "" {
		return []Dressing{{s, pickAll}}
	}
	return []Dressing{{s, pickAll}, {s, pickLeft}, {s, pickRight}}
}

// Dress returns a plain program written in settings, the first of them innermost.
// It reports false if one of them does not suit the program.
func (c *Composer) Dress(plain string, dress ...Dressing) (Case, bool) {
	trace := c.Reference.Trace(plain)
	if trace.Tree == nil || trace.Err != nil && trace.Err.Class != wire.Runtime {
		return Case{}, false
	}
	t := tailor{Composer: c, trace: trace, tree: trace.Tree}
	layers := make([]layer, len(dress))
	var names []string
	var style syntax.Style
	outside := false
	for i, d := range dress {
		var ok bool
		if layers[i], ok = t.cut(d, i == 0); !ok {
			return Case{}, false
		}
		names = append(names, d.Setting.Name)
		style.Tight = style.Tight || d.Setting.Tight
		outside = outside || d.Setting.Outside
	}
	k := caseOf(t.sew(layers, style), trace.Outcome)
	k.Plain, k.Setting, k.Dress = plain, strings.Join(names, "+"), dress
	if k.Program == plain {
		return Case{}, false
	}
	if !outside && !sameOutcome(c.Reference.Eval(t.abridged(k.Program, layers, style)), trace.Outcome) {
		return Case{}, false
	}
	return k, true
}

func sameOutcome(a, b ref.Outcome) bool {
	sameError := a.Err == b.Err
	if a.Err != nil && b.Err != nil {
		sameError = a.Err.Class == b.Err.Class
	}
	return sameError && a.Value == b.Value && a.Open == b.Open && a.Approx == b.Approx
}
