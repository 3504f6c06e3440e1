package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/cmd/fixity/internal/screen"
	"github.com/fixity-kit/fixity/spec/wire"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.css
	pageStyle string
)

// HTML writes the summary as one page that needs no other file and holds no script.
func (s *Summary) HTML(w io.Writer) error {
	t, err := template.New("page").Funcs(template.FuncMap{
		"style":  func() template.CSS { return template.CSS(pageStyle) },
		"line":   screen.Line,
		"lines":  excerpt,
		"count":  count,
		"answer": answer,
		"said":   func(a wire.Answer) string { return excerpt(strings.TrimSpace(a.Message)) },
		"table":  func(s *Section, rows []*Row) *Section { return &Section{Columns: s.Columns, Rows: rows} },
	}).Parse(pageTemplate)
	if err != nil {
		return err
	}
	return t.Execute(w, s)
}

// excerpt makes text printable, and leaves out the middle of what nobody would read.
func excerpt(text string) string {
	const most = 4000
	runes := []rune(screen.Lines(text))
	if len(runes) <= most {
		return string(runes)
	}
	return fmt.Sprintf("%s … %d characters … %s", string(runes[:most/2]), len(runes)-most, string(runes[len(runes)-most/2:]))
}

// Headline names what the page holds.
func (s *Summary) Headline() string {
	first := s.Sections[0]
	switch c := first.Columns[0]; {
	case len(s.Sections) > 1:
		return fmt.Sprintf("%d dialects, rule by rule", len(s.Sections))
	case len(first.Columns) > 1:
		return fmt.Sprintf("%s: %d runs, rule by rule", first.Title, len(first.Columns))
	case c.implementation() != "":
		return first.Title + " on " + c.Name
	default:
		return first.Title + ", rule by rule"
	}
}

// Agreement returns the share of judged cases that pass. It rounds down, so that 100% means all.
func (c *Column) Agreement() string {
	judged := c.Passed + c.Failed + c.Known
	if judged == 0 {
		return "–"
	}
	const tenths = 1000
	share := int(tenths * float64(c.Passed) / float64(judged))
	return strings.TrimSuffix(fmt.Sprintf("%d.%d", share/10, share%10), ".0") + "%"
}

// Faults returns the cells that have findings, in the report's own order: the most urgent first.
func (c *Column) Faults() []*Cell {
	var faults []*Cell
	for _, f := range slices.Concat(c.Findings, c.KnownFindings) {
		cell := c.Cells[slices.IndexFunc(c.Cells, func(cell *Cell) bool { return cell.Row.ID == f.Rule })]
		if !slices.Contains(faults, cell) {
			faults = append(faults, cell)
		}
	}
	return faults
}
