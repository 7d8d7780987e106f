package problems

import (
	"iter"
	"maps"
	"slices"

	"github.com/schedd/schedd/internal/engine/multicast"
	"github.com/schedd/schedd/internal/wire"
)

// multicastReport is an evaluated timetable.
type multicastReport struct {
	*multicastModel
	timetable multicast.Plan
	servedBy  []int32
	// outageChannels runs parallel to problem.Outages, and is nil where none are named.
	outageChannels [][]int
}

func (m *multicastModel) report(plan multicast.Plan, e multicast.Evaluation) *multicastReport {
	return &multicastReport{multicastModel: m, timetable: plan, servedBy: e.ServedBy, outageChannels: e.OutageChannels}
}

// audiences returns how many bookings each stream serves.
func (r *multicastReport) audiences() []int32 {
	counts := make([]int32, len(r.timetable))
	for _, stream := range r.servedBy {
		if stream != multicast.Unserved {
			counts[stream]++
		}
	}
	return counts
}

func (r *multicastReport) writePlan(w *wire.Writer) {
	audiences := r.audiences()
	var scratch []byte
	w.Key("streams").Rows(len(r.timetable), func(i int) {
		s := r.timetable[i]
		r.writeTitle(w, s.Title)
		scratch = r.times.appendJSON(scratch[:0], s.Start)
		w.Key("start").Raw(scratch)
		scratch = r.times.appendJSON(scratch[:0], r.end(s))
		w.Key("end").Raw(scratch)
		w.Key("channel").Int(int64(s.Channel))
		w.Key("bookings").Int(int64(audiences[i]))
	})
}

func (r *multicastReport) writeTitle(w *wire.Writer, index int) {
	if id := r.titles[index].id; id != "" {
		w.Key("title").Text(id)
	}
}

func (r *multicastReport) writeStatistics(w *wire.Writer) {
	all := r.waits()
	w.Key("waits").Marshal(all)
	r.writeTitles(w, all)
	r.writeChannelUse(w)
	r.writeOutages(w)
	r.writeAssignments(w)
}

func (r *multicastReport) waits() Waits {
	return r.waitsOf(func(yield func(int32) bool) {
		for i := int32(0); int(i) < len(r.servedBy) && yield(i); {
			i++
		}
	})
}

func (r *multicastReport) waitsOf(bookings iter.Seq[int32]) Waits {
	return summariseWaits(func(yield func(int64, float64) bool) {
		for i := range bookings {
			b, stream := &r.problem.Bookings[i], r.servedBy[i]
			weight := float64(b.Weight)
			if r.weights.rounded {
				weight = r.weights.exact(int(i))
			}
			if stream != multicast.Unserved && !yield(r.timetable[stream].Start-b.At, weight) {
				return
			}
		}
	}, r.times.inUnits)
}

func (r *multicastReport) writeTitles(w *wire.Writer, all Waits) {
	bookings, streams := make([][]int32, len(r.titles)), make([]int, len(r.titles))
	counts := make([]int, len(r.titles))
	for i, b := range r.problem.Bookings {
		if counts[b.Title]++; len(r.titles) > 1 {
			bookings[b.Title] = append(bookings[b.Title], int32(i))
		}
	}
	for _, s := range r.timetable {
		streams[s.Title]++
	}
	w.Key("titles").List(len(r.titles), func(t int) {
		if counts[t] == 0 && streams[t] == 0 {
			return
		}
		waits := all
		if len(r.titles) > 1 {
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
func (r *multicastReport) span() (first, last int64) {
	for i, s := range r.timetable {
		if i == 0 {
			first, last = s.Start, s.Start
		}
		first, last = min(first, s.Start), max(last, r.end(s))
	}
	return first, last
}

func (r *multicastReport) writeChannelUse(w *wire.Writer) {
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
		w.Key("channel").Int(int64(channels[i]))
		w.Key("streams").Int(u.streams)
		w.Key("busy").Float(float64(u.ticks) / float64(last-first))
	})
}

func (r *multicastReport) writeOutages(w *wire.Writer) {
	if len(r.outageChannels) == 0 {
		return
	}
	w.Key("outages").Rows(len(r.outageChannels), func(i int) {
		o := r.problem.Outages[i]
		w.Key("from").Raw(r.times.appendJSON(nil, o.From))
		w.Key("to").Raw(r.times.appendJSON(nil, o.To))
		if channels := r.outageChannels[i]; channels != nil {
			w.Key("channels").Marshal(channels)
		}
	})
}

func (r *multicastReport) writeAssignments(w *wire.Writer) {
	// Many bookings share a stream, so each start is spelled once.
	var starts []byte
	offsets := make([]int32, len(r.timetable)+1)
	for i, s := range r.timetable {
		starts = r.times.appendJSON(starts, s.Start)
		offsets[i+1] = int32(len(starts))
	}
	ids := r.root.List("bookings").Column("id")
	w.Key("assignments").Rows(len(r.servedBy), func(i int) {
		if id := ids.At(i); id.Present() {
			w.Key("booking").Raw(id.Raw())
		}
		if stream := r.servedBy[i]; stream != multicast.Unserved {
			w.Key("stream").Int(int64(stream))
			w.Key("start").Raw(starts[offsets[stream]:offsets[stream+1]])
			w.Key("wait").Float(r.times.inUnits(float64(r.timetable[stream].Start - r.problem.Bookings[i].At)))
		}
	})
}
