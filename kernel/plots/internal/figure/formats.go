package figure

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"html"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Millimetre is a millimetre in points.
const Millimetre = 72 / 25.4

const (
	columnWidth = 85 * Millimetre
	pageWidth   = 175 * Millimetre
	printDPI    = 600
	// On screen a point is 1.75 pixels, which makes the labels as large as a notebook's text.
	screenDPI = 126
	zoom      = screenDPI / 72.0
)

func (f *Figure) onScreen() (*page, error) {
	switch {
	case f.Wide:
		return f.lay(pageWidth)
	case len(f.Panels) == 1 && f.Panels[0].Aspect >= 1:
		return f.lay(310)
	}
	return f.lay(390)
}

// Screen returns the figure as an SVG and a PNG image for a notebook.
func (f *Figure) Screen() (svg string, png []byte, err error) {
	p, err := f.onScreen()
	if err != nil {
		return "", nil, err
	}
	if svg, err = p.svg(zoom, "", zoom); err != nil {
		return "", nil, err
	}
	png, err = encode(reduce(p.raster(screenDPI)), screenDPI)
	return svg, png, err
}

// File returns the figure at its size on paper, as "svg", "pdf" or "png", or
// its interactive form as "html".
func (f *Figure) File(format string) ([]byte, error) {
	if format == "html" {
		doc, _, _, err := f.document()
		return []byte(doc), err
	}
	w := columnWidth
	if f.Wide {
		w = pageWidth
	}
	p, err := f.lay(w)
	if err != nil {
		return nil, err
	}
	switch format {
	case "svg":
		svg, err := p.svg(1, "pt", printDPI/72.0)
		return []byte(svg), err
	case "pdf":
		return p.pdf()
	}
	// A poster gets fewer dots, so that its image stays within 160 MB of memory.
	dpi := min(printDPI, int(72*math.Sqrt(40e6/(p.w*p.h))))
	return encode(p.raster(dpi), dpi)
}

// Summary returns the figure's title and axes in words, and its notes.
func (f *Figure) Summary() string {
	p := f.Panels[0]
	labels := []string{p.Y.Label, p.X.Label}
	if p.Heat != nil {
		labels = []string{f.Bar.Label}
	}
	about := strings.Join(slices.DeleteFunc(labels, func(s string) bool { return s == "" }), " against ")
	lines := append([]string{strings.Trim(f.Title+": "+about, ": ")}, f.remarks()...)
	for i, s := range lines {
		lines[i] = clean(s)
	}
	return strings.Join(lines, "\n")
}

func writeOn(c vg.Canvas, text string, at vg.Point, size, angle float64) {
	if angle != 0 {
		c.Push()
		defer c.Pop()
		c.Translate(at)
		c.Rotate(angle)
		at = vg.Point{}
	}
	c.FillString(face(size), at, text)
}

type svgSurface struct{ *vgsvg.Canvas }

func (s svgSurface) write(text string, at vg.Point, size, angle float64) {
	writeOn(s.Canvas, text, at, size, angle)
}

func (s svgSurface) cells(r vg.Rectangle, img *image.Paletted) { s.DrawImage(r, sharpen(img, 256)) }

// svgFixes amends vgsvg's markup. Each pattern holds a character that is
// escaped in text, so none can match what a user wrote.
var svgFixes = strings.NewReplacer(
	`style="font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;`, `style="`,
	`<image `, `<image preserveAspectRatio="none" style="image-rendering:pixelated" `,
	`"data:image/jpg;`, `"data:image/png;`,
)

func (p *page) svg(scale float64, unit string, cellsPerPoint float64) (string, error) {
	c := vgsvg.New(vg.Length(p.w), vg.Length(p.h))
	painter{svgSurface{c}, p, cellsPerPoint}.paint()
	var b strings.Builder
	if _, err := c.WriteTo(&b); err != nil {
		return "", err
	}
	// vgsvg's own header names no fallback fonts and only knows the size on paper.
	_, body, _ := strings.Cut(b.String(), "<g ")
	return fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%.5g%s" height="%.5g%s" viewBox="0 0 %.5g %.5g"`+
		` role="img" font-family="Liberation Sans,Arial,Helvetica,sans-serif" stroke-linejoin="round"><desc>%s</desc>`+"\n<g %s",
		p.w*scale, unit, p.h*scale, unit, p.w, p.h, html.EscapeString(p.Summary()), svgFixes.Replace(body)), nil
}

