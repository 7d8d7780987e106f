package wire

import (
	"github.com/go-json-experiment/json"

	"github.com/schedd/schedd/internal/input/clock"
	"github.com/schedd/schedd/internal/live"
)

// Settings are the contract's ScheduleSettings. Sent back as they are, they change nothing.
type Settings struct {
	Titles      []title   `json:"titles"`
	Channels    int       `json:"channels,omitzero"`
	Lineup      []channel `json:"lineup,omitempty"`
	MaxWait     string    `json:"max_wait"`
	Notice      string    `json:"notice"`
	Grid        string    `json:"grid"`
	Turnaround  string    `json:"turnaround,omitzero"`
	DeclineCost string    `json:"decline_cost,omitzero"`
	StreamCost  float64   `json:"stream_cost,omitzero"`
	Pinned      []pin     `json:"pinned,omitempty"`
	Unit        string    `json:"unit,omitzero"`
	Timezone    string    `json:"timezone,omitzero"`
	TestClock   string    `json:"test_clock,omitzero"`
}

type title struct {
	ID       string       `json:"id"`
	Name     string       `json:"name,omitzero"`
	Duration string       `json:"duration"`
	Channels []channelRef `json:"channels,omitempty"`
	Windows  []window     `json:"windows,omitempty"`
}

type window struct {
	From string `json:"from,omitzero"`
	To   string `json:"to,omitzero"`
}

type channel struct {
	ID   string `json:"id"`
	Name string `json:"name,omitzero"`
	URL  string `json:"url,omitzero"`
}

type pin struct {
	Title   string     `json:"title"`
	Start   string     `json:"start"`
	Channel channelRef `json:"channel,omitzero"`
}

// channelRef is written as its id if it has one, and else as its number.
type channelRef struct {
	number int
	id     string
}

func (c channelRef) MarshalJSON() ([]byte, error) {
	if c.id != "" {
		return json.Marshal(c.id)
	}
	return json.Marshal(c.number)
}

func (s Style) channelRef(number *int) channelRef {
	return channelRef{number: *number, id: s.channelID(*number)}
}

// Settings returns the view of a schedule's settings.
func (s Style) Settings(all *live.Settings) Settings {
	view := Settings{
		Titles: Each(all.Titles, s.title), Pinned: Each(all.Pinned, s.pin),
		Lineup:  Each(all.Lineup, func(c *live.Channel) channel { return channel{ID: c.ID, Name: c.Name, URL: c.URL} }),
		MaxWait: clock.FormatDuration(all.MaxWait), Notice: clock.FormatDuration(all.Notice), Grid: clock.FormatDuration(all.Grid),
		StreamCost: s.inUnits(all.StreamCost), Unit: s.Unit, Timezone: all.Timezone,
	}
	if len(all.Lineup) == 0 {
		view.Channels = all.Channels
	}
	if all.Turnaround != 0 {
		view.Turnaround = clock.FormatDuration(all.Turnaround)
	}
	if all.DeclineCost != nil {
		view.DeclineCost = clock.FormatDuration(*all.DeclineCost)
	}
	if all.TestClock != nil {
		view.TestClock = s.Time(*all.TestClock)
	}
	return view
}

func (s Style) title(t *live.Title) title {
	return title{
		ID: t.ID, Name: t.Name, Duration: clock.FormatDuration(t.Duration),
		Channels: Each(t.Channels, s.channelRef), Windows: Each(t.Windows, s.window),
	}
}

func (s Style) window(w *live.Window) (view window) {
	if w.From != 0 {
		view.From = s.Time(w.From)
	}
	if w.To != live.Never {
		view.To = s.Time(w.To)
	}
	return view
}

func (s Style) pin(p *live.Pin) pin {
	return pin{Title: p.Title, Start: s.Time(p.Start), Channel: s.channelRef(&p.Channel)}
}
