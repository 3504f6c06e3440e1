package main

import (
	"errors"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fixity-kit/fixity/cmd/fixity/internal/compare"
	"github.com/fixity-kit/fixity/cmd/fixity/internal/screen"
	"github.com/fixity-kit/fixity/spec"
)

// A comparer sets dialects side by side as the flags ask.
type comparer struct {
	dialects []string
	json     bool
}

// A comparison is a survey or a guide. It marshals as the command's JSON.
type comparison interface {
	Text(screen.Palette) string
}

func newCompare() *cobra.Command {
	var c comparer
	cmd := &cobra.Command{
		Use:   "compare [PROGRAM]",
		Short: "Show one expression in every dialect, or where two dialects differ",
		Long: `Show a program's grouping, result and deciding rule in every dialect, with like
answers together. A program may begin with -. Without one, list where the two
dialects of --dialects differ, each time with a short program that shows it.`,
		Example: `  fixity compare '-7 % 2'
  fixity compare '1 & 2 == 2' --dialects lua54,gentee,mine.toml
  fixity compare --dialects lua53,trik`,
		Args:              argsBetween(0, 1),
		ValidArgsFunction: completeDialectList,
		RunE:              c.run,
	}
	cmd.Flags().StringSliceVar(&c.dialects, "dialects", nil, "compare only this `LIST` of names and paths, with commas between them")
	cmd.Flags().BoolVar(&c.json, "json", false, "print the comparison as JSON")
	return withFreeText(cmd)
}

func (c *comparer) run(cmd *cobra.Command, args []string) (err error) {
	if len(args) == 0 && len(c.dialects) != 2 {
		return usageError(cmd, errors.New("give a program, or two dialects as --dialects A,B"))
	}
	if len(c.dialects) == 0 {
		c.dialects = pagesFirst(spec.Names())
	}
	dialects := make([]*spec.Dialect, len(c.dialects))
	for i, name := range c.dialects {
		if dialects[i], err = spec.Load(name); err != nil {
			return err
		}
	}
	var result comparison
	if len(args) == 1 {
		result = compare.Program(args[0], dialects)
	} else if result, err = compare.Dialects(dialects[0], dialects[1]); err != nil {
		return err
	}
	if c.json {
		return indentedJSON(cmd.OutOrStdout()).Encode(result)
	}
	_, err = io.WriteString(cmd.OutOrStdout(), result.Text(screen.PaletteFor(os.Stdout)))
	return err
}

// pagesFirst moves the languages of the four pages to the front.
func pagesFirst(names []string) []string {
	pages := []string{"trik", "whistle", "malsys", "gentee"}
	return append(pages, slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(pages, name) })...)
}

// completeDialectList completes the last name in the value of --dialects.
func completeDialectList(_ *cobra.Command, args []string, start string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) == 0 || args[len(args)-1] != "--dialects" {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	var lists []cobra.Completion
	for _, name := range spec.Names() {
		if list := start[:strings.LastIndex(start, ",")+1] + name; strings.HasPrefix(list, start) {
			lists = append(lists, list)
		}
	}
	return lists, cobra.ShellCompDirectiveNoSpace
}
