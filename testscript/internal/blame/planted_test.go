package blame_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript"
)

const python = "../../../spec/examples/python.toml"

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// A plant is an implementation with faults, and the id of each finding that it should get.
type plant struct {
	name, dialect string
	want          string // regular expressions, separated by spaces
	change        string // to the dialect
	misread       func(program string) string
}

// rule makes operators, separated by spaces, follow another rule first. Its formula may hold OP for the operator's own spelling, given after a colon.
func rule(operators, on, when, gives, is string) string {
	var text strings.Builder
	for operator := range strings.FieldsSeq(operators) {
		name, spelling, _ := strings.Cut(operator, ":")
		fmt.Fprintf(&text, "[[rule]]\nid = 'planted.%s-%s'\nfor = [%[1]q]\ndoc = '.'\non = %[3]q\nwhen = %q\n",
			name, regexp.MustCompile(`\W+`).ReplaceAllString(on, "-"), on, strings.ReplaceAll(when, "OP", spelling))
		if gives == "error" {
			fmt.Fprintf(&text, "error = %q\n", is)
		} else {
			fmt.Fprintf(&text, "gives = %q\nis = %q\n", gives, strings.ReplaceAll(is, "OP", spelling))
		}
	}
	return text.String()
}

func operator(name, keys string) string {
	return fmt.Sprintf("[[operator]]\nname = %q\n%s\n", name, keys)
}

func replacing(pattern, with string) func(string) string {
	re := regexp.MustCompile(pattern)
	return func(program string) string { return re.ReplaceAllString(program, with) }
}

const givesVerdicts = "rule = [{ id = 'left', gives = 'bool', is = 'truth(a)' }, { id = 'right', gives = 'bool', is = 'truth(b)' }]"

var (
	flooredRemainder = rule("mod", "integer, integer", "b != 0", "integer", "mod(a, b)")
	logicalShift     = rule("shr", "integer, integer", "b >= 0 && b < 32", "integer", "wrap(unsigned(a, 32) >> b, integer)")
)

