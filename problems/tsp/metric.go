package tsp

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/permlab/permlab/problems/internal/exact"
)

// A Metric turns coordinates into distances. It is one of the constants, or a
// weight type of TSPLIB (Reinelt, ORSA Journal on Computing 3, 1991), which
// rounds to whole numbers by a rule of its own: "EUC_2D", "EUC_3D", "CEIL_2D",
// "MAN_2D", "MAN_3D", "MAX_2D", "MAX_3D", "ATT", "GEO", "XRAY1" or "XRAY2".
type Metric string

const (
	// Euclidean is the straight distance in two or three dimensions. Each is held
	// to the decimal place that gives the width of the instance 11 digits.
	Euclidean Metric = "EUCLIDEAN"
	// GreatCircle takes latitude and longitude in decimal degrees, and gives
	// kilometres, to the metre, on a sphere of radius 6371.0088 km.
	GreatCircle Metric = "GREAT_CIRCLE"
)

type point [3]float64

// A rule's measure returns a distance of which the integer part counts. The
// conversions to float64 in the measures forbid fused multiply-add, which would
// round some distances differently on some processors.
type rule struct {
	dimensions int
	measure    func(a, b *point) float64
	kind       ruleKind
}

type ruleKind int

const (
	rounded ruleKind = iota
	unrounded
	degrees
)

var rules = map[Metric]rule{
	Euclidean:   {2, straight, unrounded},
	GreatCircle: {2, greatCircle, degrees},
	"EUC_2D":    {2, nearestStraight, rounded},
	"EUC_3D":    {3, nearestStraight, rounded},
	"CEIL_2D":   {2, func(a, b *point) float64 { return math.Ceil(straight(a, b)) }, rounded},
	"MAN_2D":    {2, manhattan, rounded},
	"MAN_3D":    {3, manhattan, rounded},
	"MAX_2D":    {2, maximum, rounded},
	"MAX_3D":    {3, maximum, rounded},
	"ATT":       {2, func(a, b *point) float64 { return math.Ceil(math.Sqrt(squared(a, b) / 10)) }, rounded},
	"GEO":       {2, geographic, rounded},
	"XRAY1":     {3, crystal(1, 1, 1), rounded},
	"XRAY2":     {3, crystal(1.25, 1.5, 1.15), rounded},
}

func (m Metric) rule() (rule, error) {
	r, ok := rules[m]
	if !ok {
		var names []string
		for _, name := range slices.Sorted(maps.Keys(rules)) {
			names = append(names, string(name))
		}
		return r, fmt.Errorf("unknown weight type %.40q; those for coordinates are %s", string(m), strings.Join(names, ", "))
	}
	return r, nil
}

// fit returns the measure and the scale for a set of points, having checked
// that every tour has an exact length.
func (r rule) fit(points []point) (measure func(a, b *point) float64, scale float64, err error) {
	low, high := box(points)
	if max(-slices.Min(low[:]), slices.Max(high[:])) > exact.Limit {
		return nil, 0, exact.ErrRange
	}
	measure, scale = r.measure, 1
	switch r.kind {
	case degrees:
		if low[0] < -90 || high[0] > 90 || low[1] < -180 || high[1] > 360 {
			return nil, 0, fmt.Errorf("latitudes run from %v to %v and longitudes from %v to %v; these are not degrees, or they are swapped", low[0], high[0], low[1], high[1])
		}
		return measure, 1000, nil
	case unrounded:
		for width := straight(&low, &high); width*scale < 1e10 && scale < 1e22; {
			scale *= 10
		}
		measure = func(a, b *point) float64 { return float64(straight(a, b)*scale) + 0.5 }
	}
	// No measure passes that of the box's diagonal by more than a bounded angle's worth.
	if (max(measure(&low, &high), manhattan(&low, &high))+1e5)*float64(len(points)) > exact.Limit {
		return nil, 0, exact.ErrRange
	}
	return measure, scale, nil
}

