package formula

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/fixity-kit/fixity/spec/value"
)

var errVerb = errors.New(`the format must be "%e", "%f" or "%g", in quotes, with an optional precision below 1000, as in "%.14g"`)

func bindFormat(call *node, args []Func) (Func, error) {
	if call.args[0].shape != literalNode {
		return nil, errVerb
	}
	verb, precision, ok := parseVerb(call.args[0].literal.Text())
	if !ok {
		return nil, errVerb
	}
	operand := args[1]
	return func(e *Env) value.Value {
		x := value.Float(operand(e).Float())
		if !isFinite(x) {
			return value.String(x.Text())
		}
		digits := strconv.FormatFloat(x.Float(), verb, precision, 64)
		e.Steps += precision + len(digits)
		return value.String(digits)
	}, nil
}

func parseVerb(format string) (verb byte, precision int, ok bool) {
	rest, ok := strings.CutPrefix(format, "%")
	precision = 6
	if after, found := strings.CutPrefix(rest, "."); found {
		var digits string
		digits, rest = cutDigits(after, 10)
		precision, _ = strconv.Atoi("0" + digits)
	}
	if !ok || precision >= 1000 || rest != "e" && rest != "f" && rest != "g" {
		return 0, 0, false
	}
	return rest[0], precision, true
}

func text(x value.Value) value.Value {
	if x.Kind() == value.KindFloat {
		return value.String(shortestText(x.Float()))
	}
	return value.String(x.Text())
}

// shortestText is ECMAScript's Number::toString.
func shortestText(f float64) string {
	switch {
	case math.IsNaN(f):
		return "NaN"
	case f == 0:
		return "0"
	case f < 0:
		return "-" + shortestText(-f)
	case math.IsInf(f, 1):
		return "Infinity"
	case 1e-6 <= f && f < 1e21:
		return strconv.FormatFloat(f, 'f', -1, 64)
	default:
		return strings.Replace(strconv.FormatFloat(f, 'e', -1, 64), "e-0", "e-", 1)
	}
}
