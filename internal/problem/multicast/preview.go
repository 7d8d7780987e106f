package multicast

import (
	"cmp"
	"io"
	"slices"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem"
)

// PreviewRequest asks how a request is read, without solving it.
type PreviewRequest struct {
	model   *model
	columns []previewColumn

	warnings []string
}

// ReadPreview converts a document of Kind.RequestShape. It refuses what a solve would refuse as it reads.
func ReadPreview(doc *input.Document) (*PreviewRequest, error) {
	request, err := Kind.Read(doc)
	if err != nil {
		return nil, err
	}
	preview := &PreviewRequest{warnings: request.Warnings()}
	preview.model, _ = request.Model.(*model)
	for _, field := range columns.Fields {
		if header := headerOf(doc.Root(), field.Name); header != "" {
			preview.columns = append(preview.columns, previewColumn{Field: field.Name, Header: header})
		}
	}
	return preview, nil
}

// headerOf returns the header of the table's column that gave a field. The lookup's column
// goes to the titles, or to the request itself if no title is named.
func headerOf(root input.Object, field string) string {
	if field == columns.Lookup.Value {
		return cmp.Or(root.List(columns.Lookup.List).Header(field), root.Header(field))
	}
	return root.List(columns.List).Header(field)
}

// Preview is the contract's MulticastPreview.
type Preview struct {
	Columns   []previewColumn  `json:"columns"`
	Bookings  int              `json:"bookings"`
	First     jsontext.Value   `json:"first,omitzero"`
	Last      jsontext.Value   `json:"last,omitzero"`
	Titles    []previewTitle   `json:"titles"`
	Lineup    []previewChannel `json:"lineup"`
	Pinned    []previewPin     `json:"pinned"`
	Estimates []estimate       `json:"estimates"`
	Unit      string           `json:"unit,omitzero"`
	Timezone  string           `json:"timezone,omitzero"`
	Warnings  []string         `json:"warnings"`
}

type previewColumn struct {
	Field  string `json:"field"`
	Header string `json:"header"`
}

type previewTitle struct {
	ID       string          `json:"id,omitzero"`
	Name     string          `json:"name,omitzero"`
	Duration float64         `json:"duration"`
	Bookings int             `json:"bookings"`
	Channels []int           `json:"channels,omitempty"`
	Windows  []previewWindow `json:"windows,omitempty"`
}

type previewWindow struct {
	From jsontext.Value `json:"from,omitzero"`
	To   jsontext.Value `json:"to,omitzero"`
}

type previewChannel struct {
	ID   string `json:"id"`
	Name string `json:"name,omitzero"`
	URL  string `json:"url,omitzero"`
}

type previewPin struct {
	Title   string         `json:"title,omitzero"`
	Start   jsontext.Value `json:"start"`
	Channel int            `json:"channel,omitzero"`
}

// Summarise takes about as long as sorting the bookings.
func (r *PreviewRequest) Summarise() *Preview {
	m := r.model
	preview := &Preview{Columns: r.columns, Bookings: len(m.problem.Bookings), Unit: m.Unit(), Warnings: r.warnings}
	if !m.times.Numbers {
		preview.Timezone = m.times.Zone.String()
	}
	for _, t := range m.request.Titles {
		preview.Titles = append(preview.Titles, m.previewOfTitle(t))
	}
	for _, c := range m.request.Lineup {
		preview.Lineup = append(preview.Lineup, previewChannel{ID: c.ID, Name: c.Name, URL: c.URL})
	}
	for _, pin := range m.request.Pinned {
		preview.Pinned = append(preview.Pinned, previewPin{Title: m.request.Titles[pin.Title].ID, Start: m.spell(&pin.Start), Channel: pin.Channel})
	}
	times := make([]int64, len(m.problem.Bookings))
	for i, b := range m.problem.Bookings {
		times[i] = b.At
		preview.Titles[b.Title].Bookings++
	}
	if len(times) > 0 {
		preview.First, preview.Last = m.times.AppendJSON(nil, slices.Min(times)), m.times.AppendJSON(nil, slices.Max(times))
		preview.Estimates = m.estimates()
	}
	return preview
}

func (m *model) previewOfTitle(t Title) previewTitle {
	title := previewTitle{ID: t.ID, Name: t.Name, Duration: float64(t.Duration) / float64(m.times.StepsPerUnit()), Channels: t.Channels}
	for _, w := range t.Windows {
		title.Windows = append(title.Windows, previewWindow{From: m.spell(w.From), To: m.spell(w.To)})
	}
	return title
}

// spell writes a time as results do, whether or not it falls on a tick. It returns nil for none.
func (m *model) spell(t *problem.Time) jsontext.Value {
	if t == nil {
		return nil
	}
	steps := problem.Timeline{Clock: m.times.Clock, Tick: 1}
	return steps.AppendJSON(nil, int64(*t))
}

// WriteJSON writes the answer.
func (p *Preview) WriteJSON(out io.Writer) error {
	return export.WriteJSON(out, func(w *export.JSONWriter) { w.Members(p) })
}
