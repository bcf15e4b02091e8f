package main

import (
	"slices"
	"strings"
	"testing"
)

// Whatever words a command has, quoting each gives them again.
func FuzzSplitCommand(f *testing.F) {
	f.Add(`python3 "my cost.py" '' a'b c'`)
	f.Fuzz(func(t *testing.T, command string) {
		words, err := splitCommand(command)
		if err != nil {
			return
		}
		var quoted []string
		for _, word := range words {
			quoted = append(quoted, "'"+strings.ReplaceAll(word, "'", `'"'"'`)+"'")
		}
		if again, err := splitCommand(strings.Join(quoted, " ")); err != nil || !slices.Equal(again, words) {
			t.Errorf("%q became %q, %v", words, again, err)
		}
	})
}
