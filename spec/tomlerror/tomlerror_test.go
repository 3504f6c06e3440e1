package tomlerror

import (
	"testing"

	"github.com/pelletier/go-toml/v2"
)

func TestAnErrorIsExplainedInPlainWords(t *testing.T) {
	for text, want := range map[string]string{
		"\nformat = '1'":    "this key takes a whole number",
		"\nnames = 'a'":     `this key takes a list of strings, such as ["a", "b"]`,
		"\nformat =\u00a01": "a character outside quotes is not ASCII: look for a no-break space or a curly quote",
		"\nopen = 'yes'":    "this key takes true or false",
	} {
		var file struct {
			Format int
			Names  []string
			Open   bool
		}
		if line, cause := Explain(toml.Unmarshal([]byte(text), &file)); line != 2 || cause != want {
			t.Errorf("%q: got line %d, %s", text, line, cause)
		}
	}
}
