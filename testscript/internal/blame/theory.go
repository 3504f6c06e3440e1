package blame

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/encoding/charmap"

	"github.com/fixity-kit/fixity/ref/syntax"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript/cases"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// A theory is a mistake that often crosses operators, and that would give just a cause's wrong answer. Its text tells it from others.
type theory string

type theories []theory

func (t *theories) add(holds bool, text ...string) {
	if holds {
		*t = append(*t, theory(strings.Join(text, " ")))
	}
}

// theoriesOf returns those that fit a cause.
func (b *Blamer) theoriesOf(c Cause) (all theories) {
	if c.theory != "" {
		return theories{c.theory}
	}
	if c.Hung() {
		return b.hangTheories(c)
	}
	want, got := b.valueOf(c.Want, c.Want), b.valueOf(b.wrongAnswer(c.Trial), c.Want)
	all.add(c.misjudged != "", "it misjudges a condition:", c.misjudged)
	all.add(c.operation == nil && c.Outline == "" && c.Got.Error == "", "a literal that should be", answerClass(c.Want), "is", c.Got.Value)
	all.add(b.failsAsStore(c, want), "a value is turned into the wrong", c.Want.Type)
	if c.operation == nil && c.Outline != "" { // the fault lies after any arithmetic
		return all
	}
	if all = append(all, stringTheories(c)...); c.misjudged == "" { // of a truth, which has two values, too many mistakes give the wrong one
		all = append(all, b.mistakeTheories(c)...)
	}
	for _, id := range c.Suspects {
		if conversion := conversionOf(b.Dialect, b.Dialect.Rule(id)); conversion != nil { // it lies before any, so what it does to results only that conversion's other rules can share
			all.add(b.isNumeric(conversion) && isCountable(want) && isCountable(got), "in", conversion.Name, "a number becomes the wrong one")
			for _, t := range b.resultTheories(c, want, got) {
				all.add(true, "in", conversion.Name, string(t))
			}
			return all
		}
	}
	return slices.Concat(all, b.operandTheories(c, got), b.resultTheories(c, want, got))
}

// failsAsStore reports whether a cause is a store that converts, or a cast that fails just as the store of its operand does.
func (b *Blamer) failsAsStore(c Cause, want value.Value) bool {
	store := b.Dialect.Store()
	if store == nil || want.Type() == nil {
		return false
	}
	if c.operation == nil || c.operation.Arity != 1 || len(c.arguments) != 1 {
		return conversionOf(b.Dialect, b.Dialect.Rule(c.Suspects[0])) == store
	}
	if c.arguments[0].Type() == want.Type() {
		return false
	}
	t := b.newInquiry(c.Trial).stored(c.arguments[0], want.Type())
	return t.Failed() && t.Want == c.Want && t.Got == c.Got
}

// hangTheories say what takes too long: one operation on some types, or a chain of many.
func (b *Blamer) hangTheories(c Cause) (all theories) {
	const long = 8
	f := b.examine(c.Trial)
	if f.tree == nil || c.operation == nil {
		return nil
	}
	all.add(b.isOnConstants(f), c.operation.Name, "hangs on", typeNames(c.Operands[:]))
	all.add(len(slices.DeleteFunc(slices.Collect(f.tree.All()), func(n *syntax.Node) bool { return n.Op != c.operation })) >= long, "a long chain hangs")
	return all
}

// isNumeric reports whether a conversion takes only numbers. Its rules then tell their ranges apart, and are one piece of code.
func (b *Blamer) isNumeric(conversion *spec.Block) bool {
	return !slices.ContainsFunc(b.Types(), func(t *value.Type) bool { return !compose.IsNumber(t) && conversion.Clauses(t, t) != nil })
}

// stringTheories are mistakes in reading what a string operand holds.
func stringTheories(c Cause) (all theories) {
	for _, v := range c.Operands {
		if !isString(v) {
			continue
		}
		all.add(strings.TrimSpace(v.Text()) != v.Text(), "the blanks around a string count")
		all.add(strings.HasPrefix(v.Text(), "+"), "a numeral may not have a plus")
		for _, r := range v.Text() {
			all.add(!unicode.IsPrint(r), "it mistakes the character", strconv.QuoteRune(r))
		}
	}
	return all
}

