package figure

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Finite reports whether v has a place on an axis. A penalty such as
// math.MaxFloat64 counts as infinite, since differences of it overflow.
func Finite(v float64) bool { return math.Abs(v) < 1e300 }

// A scale is an axis fitted to its data. Positions are values on a linear
// scale, and decades on a logarithmic one.
type scale struct {
	Axis
	// knee is where a log scale that includes zero turns linear, or 0.
	knee   float64
	lo, hi float64 // the positions of the ends
	ticks  []tick
	minor  []float64
	slant  bool // the labels are set at 45°
}

type tick struct {
	at    float64
	lines []string
}

// kneeLength is the distance from zero to the knee, in decades.
const kneeLength = 0.6

func (s *scale) position(v float64) float64 {
	switch {
	case math.IsNaN(v):
		return v
	case !Finite(v):
		return math.Copysign(math.Inf(1), v)
	case !s.Log:
		return v
	case s.knee == 0:
		return math.Log10(max(v, 0))
	case math.Abs(v) <= s.knee:
		return kneeLength * v / s.knee
	}
	return math.Copysign(kneeLength+math.Log10(math.Abs(v)/s.knee), v)
}

func (s *scale) value(p float64) float64 {
	switch {
	case !s.Log:
		return p
	case s.knee == 0:
		return math.Pow(10, p)
	case math.Abs(p) <= kneeLength:
		return p * s.knee / kneeLength
	}
	return math.Copysign(s.knee*math.Pow(10, math.Abs(p)-kneeLength), p)
}

// share returns how far along the axis a position is, from 0 to 1.
func (s *scale) share(p float64) float64 { return (p - s.lo) / (s.hi - s.lo) }

func widen(v float64) (lo, hi float64) {
	d := math.Abs(v) / 20
	if d < 1e-290 {
		d = 1
	}
	return v - d, v + d
}

// fit returns the scale of an axis that shows the values.
func fit(a Axis, values []float64) (*scale, error) {
	s := &scale{Axis: a}
	if a.Categories != nil {
		s.Log, s.lo, s.hi = false, -0.5, float64(max(1, len(a.Categories)))-0.5
		return s, nil
	}
	if a.Min != nil && a.Max != nil && *a.Min >= *a.Max {
		return nil, fmt.Errorf("the range from %v to %v is empty; give the lower end first", *a.Min, *a.Max)
	}
	lo, hi, least := math.Inf(1), math.Inf(-1), math.Inf(1)
	include := func(v float64) {
		if Finite(v) && (a.Min == nil || v >= *a.Min) && (a.Max == nil || v <= *a.Max) {
			lo, hi = min(lo, v), max(hi, v)
			if v != 0 {
				least = min(least, math.Abs(v))
			}
		}
	}
	for _, v := range values {
		include(v)
	}
	for _, end := range []*float64{a.Min, a.Max} {
		if end != nil && !Finite(*end) {
			return nil, fmt.Errorf("an axis cannot end at %v", *end)
		} else if end != nil {
			include(*end)
		}
	}
	if a.Zero && !a.Log {
		include(0)
	}
	if lo > hi {
		lo, hi = 0, 1
	}
	if math.IsInf(least, 1) || max(-lo, hi) < 1e-290 {
		s.Log = false // there is nothing but zero to show
	}
	if s.Log && lo <= 0 {
		s.knee = math.Pow(10, math.Floor(math.Log10(max(least, 1e-5*max(-lo, hi)))+1e-9))
	}

	s.lo, s.hi = s.position(lo), s.position(hi)
	pad := 0.04 * (s.hi - s.lo)
	if s.hi-s.lo <= max(1e-290, 1e-12*max(math.Abs(s.lo), math.Abs(s.hi))) {
		_, above := widen(s.hi)
		if pad = above - s.hi; s.Log {
			pad = 0.5
		} else if a.Whole {
			pad = max(pad, 1)
		}
		s.lo, s.hi = s.lo-pad, s.hi+pad
		return s, nil
	}
	if a.Min == nil && (!a.Zero || lo != 0 || s.Log) {
		s.lo -= pad
	}
	if a.Max == nil && offScale(values) {
		s.hi += 4 * pad // so that infinity does not pass for the highest value
	} else if a.Max == nil {
		s.hi += pad
	}
	return s, nil
}

// mark chooses the ticks of an axis of the given length. A label may take up
// to room across the axis.
func (s *scale) mark(length, room float64, horizontal bool) {
	s.ticks, s.minor, s.slant = nil, nil, false
	if s.Categories != nil {
		s.markCategories(length, room, horizontal)
		return
	}
	if s.Bare {
		return
	}
	for _, v := range s.Ticks {
		if p := s.position(v); s.share(p) >= 0 && s.share(p) <= 1 {
			if s.ticks = append(s.ticks, tick{p, []string{number(v, 1, false)}}); !s.clear(length, horizontal) {
				s.ticks, s.minor = s.ticks[:len(s.ticks)-1], append(s.minor, p)
			}
		}
	}
	if s.ticks != nil {
		return
	}
	gap := 20.0
	if horizontal {
		gap = 30
	}
	for most := max(3, min(9, int(length/gap)+1)); most > 0; most-- {
		if s.markNumbers(most); s.clear(length, horizontal) {
			return
		}
	}
}