var crossing = []plant{
	{name: "32-bit bitwise operators", dialect: "bash", want: `(band|bor|bxor|bnot|shl|shr)\.result`,
		change: rule("band:& bor:| bxor:^", "integer, integer", "true", "integer", "signed(a OP b, 32)") + rule("bnot", "integer", "true", "integer", "signed(-a - 1, 32)") +
			rule("shl:<< shr:>>", "integer, integer", "true", "integer", "signed(signed(a, 32) OP mod(b, 32), 32)")},
	{name: "unsigned 32-bit bitwise operators", dialect: "lua54", want: `(band|bor|bxor)\.result`,
		change: rule("band:& bor:| bxor:^", "integer, integer", "true", "integer", "unsigned(a OP b, 32)")},
	{name: "arithmetic in doubles", dialect: "bash", want: `(add|sub|mul)\.result`,
		change: rule("add:+ sub:- mul:*", "integer, integer", "fits(float(a) OP float(b), integer)", "integer", "int(float(a) OP float(b))")},
	{name: "arithmetic in single precision", dialect: "malsys", want: `(add|sub|mul)\.result`,
		change: "[[type]]\nname = 'single'\nkind = 'float'\nbits = 32\n" + rule("add:+ sub:- mul:*", "number, number", "true", "single", "a OP b")},
	{name: "no arithmetic on bools", dialect: python, want: `numeric\.result|(add|sub|mul|div|floordiv|mod|neg|pos)\.\w+`,
		change: "[[conversion]]\nname = 'numeric'\nerror = 'runtime'"},
	{name: "NaN is false", dialect: "trik", want: `truth\.number`, change: "[[conversion]]\nname = 'truth'\nis = 'a != 0 && a == a'"},
	{name: "zero is false", dialect: "lua54", want: `truth\.value`,
		change: "[[conversion]]\nname = 'truth'\nrule = [{ id = 'zero', before = 'value', doc = '.', on = 'number', gives = 'boolean', is = 'a != 0' }]"},
	{name: "overflow saturates", dialect: "lua54", want: `event\.overflow`,
		change: rule("add:+ sub:- mul:*", "integer, integer", "!fits(a OP b, integer)", "integer", "cond(a OP b < 0, min(a), max(a))")},
	{name: "overflow gives a float", dialect: "lua54", want: `event\.overflow`,
		change: rule("add:+ sub:- mul:*", "integer, integer", "!fits(a OP b, integer)", "float", "float(a OP b)")},
	{name: "division floors", dialect: "bash", want: `(div|rem)\.result`,
		change: rule("div", "integer, integer", "b != 0", "integer", "div(a, b)") + rule("rem", "integer, integer", "b != 0", "integer", "mod(a, b)")},
	{name: "a zero divisor gives zero", dialect: "sh", want: `division\.zero`, change: "[[rule]]\nid = 'division.zero'\ngives = 'integer'\nis = '0'"},
	{name: "comparison through doubles", dialect: "lua54", want: `(lt|le|gt|ge)\.number|eq\.result|comparison\.exact`,
		change: rule("lt:< le:<= gt:> ge:>= eq:== ne:!=", "number, number", "true", "boolean", "float(a) OP float(b)")},
	{name: "NaN is ordered", dialect: "lua54", want: `(le|ge)\.number`,
		change: rule("le:> ge:<", "float, float", "true", "boolean", "!(a OP b)")},
	{name: "shift counts are masked", dialect: "lua54", want: `shift\.\w+|(shl|shr)\.result`,
		change: rule("shl:<< shr:>>", "integer, integer", "b < 0 || b > 63", "integer", "signed(unsigned(a, 64) OP mod(b, 64), 64)")},
	{name: "zero loses its sign", dialect: "lua54", want: `(sub|mul|neg|add)\.float`,
		change: rule("add:+ sub:- mul:*", "float, float", "a OP b == 0", "float", "0") + rule("neg", "float", "a == 0", "float", "0")},
	{name: "strings take no arithmetic", dialect: "lua54", want: `coerce\.\w+`,
		change: "[[conversion]]\nname = 'coerce'\nrule = [{ id = 'none', before = 'blanks', doc = '.', on = 'string', error = 'runtime' }]"},
	{name: "comparisons give integers", dialect: "trik", want: `(lt|le|gt|ge)\.result`,
		change: rule("lt:< le:<= gt:> ge:>=", "number, number", "true", "integer", "cond(a OP b, 1, 0)")},
	{name: "booleans take bitwise operators", dialect: "trik", want: `(band|bor|bxor)\.mismatch|event\.mismatch`,
		change: rule("band:&& bor:|| bxor:!=", "boolean, boolean", "true", "boolean", "a OP b")},
	{name: "bitwise operators bind as shifts do", dialect: "sh", want: `grouping\.(band|bor|bxor)`,
		change: operator("band", "level = 'shift'") + operator("bor", "level = 'shift'") + operator("bxor", "level = 'shift'")},
	{name: "shifts bind as products do", dialect: "bash", want: `grouping\.sh[lr]`, change: operator("shl", "level = 'product'") + operator("shr", "level = 'product'")},
	{name: "sums group to the right, and more loosely", dialect: "trik", want: `grouping\.(add|sub)`, change: operator("add", "level = 'concat'") + operator("sub", "level = 'concat'")},
	{name: "equality binds as order does", dialect: "bash", want: `grouping\.(eq|ne|lt)`, change: operator("eq", "level = 'order'") + operator("ne", "level = 'order'")},
	{name: "comparisons do not chain", dialect: python, want: `grouping\.(lt|le|gt|ge|eq|ne|in|not-in)`,
		change: operator("lt", "group = 'left'") + operator("le", "group = 'left'") + operator("gt", "group = 'left'") + operator("ge", "group = 'left'") +
			operator("eq", "group = 'left'") + operator("ne", "group = 'left'") + operator("in", "group = 'left'") + operator("not-in", "group = 'left'")},
	{name: "unsigned values are taken as signed", dialect: "whistle", want: `(lt|le|gt|ge)\.result|div\.integer`,
		change: rule("lt:< le:<= gt:> ge:>=", "unsigned, same", "true", "bool", "signed(a, bits(a)) OP signed(b, bits(a))") +
			rule("div", "unsigned, same", "b != 0", "a", "unsigned(quo(signed(a, bits(a)), signed(b, bits(a))), bits(a))")},
	{name: "negative numbers are false", dialect: "malsys", want: `truth\.(large|tiny)`,
		change: "[[conversion]]\nname = 'truth'\nrule = [{ id = 'tiny', gives = 'number', is = 'cond(a < 0, 0.0, a)' }, { id = 'large', gives = 'number', is = 'cond(a < 0, 0.0, a)' }]"},
	{name: "increments lose a carry", dialect: "gentee", want: `(pre|post)-(inc|dec)\.result|event\.overflow`,
		change: rule("pre-inc:+ post-inc:+ pre-dec:- post-dec:-", "int64", "true", "a", "(a >> 32 << 32) + unsigned(a OP 1, 32)")},
	{name: "a zero divisor gives zero of either type", dialect: "trik", want: `divisor\.zero|div\.zero`,
		change: "[[rule]]\nid = 'divisor.zero'\ngives = 'integer'\nis = '0'\n" + operator("div", "rule = [{ id = 'zero', gives = 'real', is = '0.0' }]")},
	{name: "None counts as zero", dialect: python, want: `[\w-]+\.mismatch`,
		change: "[[conversion]]\nname = 'numeric'\nrule = [{ id = 'none', on = 'NoneType', gives = 'int', is = '0' }]\n" +
			"[[conversion]]\nname = 'plain'\non = 'bool'\ngives = 'int'\nis = 'a'\n" + operator("eq", "as = ['plain']") + operator("ne", "as = ['plain']")},
	{name: "comparisons give -1 for true", dialect: "sh", want: `(lt|le|gt|ge|eq|ne)\.result`,
		change: rule("lt:< le:<= gt:> ge:>= eq:== ne:!=", "integer, integer", "a OP b", "integer", "-1")},
	{name: "-0 is below 0", dialect: "whistle", want: `(lt|le|gt|ge|eq|ne)\.result`,
		change: rule("lt:< le:<= gt:> ge:>= eq:== ne:!=", "floating, same", "a == 0 && b == 0", "bool", "copysign(1.0, a) OP copysign(1.0, b)")},
	{name: "operands lose their fraction", dialect: "malsys", want: `(idiv|mod)\.\w+`,
		change: "[[conversion]]\nname = 'whole'\non = 'number'\nis = 'trunc(a)'\n" + operator("idiv", "as = ['whole']") + operator("mod", "as = ['whole']")},
	{name: "NaN is false, with no rule of truth", dialect: python, want: `(and|or|not|choose)\.\w+`,
		change: "[[conversion]]\nname = 'truth'\non = 'float'\nwhen = 'isnan(a)'\ngives = 'bool'\nis = 'false'\n" + operator("not", "as = ['truth']")},
	{name: "a promotion that assignments apply too", dialect: "gentee", want: `signed-wins\.result`,
		change: "[[conversion]]\nname = 'signed-wins'\non = 'int, uint; long, ulong'"},
	{name: "a store that increments and compound assignments apply too", dialect: "c", want: `store\.bool`,
		change: "[[conversion]]\nname = 'store'\nrule = [{ id = 'bool', is = 'int(a) & 1' }]"},
	{name: "operands change places", dialect: "lox", want: `(sub|div|lt)\.result`,
		change: rule("sub:- div:/", "number, number", "true", "number", "b OP a") + rule("lt:< le:<= gt:> ge:>=", "number, number", "true", "bool", "b OP a")},
	{name: "every level groups to the right", dialect: "lox", want: `grouping\.\w+`,
		change: "levels = [{ name = 'unary' }, { name = 'factor', group = 'right' }, { name = 'term', group = 'right' }, { name = 'comparison' },\n" +
			"{ name = 'equality' }, { name = 'and' }, { name = 'or' }, { name = 'assignment', group = 'right' }]"},
	{name: "counts of 32 and more shift all bits out", dialect: "es5", want: `(shl|shr|ushr)\.\w+`,
		change: rule("shl shr ushr", "number, number", "int(b) & 32 != 0", "number", "0")},
	{name: "only positive numbers are true, with no rule of truth", dialect: "bash", want: `(and|or|not|choose)\.\w+`,
		change: "[[conversion]]\nname = 'truth'\non = 'integer'\ngives = 'integer'\nis = 'cond(a > 0, 1, 0)'\n" + rule("not", "integer", "a < 0", "integer", "1")},
	{name: "every numeral in a string is a float", dialect: "lua54", want: `coerce\.decimal`,
		change: "[[conversion]]\nname = 'coerce'\nrule = [{ id = 'decimal', gives = 'float' }, { id = 'hex', gives = 'float' }]"},
	{name: "bitwise operators ignore signs", dialect: python, want: `(band|bor|bxor)\.\w+`,
		change: rule("band:& bor:| bxor:^", "int, int", "true", "int", "abs(a) OP abs(b)")},
	{name: "a conversion floors in each of its ranges", dialect: "es5", want: `to-int32\.fraction`,
		change: "[[conversion]]\nname = 'to-int32'\nrule = [{ id = 'fraction', is = 'floor(a)' }, { id = 'wrap', is = 'signed(int(floor(a)), 32)' }]"},
	{name: "no number has separators", dialect: "python", want: `literal\.\w+`, misread: replacing(`(^|[^\w'"\\])(\.?\d[\w.]*([eE][-+]\d+)?)_`, "$1$2?")},
	{name: "a string's prefix must be in lower case", dialect: "python", want: `literal\.[\w-]+`, misread: replacing(`(^|[^\w'"\\])[RU](['"])`, "$1?$2")},
	{name: "octal and binary literals have 64 bits", dialect: "starlark", want: `literal\.(octal|binary)`,
		change: "[[literal]]\nname = 'octal'\nrule = [{ id = 'large', doc = '.', when = 'a >= 1 << 63', error = 'syntax' }]\n" +
			"[[literal]]\nname = 'binary'\nrule = [{ id = 'large', doc = '.', when = 'a >= 1 << 63', error = 'syntax' }]"},
	{name: "a function is missing, whichever rule would decide", dialect: "cel", want: `matches\.plain`, change: rule("matches", "string, string", "true", "error", "runtime")},
	{name: "and and or give verdicts, which arithmetic refuses", dialect: "starlark", want: `(and|or)\.\w+`,
		change: operator("and", givesVerdicts) + operator("or", givesVerdicts)},
	{name: "results of unbounded integers wrap", dialect: "python", want: `(add|sub|mul)\.int|shl\.\w+`,
		change: rule("add:+ sub:- mul:*", "int, int", "true", "int", "signed(a OP b, 64)") + rule("shl", "int, int", "b >= 0 && b < 100000", "int", "signed(a << cond(b < 64, b, 64), 64)")},
	{name: "a short cut for small integers wraps", dialect: "es5", want: `(add|sub|mul)\.\w+`,
		change: rule("add:+ sub:- mul:*", "number, number", "a == trunc(a) && b == trunc(b) && abs(a) < 0x1p31 && abs(b) < 0x1p31 && abs(a OP b) > 0x1p31", "number", "signed(int(a OP b), 32)")},
	{name: "a signed operand is cast to unsigned", dialect: "cel", want: `(lt|gt|eq)\.mixed`,
		change: rule("lt:< gt:> eq:==", "int, uint", "true", "bool", "unsigned(a, 64) OP b")},
	{name: "unsigned results are checked as signed ones", dialect: "cel", want: `(add|sub|mul)\.uint`,
		change: rule("add:+ sub:- mul:*", "uint, uint", "a OP b >= 1 << 63", "error", "runtime")},
	{name: "an integer beside a real is made a single", dialect: "trik", want: `(add|mul)\.real|(lt|gt)\.result`,
		change: rule("add:+ mul:*", "integer, real", "true", "real", "float(single(a)) OP b") + rule("lt:< gt:>", "integer, real", "true", "boolean", "float(single(a)) OP b")},
	{name: "narrow floats lose their subnormal results", dialect: "whistle", want: `(add|mul|div)\.float`,
		change: rule("add:+ mul:* div:/", "f32, f32", "b != 0 && a OP b != 0 && abs(a OP b) < 0x1p-126", "a", "copysign(0.0, a OP b)")},
	{name: "a cast and a store share a conversion", dialect: "c", want: `store\.bool|cast-_Bool\.truth`,
		change: "[[conversion]]\nname = 'store'\nrule = [{ id = 'bool', is = 'cond(abs(a) >= 1, 1, 0)' }]\n" + rule("cast-_Bool", "real", "abs(a) < 1", "_Bool", "0")},
	{name: "not binds as a sign does", dialect: "python", want: `grouping\.not`, change: operator("not", "level = 'prefix'")},
	{name: "escaped bytes are encoded", dialect: "cel", want: `escape\.[\w-]+`,
		change: "[[escape]]\nname = 'hex-byte'\nis = 'utf8(a)'\n[[escape]]\nname = 'octal-byte'\nis = 'utf8(a)'"},
	{name: "only odd numbers are true", dialect: "sh", want: `(and|or|not|choose)\.\w+`,
		change: "[[conversion]]\nname = 'truth'\non = 'integer'\ngives = 'integer'\nis = 'a & 1'\n" + rule("not", "integer", "true", "integer", "1 - (a & 1)")},
	{name: "an escape is cut short, whichever of its rules applies", dialect: "python", want: `escape\.octal`, change: "[[escape]]\nname = 'octal'\ndigits = [1, 2]"},
	{name: "a negative count is refused on either side", dialect: "starlark", want: `mul\.repeat(-first)?`,
		change: rule("mul", "str, int", "b < 0", "error", "runtime") + rule("mul", "int, str", "a < 0", "error", "runtime")},
	{name: "the least integer is taken for an overflow", dialect: "cel", want: `(add|sub|mul)\.int`,
		change: rule("add:+ sub:- mul:*", "int, int", "a OP b == min(int)", "error", "runtime")},
	{name: "postfix operators give the new value", dialect: "bash", want: `post-(in|de)crement\.result`,
		misread: replacing(`(^|, |\()([a-z])(\+\+|--)($|\)| )`, "$1$3$2$4")},
	{name: "the suffix of a long is skipped", dialect: "c", want: `literal\.[\w-]+`, misread: replacing(`\b(\d[uU]?)[lL]\b`, "$1")},
	{name: "bitwise operators and shifts are the host's, of 32 bits", dialect: "python", want: `(band|bor|bxor)\.int|(shl|shr)\.result`,
		change: rule("band:& bor:| bxor:^", "int, int", "true", "int", "signed(a OP b, 32)") + rule("shl:<< shr:>>", "int, int", "b >= 0", "int", "signed(signed(a, 32) OP (b & 31), 32)")},
	{name: "a function and its method match only whole strings", dialect: "cel", want: `matches(-method)?\.plain`,
		change: rule("matches matches-method", "string, string", `b == "" && a != ""`, "bool", "false")},
	{name: "literals saturate", dialect: "bash", want: `literal\.(decimal|hex)|event\.overflow`, misread: replacing(`(^|[^#\w])(9[3-9]\d{17}|92233720368547758(0[89]|[1-9]\d)|[1-9]\d{19,}|0[xX][89a-fA-F][0-9a-fA-F]{15})\b`, "${1}9223372036854775807")},
}

