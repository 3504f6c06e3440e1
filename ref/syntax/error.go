package syntax

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
)

// An Error says why a program has no value, and where.
type Error struct {
	Class        wire.Class // wire.Unsupported if the dialect does not cover it, or a limit is exceeded
	Line, Column int        // from 1; columns count characters
	Rule         *spec.Rule // nil if no rule speaks of it
	Message      string
}

// NewError returns an error at a byte offset of source.
func NewError(source string, offset int, class wire.Class, rule *spec.Rule, message string) *Error {
	before := source[:min(offset, len(source))]
	line := before[strings.LastIndexByte(before, '\n')+1:]
	return &Error{
		Class: class, Rule: rule, Message: message,
		Line: strings.Count(before, "\n") + 1, Column: utf8.RuneCountInString(line) + 1,
	}
}

func (e *Error) Error() string {
	class := string(e.Class)
	if e.Class != wire.Unsupported {
		class += " error"
	}
	text := fmt.Sprintf("%d:%d: %s: %s", e.Line, e.Column, class, e.Message)
	if e.Rule != nil {
		text += " [" + e.Rule.ID + "]"
	}
	return text
}
