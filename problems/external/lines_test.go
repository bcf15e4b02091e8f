package external

import (
	"strings"
	"testing"
	"testing/iotest"
)

// However a text arrives, its whole lines come out as they are.
func FuzzLines(f *testing.F) {
	f.Add("1\n\n2.5\r\n3")
	f.Fuzz(func(t *testing.T, text string) {
		text = text[:min(len(text), 1000)]
		var l lines
		got, r := "", iotest.OneByteReader(strings.NewReader(text))
		for l.fill(r.Read) == nil {
			if line, ok := l.next(); ok {
				got += string(line)
			}
		}
		if whole := strings.LastIndexByte(text, '\n') + 1; got != text[:whole] || string(l.unread()) != text[whole:] {
			t.Errorf("%q gave %q and left %q", text, got, l.unread())
		}
	})
}
