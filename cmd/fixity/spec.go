package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fixity-kit/fixity/cmd/fixity/internal/manual"
	"github.com/fixity-kit/fixity/cmd/fixity/internal/screen"
	"github.com/fixity-kit/fixity/spec"
)

// A lookUp shows a dialect's manual as the flags ask.
type lookUp struct {
	format string
	json   bool
}

func newSpec() *cobra.Command {
	var l lookUp
	cmd := &cobra.Command{
		Use:   "spec DIALECT [QUERY]",
		Short: "Look up an operator, a rule or a word",
		Long: `Look up a symbol, an operator or type by name, any id in a report, or a plain
word. Without QUERY, show the precedence table and the types; in Markdown or
JSON, the whole manual.`,
		Example: `  fixity spec trik
  fixity spec trik //
  fixity spec whistle modulo
  fixity spec lua54 shift.negative --json
  fixity spec mine.toml --format markdown > mine.md`,
		Args:              argsBetween(1, 2),
		ValidArgsFunction: completeQuery,
		RunE:              l.run,
	}
	cmd.Flags().StringVar(&l.format, "format", "text", "print in this `FORMAT`: text, markdown or json")
	cmd.Flags().BoolVar(&l.json, "json", false, "the same as --format json")
	return withFreeText(cmd)
}

func manualFormats() []string { return []string{"text", "markdown", "json"} }

func (l *lookUp) run(cmd *cobra.Command, args []string) error {
	switch {
	case !slices.Contains(manualFormats(), l.format):
		return usageError(cmd, fmt.Errorf("--format is text, markdown or json, not %q", l.format))
	case l.json && cmd.Flags().Changed("format") && l.format != "json":
		return usageError(cmd, errors.New("give --json or --format, not both"))
	case l.json:
		l.format = "json"
	}
	m, err := loadManual(args[0])
	if err != nil {
		return err
	}
	var page *manual.Page
	switch {
	case len(args) == 2:
		if page, err = m.Find(args[1]); err != nil {
			return err
		}
	case l.format == "text":
		page = m.Overview()
	default:
		page = m.Whole()
	}
	switch out := cmd.OutOrStdout(); l.format {
	case "json":
		err = indentedJSON(out).Encode(page)
	case "markdown":
		_, err = io.WriteString(out, page.Markdown())
	default:
		_, err = io.WriteString(out, page.Text(screen.PaletteFor(os.Stdout)))
	}
	return err
}

func loadManual(dialect string) (*manual.Manual, error) {
	d, err := spec.Load(dialect)
	if err != nil {
		return nil, err
	}
	return manual.New(d)
}

func indentedJSON(out io.Writer) *json.Encoder {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder
}

// completeQuery completes a dialect, and then its names and ids. As the command reads its own flags, they are among args.
func completeQuery(cmd *cobra.Command, args []string, start string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) > 0 && args[len(args)-1] == "--format" {
		return manualFormats(), cobra.ShellCompDirectiveNoFileComp
	}
	_, texts, _ := splitFlags(cmd.Flags(), args) // a mistyped flag leaves none
	if len(texts) == 0 {
		return completeDialect(cmd, texts, start)
	}
	m, err := loadManual(texts[0])
	if err != nil || len(texts) > 1 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return slices.DeleteFunc(m.IDs(), func(id string) bool { return !strings.HasPrefix(id, start) }), cobra.ShellCompDirectiveNoFileComp
}
