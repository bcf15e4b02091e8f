// Package gonbparser tells tests which text on a cell's standard error would crash
// GoNB v0.11.4, so that they need no GoNB to find out.
package gonbparser

import (
	"regexp"
	"strconv"
	"strings"
)

// GoNB looks in each line for the last position as a compiler writes it, and failing
// that, for the last one as a stack trace does.
var positions = []*regexp.Regexp{
	regexp.MustCompile(`^(.*main(?:_test)?\.go:(\d+):\d+): .`),
	regexp.MustCompile(`^(.*main(?:_test)?\.go:(\d+))`),
}

// Fatal returns the first line of stderr that crashes GoNB, or "".
func Fatal(stderr string) string {
	for line := range strings.SplitSeq(stderr, "\n") {
		for _, position := range positions {
			found := position.FindStringSubmatch(line)
			if found == nil {
				continue
			}
			if _, err := strconv.Atoi(found[2]); err != nil || hasBadColumn(found[1]) {
				return line
			}
			break
		}
	}
	return ""
}

// hasBadColumn is about the text up to the end of a position. GoNB takes what is after
// its second colon for a column, and draws one blank fewer than that.
func hasBadColumn(text string) bool {
	fields := strings.Split(text, ":")
	if len(fields) < 3 {
		return false
	}
	column, err := strconv.Atoi(fields[2])
	return err != nil || column < 1
}
