package multicast

import (
	"iter"
	"maps"
	"slices"

	solver "github.com/schedd/schedd/internal/engine/multicast"
	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/problem"
)

// Timetable is an evaluated plan.
type Timetable struct {
	*model
	timetable solver.Plan
	servedBy  []int32
	declined  []Decline
	hint      *HintUse
	// outageChannels runs parallel to problem.Outages, and is nil where none are named.
	outageChannels [][]int
}

// Decline is a booking that goes unserved at its DeclineCost, with the reason.
type Decline = solver.Decline

func (m *model) report(plan solver.Plan, e solver.Evaluation) *Timetable {
	return &Timetable{model: m, timetable: plan, servedBy: e.ServedBy, declined: e.Declined, outageChannels: e.OutageChannels}
}

// Streams returns the plan. That of a solve is ordered by start, and includes the pins.
func (r *Timetable) Streams() []Stream {
	streams := make([]Stream, len(r.timetable))
	for i, s := range r.timetable {
		streams[i] = Stream{Title: s.Title, Start: r.times.Time(s.Start), Channel: s.Channel}
	}
	return streams
}

// StreamOf returns the index in Streams of the one that serves a booking, if any does.
func (r *Timetable) StreamOf(booking int) (stream int, served bool) {
	return int(r.servedBy[booking]), r.servedBy[booking] != solver.Unserved
}

// Declined returns the declined bookings, in order.
func (r *Timetable) Declined() []Decline { return r.declined }

// declineOf returns why a booking is declined, if it is.
func (r *Timetable) declineOf(booking int) (reason solver.Reason, declined bool) {
	k, declined := slices.BinarySearchFunc(r.declined, booking, func(d Decline, i int) int { return d.Booking - i })
	if declined {
		reason = r.declined[k].Reason
	}
	return reason, declined
}

// Hint says what a solve made of the request's hint, or is nil if there was none.
func (r *Timetable) Hint() *HintUse { return r.hint }

// OutageChannels returns the channels that an outage takes, or nil if they are not named.
func (r *Timetable) OutageChannels(outage int) []int { return r.outageChannels[outage] }

// Audiences returns how many bookings each stream serves.
func (r *Timetable) Audiences() []int32 {
	counts := make([]int32, len(r.timetable))
	for _, stream := range r.servedBy {
		if stream != solver.Unserved {
			counts[stream]++
		}
	}
	return counts
}

// WritePlan implements problem.Report.
func (r *Timetable) WritePlan(w *export.JSONWriter) {
	audiences := r.Audiences()
	var scratch []byte
	w.Key("streams").Rows(len(r.timetable), func(i int) {
		s := r.timetable[i]
		r.writeTitle(w, s.Title)
		scratch = r.times.AppendJSON(scratch[:0], s.Start)
		w.Key("start").Raw(scratch)
		scratch = r.times.AppendJSON(scratch[:0], r.end(s))
		w.Key("end").Raw(scratch)
		r.writeChannel(w, s.Channel)
		w.Key("bookings").Int(int64(audiences[i]))
	})
}

func (r *Timetable) writeTitle(w *export.JSONWriter, index int) {
	if id := r.request.Titles[index].ID; id != "" {
		w.Key("title").Text(id)
	}
}

func (r *Timetable) writeChannel(w *export.JSONWriter, channel int) {
	w.Key("channel").Int(int64(channel))
	if id := r.request.Lineup.ID(channel); id != "" {
		w.Key("channel_id").Text(id)
	}
}

func (r *Timetable) writeBooking(w *export.JSONWriter, index int) {
	if id := r.request.Bookings.ID.JSON(index); id != nil {
		w.Key("booking").Raw(id)
	}
}

// WriteStatistics implements problem.Report.
func (r *Timetable) WriteStatistics(w *export.JSONWriter) {
	if r.hint != nil {
		w.Key("hint").Marshal(r.hint)
	}
	all := r.Waits()
	w.Key("waits").Marshal(all)
	r.writeTitles(w, all)
	r.writeChannelUse(w)
	r.writeOutages(w)
	r.writeDeclined(w)
	r.writeAssignments(w)
}

// Waits summarises the waits of the bookings that are served.
func (r *Timetable) Waits() problem.Waits {
	return r.waitsOf(func(yield func(int32) bool) {
		for i := int32(0); int(i) < len(r.servedBy) && yield(i); {
			i++
		}
	})
}

