package main

import (
	"bufio"
	"io"

	"github.com/spf13/cobra"

	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript"
)

type exporter struct {
	choosing
	testscript.Selection
	brief bool
}

func newExport() *cobra.Command {
	var e exporter
	cmd := &cobra.Command{
		Use:               "export DIALECT",
		Short:             "Write the suite for other runners",
		Example:           "  fixity export trik > trik.jsonl",
		Args:              argsBetween(1, 1),
		ValidArgsFunction: completeDialect,
		RunE:              e.export,
	}
	e.addFlags(cmd)
	addSelectionFlags(cmd, &e.Selection)
	cmd.Flags().BoolVar(&e.brief, "brief", false, "keep only the most telling derived cases")
	return cmd
}

func (e *exporter) export(cmd *cobra.Command, args []string) error {
	d, err := spec.Load(args[0])
	if err != nil {
		return err
	}
	kit, err := testscript.New(d, e.Selection)
	if err != nil {
		return err
	}
	suite, err := e.suite(kit, testscript.SuiteOptions{Brief: e.brief})
	if err != nil {
		return err
	}
	return writeLines(cmd.OutOrStdout(), suite.Cases)
}

// writeLines writes the cases as recorded answers. Open ones are left out, as no answer to them is wrong.
func writeLines(w io.Writer, cases []testscript.Case) error {
	out := bufio.NewWriter(w)
	for _, k := range cases {
		if k.Want.Open != "" {
			continue
		}
		k.Want.Message = ""
		line := wire.Line{Program: k.Program, Answer: k.Want, Plain: k.Plain, Setting: k.Setting, HasProgram: true, HasAnswer: true}
		if _, err := out.Write(line.Append(out.AvailableBuffer())); err != nil {
			return err
		}
	}
	return out.Flush()
}
