// Package procgroup starts a child in a process group of its own. That keeps the
// terminal's Ctrl-C from it, and lets one signal reach all that it has started.
// Where there are no groups, a child starts as usual and any signal kills it alone.
package procgroup
