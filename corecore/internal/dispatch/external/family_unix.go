//go:build unix

package external

// A program runs in a process group of its own, so that whatever it starts can be stopped with it.
// The group's leader is a shell that waits on a pipe from this process. If this process dies, even
// by SIGKILL, the pipe closes, and the shell removes the directory and kills the group.

import (
	"os/exec"
	"syscall"
)

const guardScript = `trap '' INT HUP TERM; read -r _; command -p rm -rf -- "$1"; kill -s KILL 0`

// family is a program and all that it starts.
type family struct {
	guard *exec.Cmd // nil on a system with no shell, where the program leads the group
	group int
}

func newFamily(dir string) *family {
	guard := exec.Command("/bin/sh", "-c", guardScript, "cipc-guard", dir)
	guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if _, err := guard.StdinPipe(); err != nil || guard.Start() != nil {
		return &family{}
	}
	return &family{guard: guard, group: guard.Process.Pid}
}

func (f *family) start(cmd *exec.Cmd) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: f.group}
	return cmd.Start()
}

// end kills what is left. The guard is reaped afterwards, so the number of the group cannot have been reused.
func (f *family) end() {
	if f.guard != nil {
		_ = syscall.Kill(-f.group, syscall.SIGKILL)
		_ = f.guard.Wait()
	}
}

// interrupt signals the whole group, as the program may be a script around the real one.
func interrupt(cmd *exec.Cmd) error {
	group := cmd.SysProcAttr.Pgid
	if group == 0 {
		group = cmd.Process.Pid
	}
	return syscall.Kill(-group, syscall.SIGINT)
}
