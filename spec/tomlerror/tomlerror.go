// Package tomlerror restates the TOML decoder's errors for someone who does not know the Go types behind a file.
package tomlerror

import (
	"errors"
	"regexp"
	"strings"
	"sync"

	"github.com/pelletier/go-toml/v2"
)

// Explain returns an error's line, or 0 if it has none, and its cause.
func Explain(err error) (line int, cause string) {
	cause = strings.TrimPrefix(err.Error(), "toml: ")
	fault, ok := errors.AsType[*toml.DecodeError](err)
	if !ok {
		return 0, cause
	}
	line, _ = fault.Position()
	if _, goType, isType := strings.Cut(cause, " of type "); isType {
		return line, "this key takes " + describeType(goType)
	}
	if leadByte().MatchString(cause) {
		return line, "a character outside quotes is not ASCII: look for a no-break space or a curly quote"
	}
	return line, cause
}

// leadByte matches the decoder's name for the first byte of a longer character, which is no character of the file's.
var leadByte = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`U\+00[C-F][0-9A-F] '.'`) })

func describeType(goType string) string {
	switch {
	case goType == "[]string" || strings.HasSuffix(goType, "Kind"):
		return `a list of strings, such as ["a", "b"]`
	case strings.HasPrefix(goType, "[]"):
		return "a list of tables: write its header in double brackets"
	case strings.HasPrefix(goType, "["):
		return "a list of two"
	case strings.HasPrefix(goType, "map") || strings.HasSuffix(goType, "Adapter") || strings.HasSuffix(goType, "Shape"):
		return "a table"
	case strings.HasSuffix(goType, "bool"):
		return "true or false"
	case goType == "int":
		return "a whole number"
	default:
		return "a string in quotes"
	}
}
