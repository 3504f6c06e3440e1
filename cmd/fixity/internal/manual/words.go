package manual

import (
	"slices"
	"strings"
	"unicode"
)

// synonyms holds, on each line, words and usual names that ask for the same thing.
const synonyms = `precedence, priority, associativity, associative, grouping, level
modulo, modulus, remainder, mod, rem
xor, exclusive or, bxor
power, exponentiation, pow
shift, shl, shr
overflow, wrap, wraparound
addition, add, plus
subtraction, subtract, sub, minus
multiplication, multiply, mul, times
division, divide, div, idiv, quotient
negation, negate, neg
complement, bnot
concatenation, concatenate, concat, join
length, len, size
equality, equal, eq
inequality, unequal, ne
comparison, compare, lt, le, gt, ge
conditional, ternary, choose
increment, inc
decrement, dec
assignment, assign
truth, truthy, truthiness, falsy
cast, coercion, coerce, conversion, convert
hexadecimal, hex
short circuit, does not run
variable, declaration, store
comment, remark
erratum, errata`

// A phrase is words in lower case and in the singular, with a space before and after each.
type phrase string

func phraseOf(texts ...string) phrase {
	words := strings.FieldsFunc(strings.ToLower(strings.Join(texts, " ")), func(r rune) bool { return !isWordRune(r) })
	for i, word := range words {
		if len(word) > len("has") {
			words[i] = strings.TrimSuffix(word, "s")
		}
	}
	return phrase(" " + strings.Join(words, " ") + " ")
}

// A sense is phrases that mean the same.
type sense []phrase

// senseOf returns a query with its synonyms, or nil if it is not words.
func senseOf(query string) sense {
	if !strings.ContainsFunc(query, isWordRune) {
		return nil
	}
	own := phraseOf(query)
	if own == phraseOf("if") { // too common in prose to be a synonym
		own = phraseOf("conditional")
	}
	for line := range strings.Lines(synonyms) {
		if group := each(strings.Split(line, ","), func(word string) phrase { return phraseOf(word) }); slices.Contains(group, own) {
			return group
		}
	}
	return sense{own}
}

// in reports whether the texts hold one of the phrases, as whole words.
func (s sense) in(texts ...string) bool {
	whole := string(phraseOf(texts...))
	return slices.ContainsFunc(s, func(p phrase) bool { return strings.Contains(whole, string(p)) })
}

// is reports whether text is one of the phrases.
func (s sense) is(text string) bool { return slices.Contains(s, phraseOf(text)) }

func isWordRune(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

func isWord(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return !isWordRune(r) })
}
