package cases

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/fixity-kit/fixity/spec/value"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// precisionStream gives op operands with many digits, where it turns them into floats: numerals, and
// integers whose result outgrows their type. Boundaries are mostly powers of two, which hide lost digits.
func (p *Profile) precisionStream(op *Operator) *stream {
	var tuples [][]value.Value
	for _, s := range where(op.Signatures, func(*Signature) bool { return isEager(op) && op.Arity <= 2 }) {
		t := s.Operands[0]
		if p.ReadsNumerals(t) && (op.Arity == 1 || s.Operands[1] == p.types[0]) {
			for _, numeral := range p.Writable(t, words("123456789", "123456789.5")) {
				tuples = append(tuples, append([]value.Value{numeral}, p.plainest(s)[1:]...))
			}
		}
		if isFloat(t) && t.Bits() == 64 && op.Arity == 2 && !s.isMixed() && s.Results[0] == t {
			tuples = append(tuples, where(each(roundedTwice, func(pair []value.Value) []value.Value { return p.Writable(t, pair) }), func(pair []value.Value) bool {
				return len(pair) == 2
			})...)
		}
		if t.Kind() == value.KindInt && !s.isMixed() && !slices.ContainsFunc(s.Results, isFloat) {
			dense := first(p.converted(t, integers(0x5A3C1E976B2D4F81, -0x6B2D4F815A3C1E97, 0x5A3C1E97, -0x6B2D4F81)), 2)
			tuples = append(tuples, where(product(slices.Repeat([][]value.Value{dense}, op.Arity)), func(operands []value.Value) bool {
				return isFloat(p.gives(op, operands...).Type())
			})...)
		}
		for side, t := range s.Operands {
			if t.Kind() == value.KindInt && isFloat(s.Results[0]) && s.Results[0].Bits() == 64 && (op.Arity == 1 || isFloat(s.Operands[1-side])) {
				for _, n := range p.Writable(t, pastTies) {
					tuples = append(tuples, slices.Replace(p.plainest(s), side, side+1, n))
				}
			}
		}
	}
	return &stream{start: 0.2, size: len(tuples), term: func(w *Writer, i int) Term { return w.applyTo(op, at(tuples, i)) }}
}

// roundedTwice are pairs whose sum, difference, product and quotient, in turn, lie just off a tie
// between two doubles. Arithmetic that first rounds to 64 bits, as the x87's does, lands on the tie.
var roundedTwice = [][]value.Value{
	floats(1, 0x1p-53+0x1p-80), floats(1, 0x1p-54+0x1p-80), floats(1+0x1p-26, 1+0x1p-27+0x1p-51), floats(1, 1-0x1p-53),
}

// pastTie returns an integer just above the midpoint of two floats of some bits, whose last digit lies so many places below it.
// An implementation that rounds after each digit or machine word, or forgets the last bits, takes the lower.
func pastTie(bits int, places uint) value.Value {
	n := big.NewInt(1<<53 + 1)
	if bits == 32 {
		n.SetInt64(1<<24 + 1)
	}
	return value.Big(n.SetBit(n.Lsh(n, places), 0, 1))
}

var pastTies = each([]uint{2, 9, 16, 32, 64, 130}, func(places uint) value.Value { return pastTie(64, places) })

func isFloat(t *value.Type) bool { return t != nil && t.Kind() == value.KindFloat }

// withAllDigits returns a plain case whose value has more digits than the dialect's template need
// print, in the first setting that can check them: one that writes the right value beside it.
func (p *Profile) withAllDigits(k Case) Case {
	digits := p.Dialect.Adapter.Digits
	if digits == 0 || k.Setting != "" || !valid(k) || !isFloat(p.Dialect.Type(k.Want.Type)) {
		return k
	}
	f, _ := strconv.ParseFloat(k.Want.Value, 64) // the reference wrote it
	if printed, _ := strconv.ParseFloat(strconv.FormatFloat(f, 'e', digits-1, 64), 64); printed == f {
		return k
	}
	for _, uses := range where(p.uses, func(uses []compose.SettingUse) bool { return strings.Contains(uses[0].Setting.Program, "{value}") }) {
		if checked, ok := p.InSettings(k.Program, uses[0]); ok && p.Allows(checked) {
			return checked
		}
	}
	return k
}
