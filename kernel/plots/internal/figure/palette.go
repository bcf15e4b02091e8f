package figure

import (
	"image/color"
	"math"
)

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

// The neutral colours. Paper is opaque, so a figure reads the same on a dark page.
var (
	Paper = rgb(0xffffff)
	Ink   = rgb(0x1a1a1a)
	Grey  = rgb(0x666666)
	faint = rgb(0xe6e6e6)
)

// Okabe and Ito's colours, which stay apart under the common forms of colour
// blindness. Their yellow is too pale for a line; Tol's wine takes its place.
var seriesColors = []uint32{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x222222, 0x882255}

var dashes = [][]float64{nil, {4, 2}, {1.2, 1.6}, {5, 1.5, 1.2, 1.5}}

// The outlines of the symbols, for a radius of 1. The first is a disc.
var symbols = [][][2]float64{
	nil,
	{{-.88, -.88}, {.88, -.88}, {.88, .88}, {-.88, .88}},
	{{0, -1.25}, {1.2, .9}, {-1.2, .9}},
	{{0, -1.3}, {1.15, 0}, {0, 1.3}, {-1.15, 0}},
	{{0, 1.25}, {-1.2, -.9}, {1.2, -.9}},
	{{-.4, -1.2}, {.4, -1.2}, {.4, -.4}, {1.2, -.4}, {1.2, .4}, {.4, .4}, {.4, 1.2}, {-.4, 1.2}, {-.4, .4}, {-1.2, .4}, {-1.2, -.4}, {-.4, -.4}},
	{{1.25, 0}, {-.9, 1.2}, {-.9, -1.2}},
}

// Series returns the style of a figure's i-th series. Eight colours and seven
// symbols tell 56 series apart, and the first seven in greyscale too.
func Series(i int) Style {
	n := len(seriesColors)
	return Style{Color: rgb(seriesColors[i%n]), Width: 1.2, Size: 2.2, Dash: i / n, Symbol: i}
}

// Fade returns c with the given opacity.
func Fade(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(math.Round(255 * opacity))
	return c
}

// Tint returns the opaque colour that lies the given share of the way from white to c.
func Tint(c color.NRGBA, share float64) color.NRGBA { return blend(Paper, c, share) }

func blend(a, b color.NRGBA, t float64) color.NRGBA {
	mix := func(x, y uint8) uint8 { return uint8(math.Round(float64(x) + t*(float64(y)-float64(x)))) }
	return color.NRGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 255}
}

// Evenly spaced samples of van der Walt and Smith's viridis.
var viridis = []uint32{0x440154, 0x482878, 0x3e4989, 0x31688e, 0x26828e, 0x1f9e89, 0x35b779, 0x6ece58, 0xb5de2b, 0xfde725}

func ramp(t float64) color.NRGBA {
	t *= float64(len(viridis) - 1)
	i := min(int(t), len(viridis)-2)
	return blend(rgb(viridis[i]), rgb(viridis[i+1]), t-float64(i))
}

// span returns the bar's range, widened if it is a single value.
func (b *ColorBar) span() (lo, hi float64) {
	if b.Max > b.Min {
		return b.Min, b.Max
	}
	return widen(b.Min)
}

// level returns which of n evenly spaced values of the bar is nearest to v, or n for NaN.
func (b *ColorBar) level(v float64, n int) int {
	if math.IsNaN(v) {
		return n
	}
	lo, hi := b.span()
	return int(math.Round(max(0, min(1, (v-lo)/(hi-lo))) * float64(n-1)))
}

// shades is the number of colours in a static heat map. The eye tells no more
// apart, and few colours keep the image small.
const shades = 64

// Color returns the colour of v.
func (b *ColorBar) Color(v float64) color.NRGBA { return shade(b.level(v, shades), shades) }

func shade(level, n int) color.NRGBA {
	if level == n {
		return faint
	}
	return ramp(float64(level) / float64(n-1))
}
