package blame

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// Symptom sums up how a cause fails. Two causes of one rule that differ in symptom are likely different faults.
func (c Cause) Symptom() string {
	symptom := answerClass(c.Want) + " " + answerClass(c.Got)
	want, wantErr := strconv.ParseFloat(c.Want.Value, 64)
	got, gotErr := strconv.ParseFloat(c.Got.Value, 64)
	if wantErr == nil && gotErr == nil && math.Abs(want-got) < 1e-6*math.Abs(want) {
		symptom += " near"
		if c.Want.Approx { // to miss a power that had to be rounded is another fault than to miss an exact one
			symptom += " rounded"
		}
	}
	return symptom
}

// An outcome is the coarsest account of how a cause fails.
type outcome int

const (
	wrongValue outcome = iota
	wrongType
	wrongError
	refused
	accepted
	crashed
	hung
)

func (c Cause) outcome() outcome {
	switch {
	case c.Hung():
		return hung
	case c.Costly():
		return crashed
	case c.Want.Error != "" && c.Got.Error != "":
		return wrongError
	case c.Got.Error != "":
		return refused
	case c.Want.Error != "":
		return accepted
	case c.Got.Type != "" && c.Got.Type != c.Want.Type:
		return wrongType
	default:
		return wrongValue
	}
}

const largestEveryday = 1000

// isEveryday reports whether a failure is a wrong result, by more than rounding, for small values that are written in the usual way.
func (b *Blamer) isEveryday(f failure) bool {
	const digits, longest = 5, 200
	if symptom := (Cause{Trial: f.Trial}).Symptom(); f.Want.Error != "" || f.Want.Open != "" || len(f.Program) > longest || strings.Contains(symptom, " near") || strings.Contains(symptom, " -0") {
		return false
	}
	return !slices.ContainsFunc(f.trace.Steps, func(step ref.Step) bool {
		v, literal := step.Value, step.Node.Literal != nil
		switch {
		case v.Type() == nil:
			return true
		case literal && (b.Spell(v) == nil || strings.TrimSuffix(b.Spell(v).Text, ".0") != strings.TrimSuffix(step.Node.Text, ".0")):
			return true
		case compose.IsNumber(v.Type()):
			return textClass(v.Text()) != "" && textClass(v.Text()) != "signed" || math.Abs(v.Float()) > largestEveryday || literal && len(step.Node.Text) > digits
		default:
			return literal && v.Kind() == value.KindString && !slices.Contains(b.Ordinary(v.Type()), v)
		}
	})
}

// Circumstance sums up where a cause fails: a finer distinction than its Symptom.
func (c Cause) Circumstance() string {
	parts := []string{c.Within, c.Suspects[0], c.Outline}
	for _, operand := range c.Operands {
		if operand.Type() != nil {
			parts = append(parts, operand.Type().Name(), textClass(operand.Text()), shape(operand))
		}
	}
	return strings.Join(parts, " ")
}

// outline sums up a program's last statement: its operators, and which of its names are the same.
// Faults in how statements are compiled differ in that, whatever their values.
func outline(p *syntax.Program) string {
	if len(p.Statements) == 0 {
		return ""
	}
	var names, parts []string
	for n := range (&syntax.Program{Statements: p.Statements[len(p.Statements)-1:]}).All() {
		switch {
		case n.IsName():
			names = append(names, n.Text)
			parts = append(parts, strconv.Itoa(slices.Index(names, n.Text)))
		case n.Literal != nil:
			parts = append(parts, "_")
		case !compose.IsConstant(n):
			parts = append(parts, n.Op.Name)
		}
	}
	return strings.Join(parts, " ")
}

func answerClass(a wire.Answer) string {
	if a.Error != "" {
		return string(a.Error)
	}
	return a.Type[:min(len(a.Type), 32)] + " " + strings.TrimPrefix(textClass(a.Value), "signed")
}

// textClass tells the special numbers from the ordinary ones, and those from other text.
func textClass(text string) string {
	f, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil:
		return "text"
	case f == 0 && math.Signbit(f):
		return "-0"
	case f != f:
		return "nan"
	case math.IsInf(f, 0):
		return "inf"
	case f < 0:
		return "signed"
	default:
		return ""
	}
}

// shape tells whole numbers from fractions, and strings by what they hold beside digits.
func shape(v value.Value) string {
	switch v.Kind() {
	case value.KindFloat:
		return strconv.FormatBool(v.Float() == math.Trunc(v.Float()))
	case value.KindString:
		text := strings.TrimLeft(v.Text(), "+-")
		if i := strings.IndexFunc(text, func(r rune) bool { return r < '0' || r > '9' }); i >= 0 {
			return text[i : i+1]
		}
	default:
	}
	return ""
}
