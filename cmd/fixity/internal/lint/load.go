package lint

import (
	"errors"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/fixity-kit/fixity/spec"
)

// loadFaults reports why the file does not load. The loader stops at unknown keys,
// so these are mended in a copy, to find the faults that lie behind them.
func (l *linter) loadFaults(err error) {
	const rounds = 3 // a mended header may uncover unknown keys of its own
	unknownKey := regexp.MustCompile(`^unknown key "([\w-]+)"(?: \(did you mean "([\w-]+)")?`)
	lines := strings.Split(l.text, "\n")
	for range rounds {
		mended := true
		for _, fault := range faults(err) {
			l.add(Problem{fault.File, fault.Line, Load, fault.Message})
			match := unknownKey.FindStringSubmatch(fault.Message)
			mended = mended && match != nil && fault.File == l.file && fault.Line <= len(lines) && mend(lines, fault.Line-1, match[1], match[2])
		}
		if !mended {
			return
		}
		if _, err = spec.Parse(l.file, []byte(strings.Join(lines, "\n"))); err == nil {
			return
		}
	}
}

// faults returns the faults that an error of the loader joins.
func faults(err error) []*spec.Error {
	var all []*spec.Error
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			all = append(all, faults(part)...)
		}
	} else if fault, ok := errors.AsType[*spec.Error](err); ok {
		all = append(all, fault)
	}
	return all
}

// mend gives a key on one line the name that was meant, or else takes it out with
// its value. It reports whether it could, and the lines are still TOML.
func mend(lines []string, at int, key, meant string) bool {
	const plainValue = `\s*=\s*(?:"[^"]*"|'[^']*'|\[[^\]]*\]|\w+)\s*,?`
	edits := [][2]string{{`(^|[\s{,])` + key + plainValue, "$1"}}
	if meant != "" {
		edits = append([][2]string{{`(^|[\s{,.\[])` + key + `(\s*[=\].])`, "${1}" + meant + "$2"}}, edits...)
	}
	original := lines[at]
	for _, edit := range edits {
		lines[at] = regexp.MustCompile(edit[0]).ReplaceAllString(original, edit[1])
		if lines[at] != original && toml.Unmarshal([]byte(strings.Join(lines, "\n")), &struct{}{}) == nil {
			return true
		}
	}
	return false
}
