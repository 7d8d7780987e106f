package page_test

import (
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// canvasSpy notes what the latest painting of a canvas wrote where, and counts its shapes and dashed outlines.
const canvasSpy = `{
	const pen = CanvasRenderingContext2D.prototype;
	const originals = {};
	window.stopSpying = () => void Object.assign(pen, originals);
	const spy = (name, note) => {
		const original = (originals[name] = pen[name]);
		pen[name] = function (...values) {
			note(this, ...values);
			return original.apply(this, values);
		};
	};
	spy("setTransform", ({canvas}) => (window.painted = {canvas, labels: [], shapes: 0, dashed: 0}));
	spy("fillText", (_, text, x, y) => painted.labels.push({text, x, y}));
	spy("fillRect", () => painted.shapes++);
	// A rectangle among pixels is counted at its top left corner.
	spy("putImageData", (_, {data, width}) => new Int32Array(data.buffer).forEach((pixel, i, pixels) => {
		if (pixel !== 0 && pixel !== pixels[i - 1] && pixel !== pixels[i - width]) painted.shapes++;
	}));
	spy("fill", () => painted.shapes++);
	spy("stroke", (context) => context.getLineDash().length > 0 && painted.dashed++);
}`

type point struct{ X, Y float64 }

type label struct {
	Text string
	point
}

// painting is what the canvas shows. Its points are on the screen.
type painting struct {
	Labels         []label
	Shapes, Dashed int
	Middle         point
}

// painted scrolls the timetable onto the screen, and returns what it shows.
func (p *tab) painted() painting {
	p.t.Helper()
	p.settle()
	return run(p, chromedp.Evaluate[painting](`{
		painted.canvas.parentElement.scrollIntoView({block: "nearest"});
		const {x, y, width, height} = painted.canvas.getBoundingClientRect();
		({
			Labels: painted.labels.map(label => ({Text: label.text, X: x + label.x, Y: y + label.y})),
			Shapes: painted.shapes, Dashed: painted.dashed, Middle: {X: x + width / 2, Y: y + height / 2},
		});
	}`))
}

func (p *tab) labels() []string {
	p.t.Helper()
	var texts []string
	for _, label := range p.painted().Labels {
		texts = append(texts, label.Text)
	}
	return texts
}

// placeOf returns where on the screen a text first stands in the canvas.
func (p *tab) placeOf(text string) point {
	p.t.Helper()
	for _, label := range p.painted().Labels {
		if label.Text == text {
			return label.point
		}
	}
	p.t.Fatalf("the timetable lacks %q among %q", text, p.labels())
	return point{}
}

func (p *tab) clickLabel(text string) {
	p.t.Helper()
	at := p.placeOf(text)
	p.do(chromedp.MouseClickXY(at.X+4, at.Y))
}

func (p *tab) drag(from point, right, down float64) {
	p.t.Helper()
	event := input.DispatchMouseEventParams{Type: "mousePressed", X: from.X, Y: from.Y, Button: "left", ClickCount: 1}
	p.do(command(input.DispatchMouseEvent, event))
	event.X, event.Y = from.X+right, from.Y+down
	for _, event.Type = range []input.DispatchMouseEventType{"mouseMoved", "mouseReleased"} {
		p.do(command(input.DispatchMouseEvent, event))
	}
}

// wheel turns the wheel up by a notch, with Ctrl held. Chromium wants both deltas, and a 0 is not sent.
func (p *tab) wheel(at point) {
	p.t.Helper()
	p.do(command(input.DispatchMouseEvent, input.DispatchMouseEventParams{Type: "mouseWheel", X: at.X, Y: at.Y, DeltaX: 1, DeltaY: -100, Modifiers: kb.ModifierCtrl.Int64()}))
}

// touch puts fingers down, moves them, and lifts them.
func (p *tab) touch(from, to []point) {
	p.t.Helper()
	send := func(kind input.DispatchTouchEventType, fingers []point) {
		points := []*input.TouchPoint{}
		for i, finger := range fingers {
			points = append(points, &input.TouchPoint{X: finger.X, Y: finger.Y, ID: new(float64(i))})
		}
		p.do(command(input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: points}))
		p.settle()
	}
	// Chromium queues touches, and aligns moves with frames. So each gets its frame, and the
	// fingers stay down until the view has followed them.
	before := p.text(rangeShown)
	send("touchStart", from)
	send("touchMove", to)
	p.awaitChange(rangeShown, before)
	send("touchEnd", nil)
}
