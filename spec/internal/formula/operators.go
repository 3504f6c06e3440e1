package formula

import (
	"math/big"

	"github.com/fixity-kit/fixity/spec/value"
)

// operators lists each operator's forms. The first that fits is taken.
var operators = map[string][]form{
	"+": {
		onIntegers(add),
		onFloats(func(x, y float64) float64 { return x + y }),
		tryBinary(str, str, value.KindString, join),
		unary(integer, value.KindInt, bare),
		unary(float, value.KindFloat, bare),
	},
	"-": {
		onIntegers(subtract),
		onFloats(func(x, y float64) float64 { return x - y }),
		tryUnary(integer, value.KindInt, negate),
		onFloat(func(x float64) float64 { return -x }),
	},
	"*": {onIntegers(multiply), onFloats(func(x, y float64) float64 { return float64(x * y) })},
	"/": {binary(float, number, value.KindFloat, divide), binary(integer, float, value.KindFloat, divide)},

	"&":  {bitwise(func(a, b int64) int64 { return a & b }, (*big.Int).And)},
	"|":  {bitwise(func(a, b int64) int64 { return a | b }, (*big.Int).Or)},
	"&^": {bitwise(func(a, b int64) int64 { return a &^ b }, (*big.Int).AndNot)},
	"^":  {bitwise(func(a, b int64) int64 { return a ^ b }, (*big.Int).Xor), tryUnary(integer, value.KindInt, complement)},
	"<<": {onIntegers(shiftLeft)},
	">>": {onIntegers(shiftRight)},

	"==": {comparison(anything, equal)},
	"!=": {comparison(anything, less|greater|unordered)},
	"<":  ordering(less),
	"<=": ordering(less | equal),
	">":  ordering(greater),
	">=": ordering(greater | equal),

	"!":  {predicate(boolean, func(x value.Value) bool { return !x.Bool() })},
	"&&": {shortCircuit(false)},
	"||": {shortCircuit(true)},
}

func divide(x, y value.Value) value.Value { return value.Float(x.Float() / y.Float()) }

func comparison(k kinds, wanted order) form {
	return binary(k, k, value.KindBool, func(x, y value.Value) value.Value { return value.Bool(compare(x, y)&wanted != 0) })
}

func ordering(wanted order) []form {
	return []form{comparison(number, wanted), comparison(str, wanted), comparison(boolean, wanted)}
}

// shortCircuit skips the right operand if the left one is decisive.
func shortCircuit(decisive bool) form {
	return form{[]kinds{boolean, boolean}, value.KindBool, func(_ *node, args []Func) (Func, error) {
		x, y := args[0], args[1]
		return func(e *Env) value.Value {
			if x(e).Bool() == decisive {
				return value.Bool(decisive)
			}
			return value.Bool(y(e).Bool())
		}, nil
	}}
}

// conditional evaluates only the operand that it chooses.
func conditional(kind value.Kind) form {
	return form{[]kinds{boolean, 1 << kind, 1 << kind}, kind, func(_ *node, args []Func) (Func, error) {
		c, x, y := args[0], args[1], args[2]
		return func(e *Env) value.Value {
			if c(e).Bool() {
				return bare(x(e))
			}
			return bare(y(e))
		}, nil
	}}
}