var others = []plant{
	{name: "a floored remainder and a logical shift", dialect: "trik", want: `mod\.remainder shr\.result`, change: flooredRemainder + logicalShift},
	{name: "faults in a power and a remainder", dialect: python, want: `mod\.\w+ pow\.\w+`,
		change: rule("pow", "int, int", "a == 0 && b == 0", "int", "0") + rule("mod", "int, int", "b != 0", "int", "rem(a, b)")},
	{name: "faults in a power and a remainder of floats", dialect: "lua54", want: `mod\.float pow\.result`,
		change: rule("pow", "float, float", "a < 0", "float", "0") + rule("mod", "float, float", "true", "float", "fmod(a, b)")},
	{name: "a sum and a product that are off by one", dialect: "bash", want: `add\.result mul\.result`,
		change: rule("add", "integer, integer", "a == b", "integer", "a + b + 1") + rule("mul", "integer, integer", "b < 0", "integer", "a * b - 1")},
	{name: "two comparisons, each in its own way", dialect: "trik", want: `gt\.result lt\.result`,
		change: rule("lt", "number, number", "a == b", "boolean", "true") + rule("gt", "number, number", "a < 0 && b > 0", "boolean", "true")},
	{name: "an inexact quotient and an inexact sum", dialect: "lua54", want: `add\.float div\.result`,
		change: rule("div", "float, float", "a > 0 && b > 0 && a < 1e9", "float", "a / b * 1.0000000000000002") +
			rule("add", "float, float", "a > 0 && b > 0 && a < 1e9", "float", "(a + b) * 1.0000000000000002")},
	{name: "a large number is in every list", dialect: "python", want: `in-list\.result`,
		change: rule("in-list", "number, number", "abs(a) > 1000 && abs(a) < 1e30", "bool", "true")},
	{name: "an augmented assignment takes only a term", dialect: "python", want: `event\.compound`, misread: replacing(`a \*= (\d+) \+ (\d+);`, "a *= $1; a += $2;")},
	{name: "two bools are refused, and ints are rounded to be compared", dialect: "python", want: `comparison\.exact numeric\.result`,
		change: operator("lt", "as = ['refusing', 'numeric']") + operator("gt", "as = ['refusing', 'numeric']") + operator("sub", "as = ['refusing', 'numeric', 'common']") +
			"[[conversion]]\nname = 'refusing'\non = 'bool, bool'\nerror = 'runtime'\n" +
			rule("lt:< gt:>", "int, float; float, int", "true", "bool", "float(a) OP float(b)")},
	{name: "two bools are refused, and so are wide counts", dialect: "python", want: `numeric\.result shift\.wide`,
		change: operator("shl", "as = ['refusing', 'numeric']") + operator("shr", "as = ['refusing', 'numeric']") +
			"[[conversion]]\nname = 'refusing'\non = 'bool, bool'\nerror = 'runtime'\n" + "[[rule]]\nid = 'shift.wide'\nerror = 'runtime'"},
	{name: "a difference that is backward at an edge, and a rounded comparison", dialect: "python", want: `(comparison\.exact|lt\.number) sub\.int`,
		change: rule("lt:< gt:>", "int, float; float, int", "true", "bool", "float(a) OP float(b)") + rule("sub", "int, int", "b < -(1 << 62)", "int", "b - a")},
	{name: "two opening parentheses are refused before an operator", dialect: "sh", want: `syntax\.parentheses`, misread: replacing(`\(\(.*\) \S`, "?")},
	{name: "hexadecimal literals are 0, and decimal ones saturate", dialect: "bash", want: `literal\.decimal literal\.hex`,
		change: "[[literal]]\nname = 'hex'\nis = '0'\n[[literal]]\nname = 'decimal'\nis = 'cond(fits(a, integer), a, (1 << 63) - 1)'"},
	{name: "neither separators nor form feeds are read", dialect: "python", want: `literal\.\w+ syntax\.blank`,
		misread: replacing(`(^|[^\w'"\\])(\.?\d[\w.]*([eE][-+]\d+)?)[_\f]`, "$1$2?")},
	{name: "parentheses are dropped", dialect: "trik", want: `syntax\.parentheses`, misread: replacing(`\((\d+ [-+] \d+)\)`, "$1")},
	{name: "two opening parentheses are refused", dialect: "bash", want: `syntax\.parentheses`, misread: replacing(`\(\(`, "(?")},
	{name: "long lines are refused", dialect: "trik", want: `length`, misread: replacing(`(?s)^.{60,}$`, "?")},
	{name: "a decimal literal saturates", dialect: "bash", want: `literal\.decimal`, misread: replacing(`(^|[^#\w])(9[3-9]\d{17}|92233720368547758(0[89]|[1-9]\d)|[1-9]\d{19,})\b`, "${1}9223372036854775807")},
	{name: "an unset name under one operator", dialect: "malsys", want: `event\.unset`, misread: replacing(`^([^;]*)! ?[a-z]\b([^;]*)$`, "$1!1$2")},
	{name: "one operator on another level", dialect: "trik", want: `grouping\.mod`, change: operator("mod", "level = 'sum'")},
	{name: "the sign that other cases are written with", dialect: "trik", want: `neg\.integer`, change: operator("neg", "rule = [{ id = 'integer', is = 'a' }]")},
	{name: "the comma that other cases are written with", dialect: "bash", want: `comma\.result`, change: operator("comma", "is = 'a'")},
	{name: "an assignment declares its variable", dialect: "lox", want: `event\.undeclared`, change: "drop = ['event.undeclared']"},
	{name: "a false _Bool is true to !", dialect: "c", want: `not\.\w+`, change: rule("not", "_Bool", "a == 0", "int", "0")},
	{name: "a list is searched with the wrong operator", dialect: "python", want: `not-in-list\.result`, change: operator("not-in-list", "join = 'or'")},
	{name: "an operator is refused on its plainest type, but not on all", dialect: "js", want: `length\.other`,
		change: operator("length", "rule = [{ id = 'other', error = 'runtime' }]")},
	{name: "ints are rounded to be compared and to be divided, and a power overflows", dialect: "python", want: `(comparison\.exact|lt\.number) div\.large pow\.overflow`,
		change: rule("lt:< gt:>", "int, float; float, int", "true", "bool", "float(a) OP float(b)") +
			rule("div", "int, int", "b != 0 && abs(a) < 1 << 100 && abs(b) < 1 << 100", "float", "float(a) / float(b)") +
			operator("pow", "rule = [{ id = 'overflow', gives = 'float', is = 'inf' }]")},
	{name: "a conversion that only sometimes gives a truth", dialect: "cel", want: `to-bool\.malformed`,
		change: operator("to-bool", "rule = [{ id = 'malformed', is = 'false' }]")},
	{name: "one of two quotes is refused, in the plainest case of every function", dialect: "cel", want: `literal\.string`,
		change: "[[literal]]\nname = 'string'\nquotes = ['\"']"},
	{name: "a comparison on another level need not stand alone", dialect: "starlark", want: `grouping\.\w+`, change: operator("lt", "level = 'not'")},
	{name: "a tab is refused", dialect: "trik", want: `syntax\.blank`, misread: replacing(`\t`, "?")},
	{name: "the empty program is refused", dialect: "bash", want: `event\.empty`, misread: replacing(`^\s*$`, "?")},
	{name: "two escapes, each for itself", dialect: "lua54", want: `escape\.decimal escape\.hex`,
		change: "[[escape]]\nname = 'decimal'\nis = 'char(a ^ 1)'\n[[escape]]\nname = 'hex'\nis = 'char(a ^ 2)'"},
	{name: "the second of two conversions", dialect: "es5", want: `to-int32\.wrap`,
		change: "[[conversion]]\nname = 'to-int32'\nrule = [{ id = 'wrap', is = 'cond(abs(a) < 1e19, signed(int(a), 32), 0)' }]"},
	{name: "a conversion that the plainest operator does without", dialect: "es5", want: `parse\.hex`,
		change: "[[conversion]]\nname = 'parse'\nrule = [{ id = 'hex', is = 'nan' }]"},
	{name: "digits that are misread, with separators or without", dialect: "js", want: `literal\.binary`,
		change: "[[literal]]\nname = 'binary'\nis = 'a + 1'\nrule = [{ id = 'separator', is = 'a + 1' }]"},
	{name: "a conversion that increments apply too", dialect: "es5", want: `to-number\.null`,
		change: "[[conversion]]\nname = 'to-number'\nrule = [{ id = 'null', is = '5' }]"},
	{name: "a hexadecimal string is not read", dialect: "lua54", want: `coerce\.hex`,
		change: "[[conversion]]\nname = 'coerce'\nrule = [{ id = 'hex', is = '0' }]"},
}