// operandTheories are mistakes in how an operator takes its operands.
func (b *Blamer) operandTheories(c Cause, got value.Value) (all theories) {
	op := b.Operator(c.operation)
	all.add(op != nil && op.Control == spec.Lazy && op.Branches() && c.outcome() == refused, "it refuses an operand that does not count")
	if op != nil && c.outcome() == accepted {
		for _, v := range c.Operands {
			if v.Type() != nil {
				all.add(!takes(op, v.Type()), "it takes an operand of type", v.Type().Name())
			}
		}
		if right := c.Operands[1]; isCountable(right) && isCountable(got) {
			all.add(takes(op, right.Type()), fmt.Sprintf("a right operand of %v gives %v", number(right), number(got)))
		}
	}
	if op != nil && op.Control == spec.Increment && c.Operands[0].Type() != nil && got.Type() != nil {
		_, stored := b.Reference.Settle(op.Operator, c.Operands[0])
		all.add(true, "an increment turns", c.Operands[0].String(), "into", got.String())
		all.add(got == stored, "an increment shows the new value for the old")
		all.add(got == c.Operands[0], "an increment shows the old value for the new")
	}
	if types, refuses := b.refusesTypes(c); refuses {
		all.add(true, op.Name, "is refused on", types)
	}
	return all
}

// resultTheories are mistakes in how a result is kept.
func (b *Blamer) resultTheories(c Cause, want, got value.Value) (all theories) {
	op := b.Operator(c.operation)
	if op != nil && got.Type() != nil && got.Type() != want.Type() {
		all.add(true, op.Name, "gives", got.Type().Name())
	}
	all.add(isCountable(want) && math.Abs(number(want)) > largestEveryday && c.outcome() == refused, "it refuses to give", want.String())
	all.add(isString(want) && isString(got) && got.Text() == asLatin1(want.Text()), "it takes bytes for characters")
	if !isCountable(want) || !isCountable(got) {
		return all
	}
	all.add(want.Type() != got.Type(), want.Type().Name(), "is given as", got.Type().Name())
	all.add(want.Kind() == got.Kind() && want.Type().Bits() != got.Type().Bits(), fmt.Sprintf("%d bits are given as %d", want.Type().Bits(), got.Type().Bits()))
	all.add(want.Type() == got.Type() && want.Kind() == value.KindFloat && want.Float() == 0 && got.Float() == 0, "zero has the wrong sign")
	all.add(want.Kind() != value.KindBool && math.Abs(want.Float()) > 1 && want.Text() != got.Text(), want.String(), "becomes", got.String())
	if op != nil && b.givesTruth(op) && number(got) != 0 && number(got) != 1 {
		all.add(true, "the truth value", want.String(), "becomes", got.String())
		all.add(op.IsLazy() && slices.Contains(c.Operands[:], got), "an operand stands for its truth")
	}
	all.add(losesCarry(want, got), "a carry between words of 32 bits is lost")
	return all
}

// valueOf returns an answer's value. One that was only printed has the type of the right answer.
func (b *Blamer) valueOf(a, want wire.Answer) (v value.Value) {
	t := b.Dialect.Type(a.Type)
	if t == nil {
		t = b.Dialect.Type(want.Type)
	}
	if t != nil && a.Error == "" {
		v, _ = t.Parse(a.Value)
	}
	return v
}

func asLatin1(text string) string {
	decoded, _ := charmap.ISO8859_1.NewDecoder().String(text) // every byte is a character of it
	return decoded
}

func isString(v value.Value) bool { return v.Type() != nil && v.Kind() == value.KindString }

func isCountable(v value.Value) bool {
	return v.Type() != nil && (compose.IsNumber(v.Type()) || v.Kind() == value.KindBool)
}

// givesTruth reports whether op is one that compares or decides.
func (b *Blamer) givesTruth(op *cases.Operator) bool {
	return compares(op) || b.asksTruth(op.Operator) && op.Control != spec.Conditional
}

func takes(op *cases.Operator, t *value.Type) bool {
	return slices.ContainsFunc(op.Signatures, func(s *cases.Signature) bool { return slices.Contains(s.Operands, t) })
}

// losesCarry reports whether two integers differ by one in their upper word.
func losesCarry(want, got value.Value) bool {
	if want.Type() != got.Type() || want.Kind() != value.KindInt {
		return false
	}
	difference := new(big.Int).Sub(want.Big(), got.Big())
	distance, _ := value.NewType("", value.KindInt, 64, false).Fit(value.Big(difference))
	return math.Abs(distance.Float()) == 1<<32
}

func number(v value.Value) float64 {
	if v.Kind() != value.KindBool {
		return v.Float()
	}
	return float64(count(v.Bool()))
}