type rasterSurface struct{ *vgimg.Canvas }

func (s rasterSurface) write(text string, at vg.Point, size, angle float64) {
	// vgimg exaggerates kerning until letters touch, so each is placed on its own.
	sin, cos := math.Sincos(angle)
	for _, r := range text {
		writeOn(s.Canvas, drawable(string(r)), at, size, angle)
		at = at.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(vg.Length(size * advance(r))))
	}
}

func (s rasterSurface) cells(r vg.Rectangle, img *image.Paletted) {
	_, h := s.Size()
	dots := func(l vg.Length) int { return int(math.Round(l.Dots(s.DPI()))) }
	to := image.Rect(dots(r.Min.X), dots(h-r.Max.Y), dots(r.Max.X), dots(h-r.Min.Y))
	draw.Draw(s.Image(), to, enlarge(img, to.Dx(), to.Dy()), image.Point{}, draw.Src)
}

func (p *page) raster(dpi int) *image.RGBA {
	c := vgimg.NewWith(vgimg.UseWH(vg.Length(p.w), vg.Length(p.h)), vgimg.UseDPI(dpi))
	painter{rasterSurface{c}, p, float64(dpi) / 72}.paint()
	return c.Image().(*image.RGBA)
}

// reduce returns the image in 256 colours, which takes a third of the bytes.
// They are the commonest ones, each unlike those before it.
func reduce(img *image.RGBA) *image.Paletted {
	pixel := func(i int) uint32 { return binary.BigEndian.Uint32(img.Pix[4*i:]) >> 8 }
	out := image.NewPaletted(img.Rect, nil)
	counts := map[uint32]int{}
	for i := 0; i < len(out.Pix); {
		start := i
		for i < len(out.Pix) && pixel(i) == pixel(start) {
			i++
		}
		counts[pixel(start)] += i - start
	}
	colors := slices.SortedFunc(maps.Keys(counts), func(a, b uint32) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
	var chosen []color.NRGBA
	nearest := func(c color.NRGBA) (index, distance int) {
		distance = math.MaxInt
		for i, d := range chosen {
			r, g, b := int(c.R)-int(d.R), int(c.G)-int(d.G), int(c.B)-int(d.B)
			if sum := r*r + g*g + b*b; sum < distance {
				index, distance = i, sum
			}
		}
		return index, distance
	}
	for _, c := range colors {
		if _, d := nearest(rgb(c)); len(chosen) < 256 && (d > 150 || len(chosen) < 96) {
			chosen, out.Palette = append(chosen, rgb(c)), append(out.Palette, rgb(c))
		}
	}
	index := make(map[uint32]uint8, len(colors))
	for _, c := range colors {
		i, _ := nearest(rgb(c))
		index[c] = uint8(i)
	}
	for i := range out.Pix {
		if i > 0 && pixel(i) == pixel(i-1) {
			out.Pix[i] = out.Pix[i-1]
		} else {
			out.Pix[i] = index[pixel(i)]
		}
	}
	return out
}

// encode returns a PNG file that states its resolution, so that LaTeX and word
// processors place it at its true size.
func encode(img image.Image, dpi int) ([]byte, error) {
	var b bytes.Buffer
	if err := png.Encode(&b, img); err != nil {
		return nil, err
	}
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(float64(dpi)/0.0254)))
	chunk := slices.Concat([]byte("\x00\x00\x00\x09pHYs"), perMetre, perMetre, []byte{1})
	chunk = binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(chunk[4:]))
	const header = 33 // the signature and the IHDR chunk
	return slices.Insert(b.Bytes(), header, chunk...), nil
}