// roundedTo returns a measure in units of a decimal place, for a rule that is not one of TSPLIB's.
func (r rule) roundedTo(decimals int) func(a, b *point) float64 {
	distance, scale := straight, math.Pow10(decimals)
	if r.kind == degrees {
		distance, scale = metres, scale/1000
	}
	return func(a, b *point) float64 { return float64(distance(a, b)*scale) + 0.5 }
}

// box returns the least and the greatest of each coordinate.
func box(points []point) (low, high point) {
	low, high = points[0], points[0]
	for _, p := range points {
		for k, x := range p {
			low[k], high[k] = min(low[k], x), max(high[k], x)
		}
	}
	return low, high
}

// pointNotes tells of coordinates that do not suit their metric.
func (p *Problem) pointNotes(metric Metric) []string {
	low, high := box(p.points)
	if latitude := max(-low[0], high[0]); metric == "GEO" && latitude > 90 {
		return []string{fmt.Sprintf("GEO takes the first coordinate for a latitude, but one is %v degrees from the equator; for points in a plane use EUC_2D", latitude)}
	}
	const coarse = 10 // units across the whole instance
	allWhole := !slices.ContainsFunc(p.points, func(a point) bool { return a != point{math.Trunc(a[0]), math.Trunc(a[1]), math.Trunc(a[2])} })
	if across := int64(p.measure(&low, &high)); across < coarse && low != high && (!allWhole || across == 0) {
		return []string{fmt.Sprintf("the cities lie so close that the distances round to few values or to 0, none above %v; scale the coordinates up", float64(across)/p.scale)}
	}
	return nil
}

func squared(a, b *point) float64 {
	x, y, z := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return float64(x*x) + float64(y*y) + float64(z*z)
}

func straight(a, b *point) float64        { return math.Sqrt(squared(a, b)) }
func nearestStraight(a, b *point) float64 { return math.Sqrt(squared(a, b)) + 0.5 }

func manhattan(a, b *point) float64 {
	return math.Abs(a[0]-b[0]) + math.Abs(a[1]-b[1]) + math.Abs(a[2]-b[2]) + 0.5
}

func maximum(a, b *point) float64 {
	return max(math.Abs(a[0]-b[0]), math.Abs(a[1]-b[1]), math.Abs(a[2]-b[2])) + 0.5
}

// crystal is the time that a diffractometer's three motors take, the first of
// which may turn either way.
func crystal(speedX, speedY, speedZ float64) func(a, b *point) float64 {
	return func(a, b *point) float64 {
		x := math.Abs(a[0] - b[0])
		return float64(100*max(min(x, math.Abs(x-360))/speedX, math.Abs(a[1]-b[1])/speedY, math.Abs(a[2]-b[2])/speedZ)) + 0.5
	}
}

// geographic takes degrees.minutes. TSPLIB's text rounds the degrees, but its
// optima come from truncating them, with this value of pi.
func geographic(a, b *point) float64 {
	radians := func(x float64) float64 {
		whole := math.Trunc(x)
		return 3.141592 * (whole + 5*(x-whole)/3) / 180
	}
	latitudeA, latitudeB := radians(a[0]), radians(b[0])
	q1, q2, q3 := math.Cos(radians(a[1])-radians(b[1])), math.Cos(latitudeA-latitudeB), math.Cos(latitudeA+latitudeB)
	cosine := (float64((1+q1)*q2) - float64((1-q1)*q3)) / 2
	return float64(6378.388*math.Acos(max(-1, min(1, cosine)))) + 1
}

func greatCircle(a, b *point) float64 { return metres(a, b) + 0.5 }

// metres is the haversine formula.
func metres(a, b *point) float64 {
	const radian = math.Pi / 180
	north, east := math.Sin((a[0]-b[0])*(radian/2)), math.Sin((a[1]-b[1])*(radian/2))
	h := float64(north*north) + float64(math.Cos(a[0]*radian)*math.Cos(b[0]*radian)*east*east)
	return float64(2 * 6371008.8 * math.Asin(math.Sqrt(min(1, h))))
}
