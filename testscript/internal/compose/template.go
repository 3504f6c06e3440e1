package compose

import (
	"strconv"
	"strings"
)

// fill replaces the placeholders that lookUp knows, in one pass, so that what it puts in stays text.
func fill(template string, lookUp func(placeholder string) (string, bool)) string {
	var text strings.Builder
	for {
		before, rest, found := strings.Cut(template, "{")
		text.WriteString(before)
		if !found {
			return text.String()
		}
		placeholder, after, closed := strings.Cut(rest, "}")
		if filled, ok := lookUp(placeholder); ok && closed {
			text.WriteString(filled)
			template = after
		} else {
			text.WriteString("{")
			template = rest
		}
	}
}

// repeated writes a template that many times, with {n} counting from 1.
func repeated(template string, times int) string {
	parts := strings.Split(template, "{n}")
	text := make([]byte, 0, times*len(template))
	for n := range int64(times) {
		for i, part := range parts {
			if i > 0 {
				text = strconv.AppendInt(text, n+1, 10)
			}
			text = append(text, part...)
		}
	}
	return string(text)
}
