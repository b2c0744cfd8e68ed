package external

import (
	"os/exec"
	"unsafe"

	"golang.org/x/sys/windows"
)

// family is a program and all that it starts: a job object, which Windows ends if this process dies.
type family struct{ job windows.Handle }

func newFamily(string) *family {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return &family{}
	}
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, _ = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation, uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	return &family{job}
}

// start runs the program even if it cannot join the job, as it is still killed on every orderly stop.
func (f *family) start(cmd *exec.Cmd) error {
	if err := cmd.Start(); err != nil {
		return err
	}
	_ = cmd.Process.WithHandle(func(process uintptr) { _ = windows.AssignProcessToJobObject(f.job, windows.Handle(process)) })
	return nil
}

func (f *family) end() { _ = windows.CloseHandle(f.job) }

// interrupt has nothing to do: the console gives Ctrl-C to the program too, and it knows its time limit.
func interrupt(*exec.Cmd) error { return nil }
