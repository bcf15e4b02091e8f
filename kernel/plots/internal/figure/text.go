package figure

import (
	"image/color"
	"math"
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"
)

const (
	titleSize = 9.0
	textSize  = 8.0
	smallSize = 7.0
	leading   = 1.2 // the distance between lines, as a multiple of their size
)

// Liberation Sans has Arial's widths, so text fits whichever of them a viewer has.
var typeface = sync.OnceValue(func() *opentype.Font {
	f, err := opentype.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err) // the font is compiled in
	}
	return f
})

func face(size float64) font.Face {
	return font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: font.Length(size)}, Face: typeface()}
}

// A label is one line of text. (X, Y) is halfway up its capitals, and Anchor
// says how far along: 0 at the start, 1 at the end.
type label struct {
	Text   string
	X, Y   float64
	Size   float64
	Anchor float64
	Angle  float64 // anticlockwise, in radians
	Color  color.NRGBA
}

// clean makes a user's text safe to draw on one line: XML allows no control
// characters, and a change of writing direction would spill into other text.
func clean(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r), r == 0xfffe, r == 0xffff:
			return unicode.ReplacementChar
		}
		return r
	}, s)
}

func inFont(r rune) bool {
	i, err := typeface().GlyphIndex(nil, r)
	return err == nil && i != 0 && r <= 0xffff
}

// drawable puts a box in place of each character that the font lacks.
func drawable(s string) string {
	return strings.Map(func(r rune) rune {
		if inFont(r) {
			return r
		}
		return '□'
	}, s)
}

var advances sync.Map // from a rune to its width at size 1

func advance(r rune) float64 {
	if w, ok := advances.Load(r); ok {
		return w.(float64)
	}
	w := 1.0 // a browser takes a missing character from another font, often a full em wide
	if strings.ContainsRune(superscripts, r) {
		w = 0.4
	} else if f := face(1); inFont(r) {
		w = float64(f.Width(string(r)))
	}
	advances.Store(r, w)
	return w
}

func width(s string, size float64) float64 {
	w := 0.0
	for _, r := range s {
		w += advance(r)
	}
	return w * size
}

func widest(lines []string, size float64) float64 {
	w := 0.0
	for _, s := range lines {
		w = max(w, width(s, size))
	}
	return w
}

// fitting returns how many of the runes fit in the limit, and at least one.
func fitting(runes []rune, size, limit float64) int {
	for i, r := range runes {
		if limit -= advance(r) * size; limit < -1e-9 {
			return max(i, 1)
		}
	}
	return len(runes)
}

// wrap breaks s into at most the given number of lines no wider than limit. If
// it is too long, the last line loses its start, since names that share a
// beginning differ at the end.
func wrap(s string, size, limit float64, most int) []string {
	var lines []string
	for rest := []rune(strings.TrimSpace(clean(s))); len(rest) > 0; {
		n := fitting(rest, size, limit)
		if n < len(rest) && len(lines) >= most-1 {
			head := ""
			if len(lines) == 0 {
				head = string(rest[:fitting(rest, size, 0.45*limit)])
			}
			from, room := len(rest), limit-width(head+"…", size)
			for from > n/2 && room >= advance(rest[from-1])*size {
				from--
				room -= advance(rest[from]) * size
			}
			return append(lines, head+"…"+string(rest[from:]))
		}
		for i := n; n < len(rest) && i > n/3; i-- {
			if rest[i] == ' ' {
				n = i
				break
			}
		}
		lines = append(lines, string(rest[:n]))
		for rest = rest[n:]; len(rest) > 0 && rest[0] == ' '; {
			rest = rest[1:]
		}
	}
	return lines
}

// block returns the labels of several lines that are centred, across their direction, on at.
func block(lines []string, at label) []label {
	labels := make([]label, len(lines))
	sin, cos := math.Sincos(at.Angle)
	for i, s := range lines {
		d := (float64(i) - float64(len(lines)-1)/2) * leading * at.Size
		labels[i] = at
		labels[i].Text, labels[i].X, labels[i].Y = s, at.X+d*sin, at.Y+d*cos
	}
	return labels
}

func depth(lines []string, size float64) float64 { return float64(len(lines)) * leading * size }

const (
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
	baselines    = "0123456789−"
)

// transpose replaces each character of from with the one at its place in to.
func transpose(s, from, to string) string {
	return strings.Map(func(r rune) rune {
		if before, _, ok := strings.Cut(from, string(r)); ok {
			return []rune(to)[len([]rune(before))]
		}
		return r
	}, s)
}
