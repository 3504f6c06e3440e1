package report

import (
	"encoding/json"
	"io"

	"github.com/fixity-kit/fixity/testscript"
)

// JSON writes the report as one JSON object, on one line.
func JSON(w io.Writer, r *testscript.Report) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(r)
}