// clear reports whether no two labels touch.
func (s *scale) clear(length float64, horizontal bool) bool {
	for i := 1; i < len(s.ticks); i++ {
		a, b, need := s.ticks[i-1], s.ticks[i], leading*smallSize
		if horizontal {
			need = (widest(a.lines, smallSize)+widest(b.lines, smallSize))/2 + 7
		}
		if (s.share(b.at)-s.share(a.at))*length < need {
			return false
		}
	}
	return true
}

func (s *scale) markCategories(length, room float64, horizontal bool) {
	each := length / float64(max(1, len(s.Categories)))
	set := func(stride int, limit float64, lines int) {
		s.ticks = nil
		for i := 0; i < len(s.Categories); i += stride {
			s.ticks = append(s.ticks, tick{float64(i), wrap(s.Categories[i], smallSize, limit, lines)})
		}
	}
	stride := func(need float64) int { return max(1, int(math.Ceil(need/each-1e-9))) }
	longest := widest(s.Categories, smallSize)
	switch {
	case !horizontal:
		set(stride(smallSize+1), room, max(1, min(3, int(each/(leading*smallSize)))))
	case longest+4 <= each || longest < 2*smallSize:
		set(stride(longest+3), longest+1, 1)
	case each > 45:
		set(1, each-4, 3)
	default:
		s.slant = true
		set(stride(1.45*smallSize), room, 1)
	}
}

// markNumbers places at most the given number of ticks, on round values.
func (s *scale) markNumbers(most int) {
	lo, hi := s.value(s.lo), s.value(s.hi)
	s.ticks, s.minor = nil, nil
	add := func(v float64, text string) {
		if p := s.position(v); s.share(p) > -1e-9 && s.share(p) < 1+1e-9 {
			if text == "" {
				s.minor = append(s.minor, p)
			} else {
				s.ticks = append(s.ticks, tick{p, []string{text}})
			}
		}
	}
	if !s.Log || s.knee == 0 && s.hi-s.lo < 0.9 {
		step := roundStep((hi - lo) / float64(most))
		if s.Whole {
			step = max(step, 1)
		}
		scientific := step >= 1e5 || max(-lo, hi) >= 1e10 || step < 1e-5
		for i := range most + 2 {
			v := (math.Ceil(lo/step-1e-9) + float64(i)) * step
			add(v, number(v, step, scientific))
		}
		return
	}

	first, last := int(math.Floor(s.lo)), int(math.Floor(min(s.hi, 300)))
	signs := []float64{1}
	if s.knee > 0 {
		first, last = int(math.Round(math.Log10(s.knee))), int(math.Floor(math.Log10(min(max(-lo, hi), 1e300))))
		signs = []float64{-1, 1}
		add(0, "0")
	}
	decades := s.hi - s.lo
	stride := max(1, int(math.Ceil(decades/float64(most))))
	scientific := first < -4 || last > 3
	var between []float64 // the labels within a decade
	if 3*decades <= float64(most) || decades < 1.5 && most > 2 {
		between = []float64{2, 5}
	} else if decades < 2.5 && most > 3 {
		between = []float64{3}
	}
	for e := first; e <= last; e++ {
		unit := math.Pow10(e)
		for _, sign := range signs {
			for m := 1.0; m < 10; m++ {
				v := sign * m * unit
				if m == 1 && (last-e)%stride == 0 || slices.Contains(between, m) {
					add(v, number(v, unit, scientific))
				} else if decades < 9 && stride == 1 || m == 1 && decades < 40 {
					add(v, "")
				}
			}
		}
	}
	slices.SortFunc(s.ticks, func(a, b tick) int { return int(math.Copysign(1, a.at-b.at)) })
}

// roundStep returns the least of 1, 2 and 5 times a power of ten that is at least x.
func roundStep(x float64) float64 {
	unit := math.Pow(10, math.Floor(math.Log10(x)))
	for _, m := range []float64{1, 2, 5} {
		if m*unit >= x {
			return m * unit
		}
	}
	return 10 * unit
}

// number writes a tick's value with the digits that tell it from those a step away.
func number(v, step float64, scientific bool) string {
	if math.Abs(v) < step/2 {
		return "0"
	}
	last := int(math.Floor(math.Log10(step) + 1e-9))
	if !scientific {
		return strings.Replace(strconv.FormatFloat(v, 'f', max(0, -last), 64), "-", "−", 1)
	}
	digits := int(math.Floor(math.Log10(math.Abs(v))+1e-9)) - last
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', max(0, digits), 64), "e")
	e, _ := strconv.Atoi(exponent)
	if mantissa += "×"; mantissa == "1×" || mantissa == "-1×" {
		mantissa = strings.TrimSuffix(mantissa, "1×")
	}
	minus := strings.NewReplacer("-", "−")
	return minus.Replace(mantissa) + "10" + transpose(minus.Replace(strconv.Itoa(e)), baselines, superscripts)
}