func (r *Timetable) waitsOf(bookings iter.Seq[int32]) problem.Waits {
	return problem.SummariseWaits(func(yield func(int64, float64) bool) {
		for i := range bookings {
			b, stream := &r.problem.Bookings[i], r.servedBy[i]
			weight := float64(b.Weight)
			if r.weights.Rounded {
				weight = r.weights.Exact(int(i))
			}
			if stream != solver.Unserved && !yield(r.timetable[stream].Start-b.At, weight) {
				return
			}
		}
	}, r.times.InUnits)
}

func (r *Timetable) writeTitles(w *export.JSONWriter, all problem.Waits) {
	bookings, streams := make([][]int32, len(r.request.Titles)), make([]int, len(r.request.Titles))
	counts := make([]int, len(r.request.Titles))
	for i, b := range r.problem.Bookings {
		counts[b.Title]++
		if len(r.request.Titles) > 1 {
			bookings[b.Title] = append(bookings[b.Title], int32(i))
		}
	}
	for _, s := range r.timetable {
		streams[s.Title]++
	}
	w.Key("titles").List(len(r.request.Titles), func(t int) {
		if counts[t] == 0 && streams[t] == 0 {
			return
		}
		waits := all
		if len(r.request.Titles) > 1 {
			waits = r.waitsOf(slices.Values(bookings[t]))
		}
		w.Object(func() {
			r.writeTitle(w, t)
			w.Key("bookings").Int(int64(counts[t]))
			w.Key("streams").Int(int64(streams[t]))
			w.Key("waits").Marshal(waits)
		})
	})
}

// span returns the first start and the last end of the timetable.
func (r *Timetable) span() (first, last int64) {
	for i, s := range r.timetable {
		if i == 0 {
			first, last = s.Start, s.Start
		}
		first, last = min(first, s.Start), max(last, r.end(s))
	}
	return first, last
}

func (r *Timetable) writeChannelUse(w *export.JSONWriter) {
	type use struct{ streams, ticks int64 }
	uses := map[int]use{}
	for _, s := range r.timetable {
		u := uses[s.Channel]
		uses[s.Channel] = use{streams: u.streams + 1, ticks: u.ticks + r.problem.Durations[s.Title]}
	}
	first, last := r.span()
	channels := slices.Sorted(maps.Keys(uses))
	w.Key("channel_use").Rows(len(channels), func(i int) {
		u := uses[channels[i]]
		r.writeChannel(w, channels[i])
		w.Key("streams").Int(u.streams)
		w.Key("busy").Float(float64(u.ticks) / float64(last-first))
	})
}

func (r *Timetable) writeOutages(w *export.JSONWriter) {
	if len(r.outageChannels) == 0 {
		return
	}
	w.Key("outages").Rows(len(r.outageChannels), func(i int) {
		o := r.problem.Outages[i]
		w.Key("from").Raw(r.times.AppendJSON(nil, o.From))
		w.Key("to").Raw(r.times.AppendJSON(nil, o.To))
		channels, lineup := r.outageChannels[i], r.request.Lineup
		if channels != nil {
			w.Key("channels").Marshal(channels)
		}
		if channels != nil && len(lineup) > 0 {
			w.Key("channel_ids").List(len(channels), func(k int) { w.Text(lineup.ID(channels[k])) })
		}
	})
}

// mayDecline reports whether the request has a decline_cost, of its own or on a booking.
func (r *Request) mayDecline() bool {
	return r.DeclineCost != nil || slices.ContainsFunc(r.Bookings.DeclineCost, func(d problem.Duration) bool { return d != Unset })
}

func (r *Timetable) writeDeclined(w *export.JSONWriter) {
	if !r.request.mayDecline() {
		return
	}
	w.Key("declined").Rows(len(r.declined), func(k int) {
		d := r.declined[k]
		r.writeBooking(w, d.Booking)
		w.Key("index").Int(int64(d.Booking))
		w.Key("reason").Text(string(d.Reason))
	})
}

func (r *Timetable) writeAssignments(w *export.JSONWriter) {
	// Many bookings share a stream, so each start is spelled once.
	var starts []byte
	offsets := make([]int32, len(r.timetable)+1)
	for i, s := range r.timetable {
		starts = r.times.AppendJSON(starts, s.Start)
		offsets[i+1] = int32(len(starts))
	}
	w.Key("assignments").Rows(len(r.servedBy), func(i int) {
		r.writeBooking(w, i)
		if stream := r.servedBy[i]; stream != solver.Unserved {
			w.Key("stream").Int(int64(stream))
			w.Key("start").Raw(starts[offsets[stream]:offsets[stream+1]])
			w.Key("wait").Float(r.times.InUnits(float64(r.timetable[stream].Start - r.problem.Bookings[i].At)))
		} else if _, declined := r.declineOf(i); declined {
			w.Key("declined").Raw([]byte("true"))
		}
	})
}
