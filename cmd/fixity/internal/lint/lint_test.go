package lint_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fixity-kit/fixity/cmd/fixity/internal/lint"
	"github.com/fixity-kit/fixity/spec"
)

func TestBuiltInDialectsAreClean(t *testing.T) {
	for _, name := range spec.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, p := range problems(t, name) {
				t.Error(p)
			}
		})
	}
}

// In each file of testdata, a comment "# want TEXT" marks the line of each problem, and is a part of it.
func TestProblems(t *testing.T) {
	files, err := filepath.Glob("testdata/*.toml")
	if err != nil || len(files) == 0 {
		t.Fatalf("no test files: %v", err)
	}
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			text, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			found := problems(t, file)
			for i, line := range strings.Split(string(text), "\n") {
				for _, want := range strings.Split(line, "# want ")[1:] {
					at := slices.IndexFunc(found, func(p lint.Problem) bool {
						return p.File == file && p.Line == i+1 && strings.Contains(p.String(), strings.TrimSpace(want))
					})
					if at < 0 {
						t.Errorf("line %d lacks the problem %q", i+1, want)
						continue
					}
					found = slices.Delete(found, at, at+1)
				}
			}
			for _, p := range found {
				t.Errorf("unwanted: %s", p)
			}
		})
	}
}

func problems(t *testing.T, name string) []lint.Problem {
	t.Helper()
	found, err := lint.Dialect(name)
	if err != nil {
		t.Fatal(err)
	}
	return found
}
