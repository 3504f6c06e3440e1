package spec

import (
	"strconv"

	"github.com/fixity-kit/fixity/spec/internal/spelling"
)

func quote[S ~string](s S) string { return strconv.Quote(string(s)) }

// suggest returns " (did you mean ...?)" if one of the choices is near word.
func suggest[S ~string](word S, choices []S) string {
	if near, ok := Nearest(word, choices); ok {
		return " (did you mean " + quote(near) + "?)"
	}
	return ""
}

// Nearest returns the choice that word is most likely a misspelling of, if there is one.
func Nearest[S ~string](word S, choices []S) (nearest S, ok bool) {
	return spelling.Nearest(word, choices)
}
