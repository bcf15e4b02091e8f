// Package plots draws runs, experiments and landscapes, for a notebook and for a paper.
//
// Each function returns a Figure, which is only a description: nothing is run,
// read or drawn until it is shown or saved, and any error comes out then.
//
//	lab.Show(plots.Convergence(run))
//	lab.Show(plots.ARPD(experiment).Against("2014").Interactive())
//	err := plots.ARPD(experiment).Save("arpd.pdf")
//
// Runs that are missing, interrupted or failed are never part of an average,
// and a note under the figure counts them.
package plots

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/permlab/permlab/kernel/internal/save"
	"github.com/permlab/permlab/kernel/plots/internal/figure"
)

// A Figure is a plot and its settings. Each setting returns a changed copy, so
// they chain. A setting that does not apply to the plot is an error.
type Figure struct {
	name  string
	build func(settings) (*figure.Figure, error)
	// takes lists the settings that apply to this plot, besides those that apply to all.
	takes []string
	used  []string
	settings
}

type settings struct {
	title          *string
	x, y           axisSettings
	width, height  float64
	interactive    bool
	noCaption      bool
	against        string
	values         bool
	byTime         bool
	byInstance     bool
	at, population *int64
	within         []float64
	alpha          *float64
}

type axisSettings struct {
	label    *string
	log      *bool
	min, max *float64
}

// plot returns a figure that takes the settings named in a list with spaces.
func plot(name, takes string, build func(settings) (*figure.Figure, error)) Figure {
	return Figure{name: name, takes: strings.Fields(takes), build: build}
}

// The settings of a numeric axis.
const (
	xAxis = " LogX XRange "
	yAxis = " LogY YRange "
)

func (f Figure) using(setting string) Figure {
	f.used = append(slices.Clip(f.used), setting)
	return f
}

// Title replaces the title; "" removes it.
func (f Figure) Title(title string) Figure { f.title = &title; return f }

// XLabel replaces the label of the horizontal axis.
func (f Figure) XLabel(label string) Figure { f.x.label = &label; return f }

// YLabel replaces the label of the vertical axis.
func (f Figure) YLabel(label string) Figure { f.y.label = &label; return f }

// NoCaption leaves out the title and the line that explains the marks, for a
// paper that has a caption of its own. Notes on the data, such as missing runs, stay.
func (f Figure) NoCaption() Figure { f.noCaption = true; return f }

// Size sets the size on paper, in millimetres. Text keeps its size of 7 to 9
// points. A width of 0 means a column of 85 mm, or a page of 175 mm for a
// figure that needs it; a height of 0 means what suits the width.
func (f Figure) Size(width, height float64) Figure { f.width, f.height = width, height; return f }

// Interactive shows the figure as an ECharts chart, with values under the
// pointer, zooming, and a legend that hides series.
func (f Figure) Interactive() Figure { f.interactive = true; return f }

// LogX makes the horizontal axis logarithmic or linear. A logarithmic axis
// whose data reach zero or below is linear next to zero.
func (f Figure) LogX(on bool) Figure { f.x.log = &on; return f.using("LogX") }

// LogY is like LogX, for the vertical axis.
func (f Figure) LogY(on bool) Figure { f.y.log = &on; return f.using("LogY") }

// XRange fixes the ends of the horizontal axis.
func (f Figure) XRange(from, to float64) Figure {
	f.x.min, f.x.max = &from, &to
	return f.using("XRange")
}

// YRange fixes the ends of the vertical axis.
func (f Figure) YRange(from, to float64) Figure {
	f.y.min, f.y.max = &from, &to
	return f.using("YRange")
}

// Against names the reference of the deviations: one of the instances'
// References, such as "2014", or "best found" for the best value among the
// runs. The default is "best known", or "best found" where no value is published.
func (f Figure) Against(reference string) Figure { f.against = reference; return f.using("Against") }

// Values shows the objective's own values instead of deviations, with a panel for each instance.
func (f Figure) Values() Figure { f.values = true; return f.using("Values") }

