package formula

import (
	"errors"
	"fmt"
	"math"

	"github.com/fixity-kit/fixity/spec/value"
)

// typeLimit returns the forms that give one end of the range of an operand's type.
func typeLimit(end order) []form {
	ofInteger := func(t value.Value) (value.Value, error) {
		switch least, greatest, ok := t.Type().Range(); {
		case !ok:
			return value.Value{}, fmt.Errorf("type %s is unbounded", t.Type().Name())
		case end == less:
			return bare(least), nil
		default:
			return bare(greatest), nil
		}
	}
	ofFloat := func(t value.Value) value.Value {
		limit := math.MaxFloat64
		if t.Type().Bits() == 32 {
			limit = math.MaxFloat32
		}
		if end == less {
			limit = -limit
		}
		return value.Float(limit)
	}
	return []form{tryUnary(integer, value.KindInt, ofInteger), unary(float, value.KindFloat, ofFloat)}
}

func typeBits(t value.Value) value.Value { return value.Int(int64(t.Type().Bits())) }

func fits(x, t value.Value) value.Value {
	n, err := truncate(x)
	if err != nil || !isWhole(x) {
		return value.Bool(false)
	}
	_, ok := t.Type().Fit(n)
	return value.Bool(ok)
}

func wrap(x, t value.Value) value.Value { return bare(convert(t.Type(), x)) }

// typed demands a name where the last operand stands for a type. Nothing else
// has a dialect type, so wrap(x, 32) would quietly do nothing.
func typed(forms ...form) []form {
	for i, f := range forms {
		forms[i].bind = func(call *node, args []Func) (Func, error) {
			if call.args[len(args)-1].shape != nameNode {
				return nil, errors.New("expected a type or a variable as the last operand" + advice[call.name])
			}
			return f.bind(call, args)
		}
	}
	return forms
}

// conversion returns the form that converts to t, dropping the type again.
func conversion(from kinds, t *value.Type) form {
	return unary(from, t.Kind(), func(x value.Value) value.Value { return bare(convert(t, x)) })
}
