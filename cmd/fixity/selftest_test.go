package main

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/fixity-kit/fixity/spec"
)

func TestTheReferencePassesEverySuiteOverTheWire(t *testing.T) {
	for _, dialect := range spec.Names() {
		t.Run(dialect, func(t *testing.T) {
			t.Parallel()
			out, err := exec.CommandContext(t.Context(), "fixity", "test", dialect, "--brief", "--", "fixity", "serve", dialect).CombinedOutput()
			if err != nil || !strings.Contains(string(out), " 0 failed, 0 known, ") || !strings.Contains(string(out), " 0 unsupported") {
				t.Errorf("%v\n%s", err, out)
			}
		})
	}
}
