package testscript_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript"
)

func Example() {
	dialect, err := spec.Load("trik")
	if err != nil {
		log.Fatal(err)
	}
	kit, err := testscript.New(dialect, testscript.Selection{Only: []string{"lt", "le"}})
	if err != nil {
		log.Fatal(err)
	}
	suite, err := kit.Suite(testscript.SuiteOptions{Brief: true})
	if err != nil {
		log.Fatal(err)
	}

	// An interpreter whose scanner takes <= for <.
	reference := ref.New(dialect)
	impl := testscript.InProcess(func(program string) wire.Answer {
		return reference.Eval(strings.ReplaceAll(program, "<=", "<")).Answer()
	}, 1)
	report, err := kit.Run(context.Background(), impl, slices.Values(suite.Cases), testscript.Options{})
	impl.Close()
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range report.Findings {
		fmt.Printf("%s: %s should be %v\n", f.Rule, f.Program, f.Want)
	}
	// Output: le.result: 0 <= 0 should be boolean true
}
