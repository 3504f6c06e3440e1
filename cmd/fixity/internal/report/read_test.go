package report

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"io"
	"os"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"

	"github.com/fixity-kit/fixity/cmd/fixity/internal/screen"
)

const minimal = `{"dialect":"trik","cases":3,"passed":2,"failed":1,"known":0,"open":0,"unsupported":0,
"findings":[{"rule":"idiv.quotient","kind":"wrong","count":1,"program":"-7 // 2","want":{"type":"integer","value":"-3"},"got":{"error":"runtime"}}]}`

func sampleText(t *testing.T) string {
	t.Helper()
	data, err := os.ReadFile("testdata/format1.json")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func read(t *testing.T, text string) []Run {
	t.Helper()
	runs, err := Read("r.json", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return runs
}

func sample(t *testing.T) Run { return read(t, sampleText(t))[0] }

func rendered(t *testing.T, render func(io.Writer) error) string {
	t.Helper()
	var out bytes.Buffer
	if err := render(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// The sample holds every field of format 1, and is never regenerated.
func TestFormat1KeepsEveryField(t *testing.T) {
	generic := func(text string) (v any) {
		decoder := json.NewDecoder(strings.NewReader(text))
		decoder.UseNumber()
		if err := decoder.Decode(&v); err != nil {
			t.Fatal(err)
		}
		return v
	}
	text := sampleText(t)
	windows := "\uFEFF" + strings.ReplaceAll(text, "\n", "\r\n")
	wide, _ := binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune(windows)))
	for name, file := range map[string]string{"plain": text, "BOM and CRLF": windows, "UTF-16": string(wide)} {
		if diff := cmp.Diff(generic(text), generic(rendered(t, Summarize(read(t, file)).JSON))); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestMinimalReportTakesEveryForm(t *testing.T) {
	s := Summarize(read(t, minimal+minimal))
	text := func(w io.Writer) error { return s.Text(w, screen.Palette{}) }
	for _, render := range []func(io.Writer) error{s.JSON, s.JUnit, s.HTML, text} {
		if out := rendered(t, render); !strings.Contains(out, "idiv.quotient") {
			t.Errorf("the finding is missing from:\n%s", out)
		}
	}
	if again := read(t, rendered(t, s.JSON)); len(again) != 2 {
		t.Errorf("a set of 2 reports was read back as %d", len(again))
	}
}

func TestReadRefuses(t *testing.T) {
	for text, want := range map[string]string{
		" \n":                          "r.json is empty",
		"trik: 3 cases":                "r.json:1: this is not JSON",
		minimal + "\n\n{\n\"a\" 1}":    "r.json:5: this is not JSON",
		minimal[:50]:                   "r.json:1: the report is cut off",
		`[1]`:                          "not a JSON object",
		`{"program":"1","value":"1"}`:  "this is no report",
		`{"format":2,"cases":{"n":1}}`: "in format 2, and this Fixity reads up to format 1",
		`{"format":"1"}`:               `"format" is not a number`,
		`{"reports":[null]}`:           "not a list of reports",

		`{"dialect":"x","cases":"1"}`:               `the field "cases" cannot hold this string`,
		`{"dialect":"x","cases":1}`:                 "do not add up",
		`{"dialect":"x","cases":0,"findings":[{}]}`: "names no rule",
		`{"dialect":"x","cases":0,"shard":"3/2"}`:   "not I/N",
	} {
		if _, err := Read("r.json", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got error %v, want %q", text, err, want)
		}
	}
}
