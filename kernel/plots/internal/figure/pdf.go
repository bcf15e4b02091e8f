package figure

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"strconv"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
)

// A pdfSurface drives the library behind gonum's vgpdf directly. vgpdf garbles
// all text outside ASCII, embeds whole fonts, and dates its files.
type pdfSurface struct {
	doc    *fpdf.Fpdf
	height float64
	images int
}

func (p *page) pdf() ([]byte, error) {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: p.w, Ht: p.h}})
	// The same figure gives the same file, so a paper's repository shows only real changes.
	doc.SetCatalogSort(true)
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetAutoPageBreak(false, 0)
	doc.AddUTF8FontFromBytes("LiberationSans", "", bytes.Clone(liberationsansregular.TTF))
	doc.AddPage()
	doc.SetFont("LiberationSans", "", textSize)
	doc.SetLineJoinStyle("round")
	painter{&pdfSurface{doc: doc, height: p.h}, p, printDPI / 72.0}.paint()
	var b bytes.Buffer
	err := doc.Output(&b)
	return b.Bytes(), err
}

func (s *pdfSurface) xy(p vg.Point) (x, y float64) { return float64(p.X), s.height - float64(p.Y) }

func (s *pdfSurface) SetColor(c color.Color) {
	n := color.NRGBAModel.Convert(c).(color.NRGBA)
	r, g, b := int(n.R), int(n.G), int(n.B)
	s.doc.SetDrawColor(r, g, b)
	s.doc.SetFillColor(r, g, b)
	s.doc.SetTextColor(r, g, b)
	s.doc.SetAlpha(float64(n.A)/255, "Normal")
}

func (s *pdfSurface) SetLineWidth(w vg.Length) { s.doc.SetLineWidth(float64(w)) }

func (s *pdfSurface) SetLineDash(pattern []vg.Length, offset vg.Length) {
	dash := make([]float64, len(pattern))
	for i, d := range pattern {
		dash[i] = float64(d)
	}
	s.doc.SetDashPattern(dash, float64(offset))
}

func (s *pdfSurface) Stroke(path vg.Path) { s.draw(path, "D") }
func (s *pdfSurface) Fill(path vg.Path)   { s.draw(path, "F") }

func (s *pdfSurface) draw(path vg.Path, style string) {
	for _, part := range path {
		switch x, y := s.xy(part.Pos); part.Type {
		case vg.MoveComp:
			s.doc.MoveTo(x, y)
		case vg.LineComp:
			s.doc.LineTo(x, y)
		case vg.CloseComp:
			s.doc.ClosePath()
		case vg.ArcComp: // always a whole circle, drawn as four Bézier curves
			const k = 4 * (math.Sqrt2 - 1) / 3
			u, v := float64(part.Radius), 0.0
			for range 4 {
				s.doc.CurveBezierCubicTo(x+u-k*v, y+v+k*u, x-v+k*u, y+u+k*v, x-v, y+u)
				u, v = -v, u
			}
		}
	}
	s.doc.DrawPath(style)
}

func (s *pdfSurface) write(text string, at vg.Point, size, angle float64) {
	x, y := s.xy(at)
	s.doc.SetFontSize(size)
	if angle != 0 {
		s.doc.TransformBegin()
		defer s.doc.TransformEnd()
		s.doc.TransformRotate(angle*180/math.Pi, x, y)
	}
	s.doc.Text(x, y, drawable(text))
}

func (s *pdfSurface) cells(r vg.Rectangle, img *image.Paletted) {
	// fpdf orders images by their width, so no two may have the same if the file is to repeat.
	s.images++
	img = sharpen(img, 1000)
	img = enlarge(img, img.Rect.Dx()+s.images-1, img.Rect.Dy())
	var b bytes.Buffer
	if err := png.Encode(&b, img); err != nil {
		s.doc.SetError(err)
		return
	}
	name, options := strconv.Itoa(s.images), fpdf.ImageOptions{ImageType: "png", AllowNegativePosition: true}
	s.SetColor(Ink) // opaque
	s.doc.RegisterImageOptionsReader(name, options, &b)
	x, y := s.xy(vg.Point{X: r.Min.X, Y: r.Max.Y})
	s.doc.ImageOptions(name, x, y, float64(r.Size().X), float64(r.Size().Y), false, options, 0, "")
}
