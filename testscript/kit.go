// Package testscript is the conformance kit: the suite of a dialect, and the
// runner that tries cases on an implementation and reports each fault once, by its cause.
//
//	kit, err := testscript.New(dialect, testscript.Selection{})
//	impl, err := kit.Start(ctx, testscript.Command{Args: []string{"lua5.4", "{driver}"}})
//	suite, err := kit.Suite(testscript.SuiteOptions{})
//	report, err := kit.Run(ctx, impl, slices.Values(suite.Cases), testscript.Options{})
package testscript

import (
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/testscript/internal/compose"
)

// A Case is a program and the answer that it should get.
type Case = compose.Case

// A Composer writes cases: it spells values, binds variables and puts programs
// in settings. It serves those who feed the runner from a source of their own.
type Composer = compose.Composer

// A Dressing is one use of a setting, on the operands that its Pick chooses.
type Dressing = compose.Dressing

// A Selection keeps a kit to what an unfinished implementation has. Each word is
// an operator's name or spelling, a type, a form of literal or statement, a
// setting, or a whole group such as "settings".
type Selection struct {
	Only []string // of each group that is named here, nothing else is used
	Skip []string
}

// A Kit tests implementations of one dialect. It is safe for concurrent use.
type Kit struct {
	composer *compose.Composer
	partial  bool // something is left out
}

// New returns the kit for d. No case, setting or shrunk program uses what the selection leaves out.
func New(d *spec.Dialect, selection Selection) (*Kit, error) {
	whole := compose.New(d)
	leftOut, err := whole.Catalog.LeftOut(selection.Only, selection.Skip)
	if err != nil {
		return nil, err
	}
	return &Kit{composer: whole.Without(leftOut), partial: len(leftOut) > 0}, nil
}

// Composer returns the kit's composer, which keeps to its selection.
func (k *Kit) Composer() *Composer { return k.composer }
