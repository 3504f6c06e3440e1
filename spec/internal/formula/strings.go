package formula

import (
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/fixity-kit/fixity/spec/value"
)

// maxPatternSize bounds a regexp with its counted repeats written out.
const maxPatternSize = 1000

var (
	errStringTooLong = fmt.Errorf("the string would have more than %d bytes", MaxString)
	errMatchTooLong  = errors.New("the string is too long for this pattern")
	errPatternSize   = fmt.Errorf("the pattern has more than %d parts, with its repeats written out", maxPatternSize)
	errNoCodePoint   = errors.New("the string does not start with a UTF-8 character")
	errCodeRange     = errors.New("the code is out of range")
)

func join(x, y value.Value) (value.Value, error) {
	if len(x.Text())+len(y.Text()) > MaxString {
		return value.Value{}, errStringTooLong
	}
	return value.String(x.Text() + y.Text()), nil
}

func repeat(s, count value.Value) (value.Value, error) {
	n := max(saturate(count, MaxString+1), 0)
	if n*int64(len(s.Text())) > MaxString {
		return value.Value{}, errStringTooLong
	}
	return value.String(strings.Repeat(s.Text(), int(n))), nil
}

func before(s, sep value.Value) value.Value {
	head, _, _ := strings.Cut(s.Text(), sep.Text())
	return value.String(head)
}

func trim(s string) string { return strings.Trim(s, " \t\n\v\f\r") }

func lower(s string) string {
	if !strings.ContainsFunc(s, isUpper) {
		return s
	}
	b := []byte(s)
	for i, c := range b {
		if isUpper(rune(c)) {
			b[i] += 'a' - 'A'
		}
	}
	return string(b)
}

func isUpper(r rune) bool { return 'A' <= r && r <= 'Z' }

func utf16Len(s string) (n int) {
	for _, r := range s {
		n += utf16.RuneLen(r)
	}
	return n
}

func encodeUTF16(s string) string {
	encoded := make([]byte, 0, 2*len(s))
	for _, unit := range utf16.Encode([]rune(s)) {
		encoded = append(encoded, byte(unit>>8), byte(unit))
	}
	return string(encoded)
}

func firstCode(s value.Value) (value.Value, error) {
	r, size := utf8.DecodeRuneInString(s.Text())
	if r == utf8.RuneError && size <= 1 {
		return value.Value{}, errNoCodePoint
	}
	return value.Int(int64(r)), nil
}

func char(code value.Value) (value.Value, error) {
	n, ok := code.Int64()
	if !ok || n < 0 || n > 0xff {
		return value.Value{}, errCodeRange
	}
	return value.String(string([]byte{byte(n)})), nil
}

// encodeUTF8 writes the original UTF-8, which has surrogates and up to six bytes.
func encodeUTF8(code value.Value) (value.Value, error) {
	n, ok := code.Int64()
	if !ok || n < 0 || n >= 1<<31 {
		return value.Value{}, errCodeRange
	}
	if n < utf8.RuneSelf {
		return char(code)
	}
	size := 2
	for n>>(5*size+1) != 0 {
		size++
	}
	var b [6]byte
	for i := size - 1; i > 0; i, n = i-1, n>>6 {
		b[i] = 0x80 | byte(n&0x3f)
	}
	b[0] = 0xff<<(8-size) | byte(n)
	return value.String(string(b[:size])), nil
}

// A pattern is a regexp with its size, which is the most work that one byte of a subject takes.
type pattern struct {
	*regexp.Regexp
	size int
}

func compilePattern(source string) (pattern, error) {
	tree, err := syntax.Parse(source, syntax.Perl)
	if err != nil {
		return pattern{}, err
	}
	size := patternSize(tree)
	if size > maxPatternSize {
		return pattern{}, errPatternSize
	}
	re, err := regexp.Compile(source)
	return pattern{re, size}, err
}

func patternSize(tree *syntax.Regexp) int {
	size := 1
	if tree.Op == syntax.OpLiteral {
		size = len(tree.Rune)
	}
	for _, part := range tree.Sub {
		size += patternSize(part) * max(1, tree.Min, tree.Max)
	}
	return size
}

func bindMatches(call *node, args []Func) (Func, error) {
	if call.args[1].shape != literalNode {
		return nil, errors.New("the pattern must be a string in quotes")
	}
	p, err := call.args[1].pattern()
	if err != nil {
		return nil, err
	}
	subject := args[0]
	return func(e *Env) value.Value {
		s := subject(e).Text()
		e.Steps += len(s) * p.size
		if e.Steps > maxSteps {
			return e.fail(call, value.KindBool, errMatchTooLong)
		}
		return value.Bool(p.MatchString(s))
	}, nil
}