var suites sync.Map // of each dialect, a function that gives its kit and cases

func (p plant) findings(t *testing.T) (*testscript.Kit, []testscript.Finding) {
	d := must(spec.Load(p.dialect))
	load, _ := suites.LoadOrStore(p.dialect, sync.OnceValues(func() (*testscript.Kit, []testscript.Case) {
		kit := must(testscript.New(d, testscript.Selection{Skip: []string{"settings"}}))
		return kit, must(kit.Suite(testscript.SuiteOptions{Brief: true})).Cases
	}))
	kit, cases := load.(func() (*testscript.Kit, []testscript.Case))()
	variant, err := d.Variant("planted.toml", []byte("format = 1\n"+p.change))
	if err != nil {
		t.Fatal(err)
	}
	faulty := ref.New(variant)
	impl := testscript.InProcess(func(program string) wire.Answer {
		if p.misread != nil {
			program = p.misread(program)
		}
		outcome := faulty.Eval(program)
		answer := outcome.Answer()
		if answer.Type == "single" {
			answer.Type, answer.Value = "number", fmt.Sprint(outcome.Value.Float())
		}
		return answer
	}, 1)
	defer impl.Close()
	return kit, must(kit.Run(t.Context(), impl, slices.Values(cases), testscript.Options{})).Findings
}

