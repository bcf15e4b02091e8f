package external

import (
	"fmt"
	"os"
	"strings"
	"syscall"
)

// awaitsInput reports whether a process, or the one child that a wrapper such as a
// shell has, is blocked in reading its standard input.
func awaitsInput(pid int) bool {
	children, _ := os.ReadFile(fmt.Sprintf("/proc/%d/task/%[1]d/children", pid)) // if the system hides these, the time-out remains
	call, _ := os.ReadFile(fmt.Sprintf("/proc/%d/syscall", pid))
	var child int
	if _, err := fmt.Sscan(string(children), &child); err == nil {
		ours, _ := os.Readlink(fmt.Sprintf("/proc/%d/fd/0", pid))
		theirs, _ := os.Readlink(fmt.Sprintf("/proc/%d/fd/0", child))
		return len(strings.Fields(string(children))) == 1 && ours == theirs && awaitsInput(child)
	}
	return strings.HasPrefix(string(call), fmt.Sprint(syscall.SYS_READ, " 0x0 ")) && !hasRunningThread(pid)
}

func hasRunningThread(pid int) bool {
	threads, _ := os.ReadDir(fmt.Sprintf("/proc/%d/task", pid))
	for _, thread := range threads {
		if call, _ := os.ReadFile(fmt.Sprintf("/proc/%d/task/%s/syscall", pid, thread.Name())); strings.HasPrefix(string(call), "running") {
			return true
		}
	}
	return false
}
