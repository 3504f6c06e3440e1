//go:build unix && !linux

package adapter

import "syscall"

// dieWithParent can do nothing here: an orphan only sees the end of its input.
func dieWithParent(*syscall.SysProcAttr) {}
