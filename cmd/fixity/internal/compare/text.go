package compare

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/cmd/fixity/internal/screen"
	"github.com/fixity-kit/fixity/spec/wire"
)

// Text returns the survey for a terminal. Dialects that say the very same share their lines.
func (s *Survey) Text(palette screen.Palette) string {
	var blocks []string
	for _, g := range s.Groups {
		var texts, names []string
		for _, r := range g.Readings {
			text := r.text(cmp.Or(r.Grouping, r.Program), "    ")
			if i := slices.Index(texts, text); i >= 0 {
				names[i] += ", " + r.Dialect
			} else {
				texts, names = append(texts, text), append(names, r.Dialect)
			}
		}
		block := palette.Strong(screen.Clip(g.Answer, widest)) + "\n"
		for i, text := range texts {
			block += "  " + screen.Line(names[i]) + ": " + text
		}
		blocks = append(blocks, block)
	}
	return strings.Join(blocks, "\n")
}

// Text returns the guide for a terminal.
func (g *Guide) Text(palette screen.Palette) string {
	from, to := screen.Line(g.Dialects[0]), screen.Line(g.Dialects[1])
	if len(g.Differences) == 0 {
		return fmt.Sprintf("No difference found between %s and %s.\n", from, to)
	}
	var text strings.Builder
	open := 0
	for i, d := range g.Differences {
		if i == 0 || d.Topic != g.Differences[i-1].Topic {
			text.WriteString(palette.Strong(strings.ToUpper(string(d.Topic[:1]))+string(d.Topic[1:])) + "\n")
		}
		title := d.Title
		if len(d.Subjects) > 0 {
			title += ": " + strings.Join(d.Subjects, " ")
		}
		if d.Open {
			title, open = title+" (open)", open+1
		}
		text.WriteString(screen.Wrap(title, "  ", "      "))
		for _, r := range d.Witness {
			shown := r.Program
			if d.Topic == Grouping && r.Grouping != "" {
				shown += " is " + r.Grouping
			}
			text.WriteString("    " + palette.Faint(screen.Line(r.Dialect)+":") + " " + r.text(shown, "      "))
		}
		text.WriteByte('\n')
	}
	fmt.Fprintf(&text, "Differences between %s and %s: %d, of which %d open.\n", from, to, len(g.Differences), open)
	return text.String()
}

// widest is the most characters of a program or a value that are shown.
const widest = 200

// text returns a line with the program and its answer, and under it why that is so.
func (r Reading) text(program, indent string) string {
	answer := wire.Answer{Type: r.Answer.Type, Value: r.Answer.Value, Error: r.Answer.Error}.String()
	if r.Answer.Error == wire.Unsupported {
		answer = "outside the dialect"
	}
	text := screen.Clip(screen.Program(program), widest) + " => " + screen.Clip(answer, widest) + screen.Standing(r.Answer) + "\n"
	if r.Answer.Error != "" && (r.Grouping == "" || len(r.Rules) == 0) {
		return text + screen.Wrap(r.Answer.Message, indent, indent+"  ")
	}
	for _, rule := range r.Rules {
		text += screen.Wrap(rule.ID+": "+rule.Doc, indent, indent+"  ")
	}
	return text
}
