//go:build unix

package adapter

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"syscall"
	"time"
)

const errArgumentsTooLong = syscall.E2BIG

// startGroup starts cmd in a process group of its own.
func startGroup(cmd *exec.Cmd) (kill func(), err error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(cmd.SysProcAttr)
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	return func() {
		// Either fails only if there is nothing left to kill.
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
		_ = cmd.Process.Kill()
	}, nil
}

// killed reports whether a process ended otherwise than by exiting.
func killed(state *os.ProcessState) bool { return state == nil || !state.Exited() }

// maxPipeContents is the most that a pipe can have held when its writer died.
const maxPipeContents = 1 << 20

// A pipe is the reading end of a process's output.
type pipe struct {
	file    *os.File
	drained int // bytes read since finish
}

// finish makes the output end with what is in the pipe, even if a child that has left the group holds it open.
func (p *pipe) finish() {
	_ = p.file.SetReadDeadline(time.Unix(1, 0)) // os.Pipe supports deadlines on every Unix
}

func (p *pipe) Read(b []byte) (int, error) {
	n, err := p.file.Read(b)
	if !errors.Is(err, os.ErrDeadlineExceeded) {
		return n, err
	}
	conn, err := p.file.SyscallConn()
	if err == nil && p.drained < maxPipeContents {
		// The descriptor does not block, so an empty pipe gives no bytes.
		err = conn.Control(func(fd uintptr) { n, _ = syscall.Read(int(fd), b) })
	}
	if err != nil || n <= 0 {
		return 0, io.EOF
	}
	p.drained += n
	return n, nil
}
