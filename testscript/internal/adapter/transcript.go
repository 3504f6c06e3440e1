package adapter

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/fixity-kit/fixity/spec/wire"
)

// A Transcript is one run of the implementation, as someone without Fixity would repeat it in a folder of their own.
type Transcript struct {
	File, Script string     // the file that the commands need, if any, and its text
	Input        string     // the last command's standard input
	Commands     [][]string // up to the first that failed
	Output       string     // the last one's standard output
	Errors       string     // and its standard error, if it failed
	Ending       string     // how it failed, or ""
}

// TakesScript reports whether the implementation's command runs a file, or an argument, of the language.
func (p *Pool) TakesScript() bool {
	return p.impl != nil && (p.impl.command.dir != "" || p.impl.command.perCase())
}

// Transcribe runs a whole program in place of the dialect's script.
func (p *Pool) Transcribe(ctx context.Context, script string) (Transcript, error) {
	return p.transcribe(ctx, Transcript{Script: script})
}

// TranscribeRequests has a new process answer the requests, in the way in which the pool asks them.
func (p *Pool) TranscribeRequests(ctx context.Context, requests []wire.Request) (Transcript, error) {
	var t Transcript
	switch impl := p.impl; {
	case impl == nil:
		return t, errors.New("a Go function has no command")
	case impl.command.perCase():
		t.Script, _ = impl.Wrap(cmp.Or(impl.Template, programMark), requests[len(requests)-1].Program) // it has been run
	case impl.command.builds():
		t.Script = impl.Source.file(requests, requestID).text
	case impl.command.has(batchMark):
		t.Script = impl.Batch.script(requests)
	default:
		var input strings.Builder
		_ = writeRequests(&input, requests, 0) // a builder takes all
		t.Script, t.Input = impl.Driver.Text, input.String()
	}
	return p.transcribe(ctx, t)
}

func (p *Pool) transcribe(ctx context.Context, t Transcript) (Transcript, error) {
	impl := p.impl
	dir, err := impl.command.newFolder()
	if err != nil {
		return t, err
	}
	defer func() { _ = os.RemoveAll(dir) }() // nothing more can be done about a file that stays
	script := t.Script
	if t.File = "bug" + impl.Extension; impl.command.dir == "" {
		t.File, t.Script = "", ""
	} else if err := os.WriteFile(filepath.Join(dir, t.File), []byte(script), 0o600); err != nil {
		return t, err
	}
	marks := func(file, built string) *strings.Replacer {
		return strings.NewReplacer(driverMark, file, batchMark, file, fileMark, file, sourceMark, file, builtMark, built, programMark, script)
	}
	inFolder := strings.NewReplacer(dir+string(filepath.Separator), "")
	for _, args := range [][]string{impl.Build, impl.command.args} {
		if args == nil || t.Ending != "" {
			continue
		}
		t.Commands = append(t.Commands, fill(args, marks(t.File, "./"+builtName)))
		stdout, stderr := &head{limit: spareText}, &head{limit: spareText}
		run := &process{args: fill(args, marks(filepath.Join(dir, t.File), filepath.Join(dir, builtName)))}
		if err := run.start(func(r io.Reader) { copyAll(stdout, r) }, stderr, func() {}); err != nil {
			return t, &startError{args, err}
		}
		go func() {
			_, _ = run.stdin.WriteString(t.Input) // it need not read
			run.closeInput()
		}()
		allowance := impl.journal.allowance(Normal) + max(longFactor*p.overhead, 2*p.startup)
		select {
		case <-run.done:
			_, t.Ending = impl.failureOf(run, stdout.kept, stderr)
		case <-time.After(allowance):
			t.Ending = "the process had not ended after " + impl.Timeout.String()
		case <-ctx.Done():
		}
		run.stop(0)
		if t.Output = inFolder.Replace(string(stdout.kept)); t.Ending != "" {
			t.Errors = inFolder.Replace(string(stderr.kept))
		} else if impl.workaround == onStderr {
			t.Output += string(stderr.kept)
		}
	}
	return t, ctx.Err()
}
