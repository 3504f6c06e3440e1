package testscript

import (
	"context"
	"fmt"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/fixity-kit/fixity/testscript/internal/judge"
	"github.com/fixity-kit/fixity/testscript/internal/scenario"
)

// Want returns the command want, for the Cmds of the caller's own testscript.Params.
// It asks impl, and fails the script unless the answer is the one written.
func (k *Kit) Want(impl *Implementation) func(ts *testscript.TestScript, negated bool, args []string) {
	j := judge.Judge{Dialect: k.composer.Dialect, Printed: !impl.pool.Typed()}
	return scenario.Command(k.composer.Dialect, func(ts *testscript.TestScript, c Case) {
		got, err := impl.pool.Ask(context.Background(), []string{c.Program})
		ts.Check(err)
		switch j.Verdict(c.Want, got[0], c.Ulps) {
		case judge.Fail:
			ts.Fatalf("%q: want %v, got %v", c.Program, c.Want, got[0])
		case judge.Unsupported:
			ts.Logf("%q is unsupported", c.Program)
		case judge.Pass, judge.Open:
		}
	})
}

// Scenario returns a script that replays a finding and its examples.
func (f Finding) Scenario() []byte {
	var script strings.Builder
	comment := func(text string) { fmt.Fprintf(&script, "# %s\n", strings.Join(strings.Fields(text), " ")) }
	comment(fmt.Sprint("format ", scenario.Format))
	comment(f.Rule + ": " + f.Doc)
	for _, failure := range append([]Failure{f.Failure}, f.Examples...) {
		k := Case{Program: failure.Program, Want: failure.Want, Setting: failure.Setting, Plain: failure.Plain}
		if failure.Fault == FaultNeither && (failure.Against.Type != "" || failure.Against.Error != "") {
			k.Want = *failure.Against // at an open point, the second implementation sets the standard
		}
		script.WriteString("\n")
		comment("It gave " + failure.Got.String() + ".")
		script.WriteString(scenario.Line(k) + "\n")
	}
	return []byte(script.String())
}