// ByTime measures cost in seconds instead of evaluations.
func (f Figure) ByTime() Figure { f.byTime = true; return f.using("ByTime") }

// ByInstance shows each instance apart, instead of gathering instances.
func (f Figure) ByInstance() Figure { f.byInstance = true; return f.using("ByInstance") }

// Within sets the targets, as deviations from the reference in percent. The
// cost of a target other than a run's own is read from its thinned trace, and
// may be up to 6% too high.
func (f Figure) Within(percent float64, more ...float64) Figure {
	f.within = append([]float64{percent}, more...)
	return f.using("Within")
}

// Alpha sets the level of significance. The default is 0.05.
func (f Figure) Alpha(level float64) Figure { f.alpha = &level; return f.using("Alpha") }

// At picks the snapshot that is nearest to a number of evaluations.
func (f Figure) At(evaluations int64) Figure { f.at = &evaluations; return f.using("At") }

// Population keeps only the snapshots of populations of one size.
func (f Figure) Population(size int) Figure {
	f.population = new(int64(size))
	return f.using("Population")
}

func (a axisSettings) apply(to *figure.Axis) {
	if a.label != nil {
		to.Label = *a.label
	}
	if a.log != nil {
		to.Log = *a.log
	}
	if a.min != nil {
		to.Min, to.Max = a.min, a.max
	}
}

// describe builds the figure and applies the settings that all plots share.
func (f Figure) describe() (*figure.Figure, error) {
	if f.build == nil {
		return nil, errors.New("the figure is empty; make one with a function such as Convergence")
	}
	for _, setting := range f.used {
		if !slices.Contains(f.takes, setting) {
			return nil, fmt.Errorf("the setting %s does not apply to this plot", setting)
		}
	}
	for _, mm := range []float64{f.width, f.height} {
		if mm != 0 && !(mm >= 25 && mm <= 1200) {
			return nil, fmt.Errorf("a side of %v mm is outside 25 to 1200; Size takes millimetres, and 0 for the default", mm)
		}
	}
	d, err := f.build(f.settings)
	if err != nil {
		return nil, err
	}
	if f.noCaption {
		d.Title, d.Caption = "", ""
	}
	if f.title != nil {
		d.Title = *f.title
	}
	d.Width, d.Height = f.width*figure.Millimetre, f.height*figure.Millimetre
	for _, panels := range [][]figure.Panel{d.Panels, d.Frames} {
		for i := range panels {
			f.x.apply(&panels[i].X)
			f.y.apply(&panels[i].Y)
		}
	}
	return d, nil
}

func (f Figure) explain(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", strings.TrimSuffix("plots."+f.name, "."), err)
}

// Display returns the figure as a bundle of MIME types, for lab.Show: SVG or
// HTML, with a PNG image and a line of text for viewers that show neither.
func (f Figure) Display() (map[string]any, error) {
	d, err := f.describe()
	if err != nil {
		return nil, f.explain(err)
	}
	svg, png, err := d.Screen()
	if err != nil {
		return nil, f.explain(err)
	}
	bundle := map[string]any{"text/plain": "Figure. " + d.Summary(), "image/png": png}
	if !f.interactive {
		bundle["image/svg+xml"] = svg
	} else if bundle["text/html"], err = d.Frame(); err != nil {
		return nil, f.explain(err)
	}
	return bundle, nil
}

// Save writes the figure in the format that the file's name ends in: .pdf, .svg,
// .png (at 600 dpi), or .html for the interactive form. It makes any missing
// folders, and leaves an existing file alone if it fails.
func (f Figure) Save(path string) error {
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if !slices.Contains([]string{"pdf", "svg", "png", "html"}, format) {
		return f.explain(fmt.Errorf("cannot save %q; the name must end in .pdf, .svg, .png or .html", path))
	}
	d, err := f.describe()
	if err != nil {
		return f.explain(err)
	}
	data, err := d.File(format)
	if err != nil {
		return f.explain(err)
	}
	return f.explain(save.File(path, data))
}