func TestEachPlantedFaultIsOneFindingUnderItsRule(t *testing.T) {
	for _, p := range slices.Concat(crossing, others) {
		t.Run(p.name, func(t *testing.T) {
			t.Parallel()
			kit, findings := p.findings(t)
			var got, shown []string
			for _, f := range findings {
				got, shown = append(got, f.Rule), append(shown, fmt.Sprintf("%s: %.60q", f.Rule, f.Program))
				meets := slices.ContainsFunc(kit.Composer().Case(f.Program).Rules, func(r *spec.Rule) bool { return r.ID == f.Rule })
				if kit.Composer().Dialect.Rule(f.Rule) != nil && !meets || len(f.Program) > 70 {
					t.Errorf("%s is shown by %q", f.Rule, f.Program)
				}
			}
			slices.Sort(got)
			if !regexp.MustCompile("^(" + strings.ReplaceAll(p.want, " ", ") (") + ")$").MatchString(strings.Join(got, " ")) {
				t.Errorf("want %s, got:\n%s", p.want, strings.Join(shown, "\n"))
			}
		})
	}
}

func TestALiteralIsShortened(t *testing.T) {
	p := plant{dialect: "lua54", misread: replacing(`^return 0[xX][0-9a-fA-F]*[aA][0-9a-fA-F]*[dD]`, "?")}
	if _, findings := p.findings(t); len(findings) != 1 || findings[0].Program != "return 0xad" {
		t.Errorf("the findings are %+v", findings)
	}
}

