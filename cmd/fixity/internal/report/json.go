package report

import (
	"encoding/json"
	"io"

	"github.com/fixity-kit/fixity/testscript"
)

// JSON writes the report as one JSON object, on one line.
func JSON(w io.Writer, r *testscript.Report) error { return encoder(w).Encode(r) }

// JSON writes one object that Read takes back: the only report, or else a set of them.
func (s *Summary) JSON(w io.Writer) error {
	var reports []*testscript.Report
	for _, c := range s.Columns() {
		reports = append(reports, c.Report)
	}
	if len(reports) == 1 {
		return encoder(w).Encode(struct {
			*testscript.Report
			Changes []Change `json:"changes,omitzero"`
		}{reports[0], s.Changes})
	}
	return encoder(w).Encode(struct {
		Format  int                  `json:"format"`
		Reports []*testscript.Report `json:"reports"`
		Changes []Change             `json:"changes,omitzero"`
	}{testscript.ReportFormat, reports, s.Changes})
}

func encoder(w io.Writer) *json.Encoder {
	e := json.NewEncoder(w)
	e.SetEscapeHTML(false)
	return e
}
