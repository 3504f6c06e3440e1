package fuzz_test

import (
	"os"
	"testing"

	"github.com/mattn/go-shellwords"

	"github.com/fixity-kit/fixity/fuzz"
)

// FuzzDifferential runs the fuzzer's programs on FIXITY_COMMAND, an implementation of
// FIXITY_DIALECT whose known failures FIXITY_KNOWN may list. Without them, it runs gopher-lua in process.
func FuzzDifferential(f *testing.F) {
	dialect, command := os.Getenv("FIXITY_DIALECT"), os.Getenv("FIXITY_COMMAND")
	if dialect == "" && command == "" {
		gopherLua.Fuzz(f)
		return
	}
	words := new(shellwords.Parser)
	args, err := words.Parse(command)
	if err != nil || words.Position >= 0 || len(args) == 0 || dialect == "" {
		f.Fatal("set both FIXITY_DIALECT and FIXITY_COMMAND, which runs with no shell")
	}
	fuzz.Target{Dialect: dialect, Command: args, Known: os.Getenv("FIXITY_KNOWN")}.Fuzz(f)
}
