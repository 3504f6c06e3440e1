package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/fixity-kit/fixity/spec"
)

// argsBetween accepts from least to most arguments.
func argsBetween(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return usageError(cmd, errors.New("an argument is missing"))
		case len(args) > most:
			return usageError(cmd, fmt.Errorf("%q is one argument too many; a program with spaces needs quotes", args[most]))
		default:
			return nil
		}
	}
}

// withFreeText lets a command's arguments start with a hyphen, as programs and
// operators do: only the command's own flags, spelt exactly, are flags.
func withFreeText(cmd *cobra.Command) *cobra.Command {
	check, run := cmd.Args, cmd.RunE
	cmd.DisableFlagParsing, cmd.Args = true, cobra.ArbitraryArgs
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		flags, texts, err := splitFlags(cmd.Flags(), args)
		if err == nil {
			err = cmd.Flags().Parse(flags)
		}
		if err != nil {
			return usageError(cmd, err)
		}
		if help, _ := cmd.Flags().GetBool("help"); help {
			return cmd.Help()
		}
		if err := check(cmd, texts); err != nil {
			return err
		}
		return run(cmd, texts)
	}
	return cmd
}

func splitFlags(set *pflag.FlagSet, args []string) (flags, texts []string, err error) {
	known := map[string]*pflag.Flag{}
	var long []string
	set.VisitAll(func(f *pflag.Flag) {
		known["--"+f.Name], long = f, append(long, "--"+f.Name)
		if f.Shorthand != "" {
			known["-"+f.Shorthand] = f
		}
	})
	for i := 0; i < len(args); i++ {
		name, _, hasValue := strings.Cut(args[i], "=")
		switch flag := known[name]; {
		case args[i] == "--" && i < len(args)-1:
			return flags, append(texts, args[i+1:]...), nil
		case flag == nil:
			if near, ok := spec.Nearest(name, long); ok && strings.HasPrefix(name, "--") && len(name) > len("--abc") && !strings.Contains(name, " ") {
				return nil, nil, fmt.Errorf("unknown flag %s (did you mean %s?); if it is a program, put -- before it", name, near)
			}
			texts = append(texts, args[i])
		case flag.NoOptDefVal == "" && !hasValue && i < len(args)-1:
			flags, i = append(flags, args[i], args[i+1]), i+1
		default:
			flags = append(flags, args[i])
		}
	}
	return flags, texts, nil
}

// completeDialect completes a first argument with the built-in dialects, or else with a file.
func completeDialect(_ *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveDefault
	}
	return spec.Names(), cobra.ShellCompDirectiveDefault
}

// readInput returns up to limit bytes of a file, or of standard input if its name is "-".
func readInput(cmd *cobra.Command, name string, limit int64) ([]byte, error) {
	in := cmd.InOrStdin()
	if name != "-" {
		f, err := os.Open(name)
		if err != nil {
			return nil, err
		}
		defer f.Close()
		in = f
	}
	return io.ReadAll(io.LimitReader(in, limit))
}

// readWhole is like readInput, but refuses a file that is too large to be one of ours.
func readWhole(cmd *cobra.Command, name string) ([]byte, error) {
	const limit = 256 << 20
	data, err := readInput(cmd, name, limit+1)
	if len(data) > limit {
		return nil, fmt.Errorf("%s is past the limit of %d bytes", name, limit)
	}
	return data, err
}
