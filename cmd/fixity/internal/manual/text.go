package manual

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/fixity-kit/fixity/cmd/fixity/internal/screen"
)

// Text returns the page for a terminal.
func (p *Page) Text(palette screen.Palette) string {
	t := &terminal{palette: palette}
	layout{t, p}.write()
	return t.String()
}

type terminal struct {
	strings.Builder
	palette screen.Palette
	inList  bool
}

// gap starts a new block.
func (t *terminal) gap() {
	t.inList = false
	if t.Len() > 0 {
		t.WriteByte('\n')
	}
}

func (t *terminal) heading(_ int, title line) {
	t.gap()
	t.WriteString(t.palette.Strong(title.text()) + "\n")
	t.inList = true
}

func (t *terminal) paragraph(text line) {
	if !t.inList {
		t.gap()
	}
	t.inList = false
	t.WriteString(screen.Wrap(text.text(), "  ", "  "))
}

func (t *terminal) item(head, text line, details ...line) {
	if !t.inList {
		t.gap()
	}
	t.inList = true
	t.WriteString(screen.Wrap(head.text()+": "+text.text(), "  ", "    "))
	for _, detail := range details {
		if detail[0].code { // a program, whose spaces count
			t.WriteString("      " + detail.text() + "\n")
		} else {
			t.WriteString(screen.Wrap(detail.text(), "      ", "        "))
		}
	}
}

func (t *terminal) table(rows [][]line) {
	if !t.inList {
		t.gap()
	}
	t.inList = false
	var aligned strings.Builder
	columns := tabwriter.NewWriter(&aligned, 0, 0, 3, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(columns, strings.Join(each(row, line.text), "\t"))
	}
	_ = columns.Flush() // a Builder takes all
	for i, row := range strings.Split(strings.TrimSuffix(aligned.String(), "\n"), "\n") {
		row = strings.TrimRight(row, " ")
		if i == 0 {
			row = t.palette.Faint(row)
		}
		t.WriteString("  " + row + "\n")
	}
}

func (l line) text() string {
	return screen.Line(strings.Join(each(l, func(s span) string { return s.text }), ""))
}
