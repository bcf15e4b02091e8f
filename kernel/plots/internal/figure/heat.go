package figure

import (
	"image"
	"image/color"
	"math"
)

// levels returns the matrix by rows as n levels of the bar. If a side has more
// cells than most, neighbouring ones are averaged.
func (h *Heat) levels(bar *ColorBar, n, most int) (levels []uint8, rows, columns int) {
	rows, columns = min(h.Rows, most), min(h.Columns, most)
	levels = make([]uint8, 0, rows*columns)
	for r := range rows {
		for c := range columns {
			sum, count := 0.0, 0.0
			for i := r * h.Rows / rows; i < (r+1)*h.Rows/rows; i++ {
				for j := c * h.Columns / columns; j < (c+1)*h.Columns/columns; j++ {
					if v := h.At(i, j); !math.IsNaN(v) {
						sum, count = sum+v, count+1
					}
				}
			}
			levels = append(levels, uint8(bar.level(sum/count, n)))
		}
	}
	return levels, rows, columns
}

func (h *Heat) image(bar *ColorBar, most int) *image.Paletted {
	levels, rows, columns := h.levels(bar, shades, most)
	palette := make(color.Palette, shades+1)
	for i := range palette {
		palette[i] = shade(i, shades)
	}
	return &image.Paletted{Pix: levels, Stride: columns, Rect: image.Rect(0, 0, columns, rows), Palette: palette}
}

// enlarge returns the image at another size, without blending its pixels.
func enlarge(img *image.Paletted, w, h int) *image.Paletted {
	out := image.NewPaletted(image.Rect(0, 0, w, h), img.Palette)
	for y := range h {
		row := img.Pix[(2*y+1)*img.Rect.Dy()/(2*h)*img.Stride:]
		for x := range w {
			out.Pix[y*w+x] = row[(2*x+1)*img.Rect.Dx()/(2*w)]
		}
	}
	return out
}

// sharpen repeats each pixel of a small image, so that a viewer that smooths
// images blurs only the cells' very edges.
func sharpen(img *image.Paletted, side int) *image.Paletted {
	k := max(1, side/max(img.Rect.Dx(), img.Rect.Dy()))
	return enlarge(img, k*img.Rect.Dx(), k*img.Rect.Dy())
}
