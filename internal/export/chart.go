package export

import (
	"iter"
	"math"
	"strconv"
	"time"
)

// Chart is a plan as bars on channels, along an axis from From to To.
type Chart struct {
	Title, Subtitle string
	From, To        float64
	Marks           []Mark
	// Demand, if set, yields a place on the axis and a weight for each arrival.
	Demand      iter.Seq2[float64, float64]
	DemandLabel string
	// Lanes counts the channels. Note, if set, words a lane beside its name.
	Lanes  int
	Lineup Lineup
	Note   func(lane int) string
	// Bars are ordered by From within each lane.
	Bars iter.Seq[Bar]
	// Name words a series: a title, a page or an item.
	Name func(series int) string
	// Describe words a stretch of the axis.
	Describe func(from, to float64) string
	// Shades are greyed out, and ShadeLabel says why.
	Shades     []Shade
	ShadeLabel string
}

// Bar is one showing. Lanes count from 0.
type Bar struct {
	Lane, Series int
	From, To     float64
	Pinned       bool
}

// Shade is a stretch of one channel, counted from 1, or of all of them if Channel is 0.
type Shade struct {
	Channel  int
	From, To float64
}

// Mark is a labelled place on the axis.
type Mark struct {
	At    float64
	Label string
}

const mostMarks = 9

// NumberMarks returns round numbers from from to to, no closer than finest.
func NumberMarks(from, to, finest float64) []Mark {
	longest := len(strconv.FormatFloat(max(-from, to), 'f', 0, 64))
	rough := max((to-from)/float64(min(mostMarks, 100/(longest+4))), finest)
	exponent := math.Floor(math.Log10(rough))
	step := math.Pow(10, exponent)
	for _, factor := range []float64{1, 2, 5, 10} {
		if factor*step >= rough {
			step *= factor
			break
		}
	}
	var marks []Mark
	for k := range mostMarks + 1 {
		if at := (math.Ceil(from/step) + float64(k)) * step; at <= to {
			marks = append(marks, Mark{At: at, Label: strconv.FormatFloat(at+0, 'f', max(0, -int(exponent)), 64)})
		}
	}
	return marks
}

// ClockMarks returns round local times between two instants. Their places are
// Unix seconds.
func ClockMarks(from, to time.Time) []Mark {
	const day = 24 * 60
	minutes := int((to.Unix() - from.Unix()) / 60)
	step := (minutes/day/(mostMarks-2) + 1) * day
	for _, round := range []int{720, 360, 180, 120, 60, 30, 15, 10, 5, 2, 1} {
		if minutes/round < mostMarks {
			step = round
		}
	}
	var marks []Mark
	for minute := 0; ; minute += step {
		at := time.Date(from.Year(), from.Month(), from.Day(), 0, minute, 0, 0, from.Location())
		layout := "15:04"
		switch {
		case at.After(to):
			return marks
		case at.Before(from):
			continue
		case step >= day:
			layout = "2 Jan 2006"
		case len(marks) == 0 || minute%day == 0:
			layout = "2 Jan 15:04"
		}
		marks = append(marks, Mark{At: float64(at.Unix()), Label: at.Format(layout)})
	}
}
