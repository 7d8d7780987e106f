package export

import (
	"bufio"
	"fmt"
	"html"
	"io"
	"slices"
	"strconv"
	"unicode/utf8"
)

// The picture's measures, in its own units.
const (
	pictureWidth = 1000
	plotLeft     = 112.0
	plotWidth    = 856.0
	headingDepth = 64.0
	demandDepth  = 84.0
	letterWidth  = 7.0
	// textDepth is the least depth that holds a line of text, and laneLetters fit left of the plot.
	textDepth   = 16.0
	laneLetters = 15

	// mostLanes, mostBars and mostLetters, of a bar's name, bound the picture's size, whatever the plan's.
	mostLanes   = 400
	mostBars    = 20_000
	mostLetters = 120
)

const ink, faintInk, ruleInk = "#1f2937", "#5b6472", "#e2e5ea"

// palette is light enough for dark text.
var palette = []string{
	"#8fb8e8", "#f2b880", "#94d2a5", "#eba0a6", "#bfa9e3", "#e6d37c", "#86d0d4", "#d9a8cf", "#bcc98a", "#b9bfc9",
	"#cfe0f7", "#c9a68c", "#d2efc6", "#fbd5df", "#faeebe",
}

// drawing is a chart being written. Its writer keeps the first error for Flush.
type drawing struct {
	Chart
	w                    *bufio.Writer
	lanes                int
	top, laneDepth, foot float64
	// legend holds the first series drawn; more says that there are others.
	legend []int
	more   bool
}

// WriteSVG draws the chart. Bars too thin to see are drawn as one.
func (c Chart) WriteSVG(out io.Writer) error {
	d := &drawing{Chart: c, w: bufio.NewWriter(out), lanes: min(max(c.Lanes, 1), mostLanes), top: headingDepth}
	if d.To <= d.From {
		d.To = d.From + 1
	}
	if c.Demand != nil {
		d.top += demandDepth
	}
	d.laneDepth = min(max(520/float64(d.lanes), 3), 38)
	d.foot = d.top + float64(d.lanes)*d.laneDepth

	d.printf(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %.0f" width="%[1]d" height="%.0[2]f" role="img" font-family="system-ui, sans-serif" font-size="12">`+"\n",
		pictureWidth, d.foot+100)
	d.printf("<title>%s</title>\n"+`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n", escape(c.Title+". "+c.Subtitle))
	d.printf(`<text x="16" y="26" font-size="16" font-weight="600" fill="%s">%s</text>`+"\n", ink, escape(c.Title))
	d.text(16, 46, "start", faintInk, c.Subtitle)
	d.axis()
	d.demand()
	d.laneLabels()
	d.bars()
	d.key()
	d.printf("</svg>\n")
	return d.w.Flush()
}

func escape(text string) string { return html.EscapeString(oneLine(text)) }

func (d *drawing) printf(format string, args ...any) { fmt.Fprintf(d.w, format, args...) }

func (d *drawing) x(at float64) float64 {
	return plotLeft + plotWidth*min(max((at-d.From)/(d.To-d.From), 0), 1)
}

func (d *drawing) text(x, y float64, anchor, fill, text string) {
	d.printf(`<text x="%.1f" y="%.1f" text-anchor="%s" fill="%s" pointer-events="none">%s</text>`+"\n", x, y, anchor, fill, escape(text))
}

func (d *drawing) box(x, y, width, height float64, fill, tip string) {
	d.printf(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" fill="%s"`, x, y, width, height, fill)
	if tip == "" {
		d.printf("/>\n")
		return
	}
	d.printf("><title>%s</title></rect>\n", escape(tip))
}

func (d *drawing) axis() {
	for _, shade := range d.Shades[:min(len(d.Shades), mostLanes)] {
		d.shade(shade)
	}
	for _, mark := range d.Marks {
		d.box(d.x(mark.At)-0.5, headingDepth, 1, d.foot-headingDepth+4, ruleInk, "")
		d.text(d.x(mark.At), d.foot+18, "middle", faintInk, mark.Label)
	}
}

func (d *drawing) shade(s Shade) {
	left, right := d.x(s.From), d.x(s.To)
	if right <= left || s.Channel > d.lanes {
		return
	}
	top, depth, baseline := d.top, d.foot-d.top, d.top-1
	if s.Channel > 0 {
		top, depth = d.top+float64(s.Channel-1)*d.laneDepth, d.laneDepth
		baseline = top + depth/2 + 4
	}
	d.box(left, top, right-left, depth, "#eceef2", d.ShadeLabel+": "+d.Describe(s.From, s.To))
	if right-left > letterWidth*float64(len(d.ShadeLabel)) && depth >= textDepth {
		d.text((left+right)/2, baseline, "middle", faintInk, d.ShadeLabel)
	}
}

