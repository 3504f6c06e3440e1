package adapter

import (
	"os"
	"os/exec"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

const errArgumentsTooLong = windows.ERROR_FILENAME_EXCED_RANGE

// startGroup starts cmd in a job that ends when its handle is closed, as it is
// when we die. Where no job can be made, only the process itself is killed.
func startGroup(cmd *exec.Cmd) (kill func(), err error) {
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return func() { _ = cmd.Process.Kill() }, nil
	}
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, _ = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	_ = cmd.Process.WithHandle(func(process uintptr) { _ = windows.AssignProcessToJobObject(job, windows.Handle(process)) })
	return func() {
		_ = cmd.Process.Kill()
		_ = windows.CloseHandle(job)
	}, nil
}

// killed reports whether a process ended in an exception, such as an access violation.
func killed(state *os.ProcessState) bool {
	return state == nil || uint32(state.ExitCode())>>28 == 0xC
}

// A pipe is the reading end of a process's output.
type pipe struct{ file *os.File }

// finish makes the output end soon, even if a child outside the job holds it open.
func (p *pipe) finish() { time.AfterFunc(time.Second, func() { closeAll(p.file) }) }

func (p *pipe) Read(b []byte) (int, error) { return p.file.Read(b) }