func TestAFailureIsBlamedOnlyOnWhatItNeeds(t *testing.T) {
	for _, test := range []struct{ dialect, change, program, want string }{
		{"python", "[[escape]]\nname = 'hex'\nis = 'utf8(a + 1)'", `'h\xff\q'`, "escape.hex"},
		{"es5", operator("assign", "reads-last = true"), "a += a = 2", "event.compound"},
		{"js", "[[conversion]]\nname = 'present'\nrule = [{ id = 'null', before = 'nullish', on = 'null', gives = 'boolean', is = 'true' }]", "var a = null; a ??= 7 % 2n", "coalesce.right"},
	} {
		d := must(spec.Load(test.dialect))
		kit, faulty := must(testscript.New(d, testscript.Selection{})), ref.New(must(d.Variant("planted.toml", []byte("format = 1\n"+test.change))))
		impl := testscript.InProcess(func(program string) wire.Answer { return faulty.Eval(program).Answer() }, 1)
		findings := must(kit.Run(t.Context(), impl, slices.Values(must(kit.Written(test.program, ""))), testscript.Options{})).Findings
		if impl.Close(); len(findings) != 1 || findings[0].Rule != test.want {
			t.Errorf("%s: want %s, got %+v", test.program, test.want, findings)
		}
	}
}
