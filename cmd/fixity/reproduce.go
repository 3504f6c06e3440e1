package main

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fixity-kit/fixity/cmd/fixity/internal/screen"
	"github.com/fixity-kit/fixity/testscript"
)

// addReproductions gives each finding the command line, of these arguments to Fixity, that shows it again.
func addReproductions(r *testscript.Report, arguments func(testscript.Finding) []string) {
	self := screen.Shell(os.Args[0])
	if strings.Contains(os.Args[0], "go-build") { // go run's own copy is soon gone
		self = "go run ./cmd/fixity"
	}
	for _, findings := range [][]testscript.Finding{r.Findings, r.KnownFindings} {
		for i, f := range findings {
			if args := arguments(f); args != nil {
				findings[i].Reproduce = self + " " + screen.Shell(args...)
			}
		}
	}
}

// reproduction returns the arguments that run one finding's case on the same implementation, judged the same way.
func reproduction(cmd *cobra.Command, args []string, f testscript.Finding) []string {
	if f.Rule == "unexplained" {
		return nil // no one case shows it
	}
	line := []string{"test", args[0]}
	program := cmp.Or(f.Plain, f.Program)
	switch file := f.Source[:max(0, strings.LastIndexByte(f.Source, ':'))]; {
	case strings.HasPrefix(f.Rule, "scenario.") && cmd.Flags().Changed("scripts"):
		line = append(line, "--scripts", filepath.Dir(file), "--run", "^"+regexp.QuoteMeta(strings.TrimPrefix(f.Rule, "scenario."))+"$")
	case screen.Line(program) != program:
		line = append(line, "--quoted-case", strconv.Quote(program))
	default:
		line = append(line, "--case", program)
	}
	if f.Setting != "" && line[2] != "--scripts" {
		line = append(line, "--setting", f.Setting)
	}
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		kept := []string{"untyped", "digits", "template", "error-exit", "error-pattern", "timeout", "startup"}
		switch list, isList := flag.Value.(pflag.SliceValue); {
		case !slices.Contains(kept, flag.Name):
		case isList:
			line = append(line, "--"+flag.Name, strings.Join(list.GetSlice(), ","))
		case flag.NoOptDefVal != "":
			line = append(line, "--"+flag.Name+strings.TrimSuffix("="+flag.Value.String(), "=true"))
		default:
			line = append(line, "--"+flag.Name, flag.Value.String())
		}
	})
	return slices.Concat(line, []string{"--"}, args[1:])
}
