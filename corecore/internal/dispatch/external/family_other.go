//go:build !unix && !windows

package external

import "os/exec"

// family is the program alone, on a system that cannot group processes.
type family struct{}

func newFamily(string) *family            { return &family{} }
func (*family) start(cmd *exec.Cmd) error { return cmd.Start() }
func (*family) end()                      {}
func interrupt(cmd *exec.Cmd) error       { return cmd.Process.Kill() }
