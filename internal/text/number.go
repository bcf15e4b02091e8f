package text

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A Notation is the way in which one file writes its numbers. Only "1,234" and
// "1.234" depend on it, since every other number shows its own decimal mark.
type Notation struct {
	point, comma bool // some number shows this decimal mark
	// pointDoubt says that semicolons separate the numbers, as they do where a
	// point marks thousands. Elsewhere a point is decimal unless a number tells.
	pointDoubt bool
}

// mark returns the decimal mark that s proves, 0 if it proves none, and whether s
// can be read in both ways. s has been through plain.
func mark(s string) (decimal byte, doubtful bool) {
	last := strings.LastIndexAny(s, ".,")
	if last < 0 {
		return 0, false
	}
	switch first := strings.IndexAny(s, ".,"); {
	case first < last && s[first] == s[last]: // 1,234,567
		return '.' + ',' - s[last], false
	case first == last && grouped(s, s[last]):
		return 0, true
	}
	return s[last], false
}

// grouped reports whether s is a whole number with sep between its thousands.
func grouped(s string, sep byte) bool {
	s = strings.TrimLeft(s, "+-")
	lead := len(s) % 4
	if lead == 0 || len(s) < 5 || s[0] == '0' {
		return false
	}
	for i := range len(s) {
		if i%4 == lead && s[i] != sep || i%4 != lead && !digit(s[i]) {
			return false
		}
	}
	return true
}

func digit(b byte) bool { return '0' <= b && b <= '9' }

var (
	signs  = strings.NewReplacer("\u2212", "-", "\u2013", "-")
	spaces = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "\u2019", " ")
)

// plain rewrites typographic signs, and drops spaces and apostrophes between thousands.
func plain(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r > 127 || r == ' ' || r == '\'' }) {
		return s
	}
	s = spaces.Replace(signs.Replace(s))
	whole := len(s)
	if i := strings.IndexAny(s, ".,"); i >= 0 {
		whole = i
	}
	if grouped(s[:whole], ' ') {
		return strings.ReplaceAll(s[:whole], " ", "") + s[whole:]
	}
	return s
}

// parse reads s, which has been through plain, with a given decimal mark.
func parse(s string, decimal byte) (float64, bool) {
	if s == "" || strings.Trim(s, "0123456789+-.,eE") != "" || strings.ContainsAny(s, "_xX") {
		return 0, false
	}
	if thousands := '.' + ',' - decimal; strings.IndexByte(s, thousands) >= 0 {
		whole, _, _ := strings.Cut(s, string(decimal))
		if !grouped(whole, thousands) {
			return 0, false
		}
		s = strings.ReplaceAll(whole, string(thousands), "") + s[len(whole):]
	}
	if decimal == ',' {
		s = strings.Replace(s, ",", ".", 1)
	}
	v, err := strconv.ParseFloat(s, 64)
	return v, err == nil && !math.IsInf(v, 0)
}

// simple is the fast path for up to 15 digits with perhaps a point among them. It
// leaves out three decimals, which may be thousands. Both terms of its quotient are
// exact, so that is rounded correctly.
func simple(s string) (v float64, decimals int, ok bool) {
	if s == "" || len(s) > 15 {
		return 0, 0, false
	}
	var whole int64
	for i := range len(s) {
		switch {
		case digit(s[i]):
			whole = 10*whole + int64(s[i]-'0')
		case s[i] == '.' && decimals == 0 && i < len(s)-1:
			decimals = len(s) - 1 - i
		default:
			return 0, 0, false
		}
	}
	if decimals == 0 {
		return float64(whole), 0, true
	}
	return float64(whole) / math.Pow10(decimals), decimals, decimals != 3
}

// IsNumber reports whether s is a finite number in some notation.
func IsNumber(s string) bool {
	if _, _, ok := simple(s); ok {
		return true
	}
	s = plain(s)
	if _, ok := parse(s, '.'); ok {
		return true
	}
	_, ok := parse(s, ',')
	return ok
}

// observe learns from one token, which need not be a number.
func (n *Notation) observe(s string) {
	if _, decimals, ok := simple(s); ok {
		n.point = n.point || decimals > 0
		return
	}
	if !strings.ContainsAny(s, ".,") {
		return
	}
	s = plain(s)
	if decimal, _ := mark(s); decimal == '.' && !n.point {
		_, n.point = parse(s, '.')
	} else if decimal == ',' && !n.comma {
		_, n.comma = parse(s, ',')
	}
}

// Float returns the value of a finite number.
func (n Notation) Float(token string) (float64, error) {
	if v, _, ok := simple(token); ok {
		return v, nil
	}
	s := plain(token)
	decimal, doubtful := mark(s)
	switch {
	case !doubtful:
	case n.comma && !n.point:
		decimal = ','
	case n.point && !n.comma, !n.comma && !n.pointDoubt && strings.Contains(s, "."):
		decimal = '.'
	default:
		return 0, fmt.Errorf("%q may have a decimal mark or a thousands separator; save the file without thousands separators, or with another number of decimals", token)
	}
	if decimal == 0 {
		decimal = '.'
	}
	v, ok := parse(s, decimal)
	if !ok {
		return 0, fmt.Errorf("%.40q is not a number", token)
	}
	return v, nil
}

// Doubtful reports whether s is a number, such as "1,234", whose value depends on the notation.
func Doubtful(s string) bool {
	_, doubtful := mark(plain(s))
	return doubtful
}

// Seconds returns the length of a duration that is written h:mm or h:mm:ss.
func Seconds(s string) (seconds float64, ok bool) {
	hours, rest, _ := strings.Cut(s, ":")
	minutes, last, long := strings.Cut(rest, ":")
	if !long {
		last = "00"
	}
	h, _, hoursOK := simple(hours)
	m, _, minutesOK := simple(minutes)
	seconds, err := Notation{point: true}.Float(last)
	sexagesimal := len(minutes) == 2 && m < 60 && seconds >= 0 && seconds < 60
	return 3600*h + 60*m + seconds, hoursOK && minutesOK && err == nil && sexagesimal
}