func (d *drawing) demand() {
	if d.Demand == nil {
		return
	}
	bins := make([]float64, 107)
	for at, weight := range d.Demand {
		bins[min(int((d.x(at)-plotLeft)/plotWidth*float64(len(bins))), len(bins)-1)] += weight
	}
	base, width, peak := d.top-12, plotWidth/float64(len(bins)), slices.Max(bins)
	for i, weight := range bins {
		if weight > 0 {
			height := max(weight/peak*(demandDepth-20), 1)
			d.box(plotLeft+float64(i)*width, base-height, width-1, height, "#7c8798", "")
		}
	}
	d.box(plotLeft, base, plotWidth, 1, ruleInk, "")
	d.text(plotLeft-10, base-32, "end", ink, d.DemandLabel)
	d.text(plotLeft-10, base-17, "end", faintInk, "peak "+strconv.FormatFloat(peak, 'g', 6, 64))
}

func (d *drawing) laneLabels() {
	every := int(14/d.laneDepth) + 1
	for lane := 0; lane < d.lanes; lane += every {
		y := d.top + (float64(lane)+0.5)*d.laneDepth + 4
		if d.Note != nil && d.laneDepth >= 30 {
			y -= 7
			d.text(plotLeft-10, y+14, "end", faintInk, d.Note(lane))
		}
		d.text(plotLeft-10, y, "end", ink, shorten(d.Lineup.Name(lane+1), laneLetters))
	}
}

func (d *drawing) bars() {
	thinnest := max(0.8, plotWidth*float64(d.lanes)/mostBars)
	drawnTo := make([]float64, d.lanes)
	for bar := range d.Bars {
		if bar.Lane >= d.lanes || d.x(bar.To) <= drawnTo[bar.Lane] {
			continue
		}
		left := max(d.x(bar.From), drawnTo[bar.Lane])
		width := max(d.x(bar.To)-left, thinnest)
		drawnTo[bar.Lane] = left + width - 1e-6
		name, y, gap := shorten(d.Name(bar.Series), mostLetters), d.top+float64(bar.Lane)*d.laneDepth, d.laneDepth/10
		if bar.Pinned {
			name += " (pinned)"
		}
		d.box(left, y+gap, width-min(width/8, 1), d.laneDepth-2*gap, palette[bar.Series%len(palette)], name+": "+d.Describe(bar.From, bar.To))
		if bar.Pinned {
			d.box(left, y+gap, min(width, 3), d.laneDepth-2*gap, ink, "")
		}
		if label := shorten(name, int((width-8)/letterWidth)); label != "" && d.laneDepth >= textDepth {
			d.text(left+5, y+d.laneDepth/2+4, "start", ink, label)
		}
		if known := slices.Contains(d.legend, bar.Series); !known && len(d.legend) < len(palette) {
			d.legend = append(d.legend, bar.Series)
		} else if !known {
			d.more = true
		}
	}
}

// shorten cuts text to so many letters, or to nothing if too few would be left.
func shorten(text string, letters int) string {
	switch {
	case utf8.RuneCountInString(text) <= letters:
		return text
	case letters < 4:
		return ""
	}
	return string([]rune(text)[:letters-1]) + "…"
}

// key names the colours, if there are few enough for each to mean one series.
func (d *drawing) key() {
	const perRow, columnWidth = 5, plotWidth / 5
	switch {
	case d.Lanes > d.lanes:
		d.text(plotLeft, d.foot+48, "start", faintInk, fmt.Sprintf("The first %d of %d channels are shown.", d.lanes, d.Lanes))
	case d.more || slices.ContainsFunc(d.legend, func(series int) bool { return series >= len(palette) }):
		d.text(plotLeft, d.foot+48, "start", faintInk, "Colours repeat; point at a bar for its name.")
	case len(d.legend) > 1:
		slices.Sort(d.legend)
		for i, series := range d.legend {
			x, y := plotLeft+float64(i%perRow)*columnWidth, d.foot+48+float64(i/perRow)*20
			d.box(x, y-10, 12, 12, palette[series], "")
			d.text(x+18, y, "start", ink, shorten(d.Name(series), 22))
		}
	}
}
