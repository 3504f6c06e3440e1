package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// commands are the programs that scripts can run; each test file adds the fake implementations that it needs.
var commands = map[string]func(){"fixity": main}

func TestMain(m *testing.M) {
	// Under -race a process waits a second as it exits, and these tests start thousands.
	if err := os.Setenv("GORACE", "atexit_sleep_ms=0 "+os.Getenv("GORACE")); err != nil {
		panic(err)
	}
	testscript.Main(m, commands)
}

func TestScripts(t *testing.T) {
	testscript.Run(t, scriptParams(t, "testdata/script"))
}

func scriptParams(t *testing.T, dir string) testscript.Params {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	return testscript.Params{
		Dir:                 dir,
		RequireExplicitExec: true,
		RequireUniqueNames:  true,
		UpdateScripts:       os.Getenv("FIXITY_UPDATE") != "",
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"status": status, "need": need},
		Setup: func(env *testscript.Env) error {
			env.Setenv("ROOT", root)
			env.Values[skipper{}] = env.T()
			return nil
		},
	}
}

// status N COMMAND... runs a command and demands that exit status, which "! exec" cannot do.
func status(ts *testscript.TestScript, _ bool, args []string) {
	want, err := strconv.Atoi(args[0])
	ts.Check(err)
	got := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			ts.Fatalf("%v", err)
		}
		got = exit.ExitCode()
	}
	if got != want {
		ts.Fatalf("exit status %d, want %d", got, want)
	}
}

// need PROGRAM... skips the script where a program is missing, but fails it in CI. It goes first in a script.
func need(ts *testscript.TestScript, _ bool, programs []string) {
	needPrograms(ts.Value(skipper{}).(testscript.T), programs...)
}

type skipper struct{}
