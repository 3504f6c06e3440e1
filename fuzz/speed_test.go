package fuzz_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/expr-lang/expr"

	"github.com/fixity-kit/fixity/corpus"
	"github.com/fixity-kit/fixity/fuzz"
	"github.com/fixity-kit/fixity/ref"
	"github.com/fixity-kit/fixity/spec"
	"github.com/fixity-kit/fixity/spec/wire"
	"github.com/fixity-kit/fixity/testscript"
)

// Each benchmark runs Fixity and its peers on the same work. README.md has the ratios.

const arithmetic = "(17 + 25) * 3 - 100 % 7 + 9 / 2 * 1.5"

func BenchmarkExpression(b *testing.B) {
	b.Run("reference", func(b *testing.B) {
		r := ref.New(must(spec.Load("lua54")))
		for b.Loop() {
			if outcome := r.Eval("return " + arithmetic); outcome.Err != nil {
				b.Fatal(outcome.Err)
			}
		}
	})
	b.Run("expr", func(b *testing.B) {
		for b.Loop() {
			if _, err := expr.Eval(arithmetic, nil); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("lua5.4", func(b *testing.B) {
		execute(b, nil, "lua5.4", "-e", "for i = 1, "+strconv.Itoa(b.N)+" do load('return "+arithmetic+"')() end")
	})
}

func BenchmarkGeneratedPrograms(b *testing.B) {
	b.Run("lua5.4", func(b *testing.B) {
		generatedPrograms(b, "lua54", "lua5.4", "--known", "../corpus/known/puc-lua54.toml")
	})
	b.Run("node", func(b *testing.B) { generatedPrograms(b, "js", "node") })
}

func generatedPrograms(b *testing.B, dialect, interpreter string, flags ...string) {
	const cases = 200_000
	d, fixity := must(spec.Load(dialect)), build(b)
	var asSent, plain []byte // the reference does not read every setting, so it is compared on plain programs
	made := slices.Collect(fuzz.Cases(kitOf(d), fuzz.Plan{Seed: 1, Cases: cases}))
	for id, k := range made {
		asSent = wire.Line{ID: strconv.Itoa(id), Program: k.Program, Vars: k.Vars, HasProgram: true}.Append(asSent)
		plain = wire.Line{ID: strconv.Itoa(id), Program: k.Bare(), HasProgram: true}.Append(plain)
	}
	driver := driverOf(b, d)
	for _, run := range []struct {
		name    string
		input   []byte
		command []string
	}{
		{"plain/serve", plain, []string{fixity, "serve", dialect}},
		{"plain/driver", plain, []string{interpreter, driver}},
		{"sent/driver", asSent, []string{interpreter, driver}},
		{"sent/diff", nil, slices.Concat(
			[]string{fixity, "diff", dialect, "--jobs", "1", "--seed", "1", "--cases", strconv.Itoa(cases)}, flags, []string{"--", interpreter, "{driver}"},
		)},
	} {
		b.Run(run.name, func(b *testing.B) {
			for b.Loop() {
				execute(b, run.input, run.command...)
			}
			b.ReportMetric(cases*float64(b.N)/b.Elapsed().Seconds(), "cases/s")
		})
	}
	b.Run("sent/runner", func(b *testing.B) { // diff, but for making the cases
		kit := kitOf(d)
		impl := must(kit.Start(b.Context(), testscript.Command{Args: []string{interpreter, driver}, Jobs: 1}))
		defer impl.Close()
		for b.Loop() {
			must(kit.Run(b.Context(), impl, slices.Values(made), testscript.Options{}))
		}
		b.ReportMetric(cases*float64(b.N)/b.Elapsed().Seconds(), "cases/s")
	})
}

func BenchmarkSuiteWithBlame(b *testing.B) {
	d, fixity, glua := must(spec.Load("lua51")), build(b), filepath.Join(b.TempDir(), "glua")
	execute(b, nil, "go", "build", "-o", glua, "github.com/yuin/gopher-lua/cmd/glua")
	var requests []byte
	for id, k := range must(kitOf(d).Suite(testscript.SuiteOptions{})).Cases {
		requests = wire.Line{ID: strconv.Itoa(id), Program: k.Program, HasProgram: true}.Append(requests)
	}
	driver := driverOf(b, d)
	b.Run("driver", func(b *testing.B) {
		for b.Loop() {
			execute(b, requests, glua, driver)
		}
	})
	b.Run("test", func(b *testing.B) {
		for b.Loop() {
			execute(b, nil, fixity, "test", "lua51", "--known", "../corpus/known/gopher-lua.toml", "--", glua, "{driver}")
		}
	})
}

// BenchmarkCompiler counts the cases that are judged, with start-up, blame and the builds of refused cases in its time.
// Beside it, those of the same cases that have a value are only built and run, in whole batches.
func BenchmarkCompiler(b *testing.B) {
	if _, err := exec.LookPath("gcc"); err != nil {
		b.Skip("gcc is not installed")
	}
	const compiler = "gcc -O0 {source} -o {built}"
	fixity, recording := build(b), filepath.Join(b.TempDir(), "cases.jsonl")
	var records []corpus.Record
	rate := func(b *testing.B, cases int) {
		b.ReportMetric(float64(cases*b.N)/b.Elapsed().Seconds()/float64(runtime.GOMAXPROCS(0)), "cases/s/core")
	}
	b.Run("test", func(b *testing.B) {
		for b.Loop() {
			// It exits with 1 where GCC has a fault, and the recording shows whether it ran.
			_ = exec.CommandContext(b.Context(), fixity, "test", "c", "--record", recording, "--build", compiler, "--", "{built}").Run()
		}
		records = must(corpus.ParseRecording(recording, must(os.ReadFile(recording))))
		rate(b, len(records))
	})
	b.Run("batches", func(b *testing.B) {
		var programs []string
		for _, record := range records {
			if record.Answer.Error == "" {
				programs = append(programs, record.Program)
			}
		}
		impl := must(kitOf(must(spec.Load("c"))).Start(b.Context(), testscript.Command{Build: strings.Fields(compiler), Args: []string{"{built}"}}))
		defer impl.Close()
		for b.Loop() {
			must(impl.Ask(b.Context(), programs))
		}
		rate(b, len(programs))
	})
}

func driverOf(b *testing.B, d *spec.Dialect) string {
	driver := filepath.Join(b.TempDir(), "driver"+d.Adapter.Extension)
	if err := os.WriteFile(driver, []byte(d.Adapter.Script), 0o666); err != nil {
		b.Fatal(err)
	}
	return driver
}

func BenchmarkStart(b *testing.B) {
	fixity := build(b)
	for _, dialect := range []string{"trik", "python", "js", "es5", "c"} {
		b.Run(dialect, func(b *testing.B) {
			for b.Loop() {
				execute(b, nil, fixity, "eval", dialect, "1+1")
			}
		})
	}
}

func build(b *testing.B) string {
	binary := filepath.Join(b.TempDir(), "fixity")
	execute(b, nil, "go", "build", "-o", binary, "../cmd/fixity")
	return binary
}

// execute runs a command to its end, and discards its standard output.
func execute(b *testing.B, input []byte, command ...string) {
	if _, err := exec.LookPath(command[0]); err != nil {
		b.Skipf("%s is not installed", command[0])
	}
	cmd := exec.CommandContext(b.Context(), command[0], command[1:]...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), os.Stderr
	if err := cmd.Run(); err != nil {
		b.Fatal(err)
	}
}
