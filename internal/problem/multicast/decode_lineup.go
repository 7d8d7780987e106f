package multicast

import (
	"fmt"
	"strconv"

	"github.com/schedd/schedd/internal/export"
	"github.com/schedd/schedd/internal/input"
	"github.com/schedd/schedd/internal/problem"
)

// unknown stands for a title or a channel that the request lacks.
const unknown = -1

// decodeLineup settles the channels, before anything names one.
func (d *decoder) decodeLineup(rows *input.List) {
	count := d.root.Value("channels")
	d.Channels = int(count.Int())
	if rows.Len() == 0 {
		return
	}
	if count.Present() && d.Channels != rows.Len() {
		count.Reject("is %s, and lineup has %s; leave channels out, as the line-up says how many there are",
			count, problem.Counted(rows.Len(), "channel"))
	}
	rows.Column("id").Index()
	d.Channels, d.channelByID = rows.Len(), make(map[string]int, rows.Len())
	for i := range rows.Len() {
		row := rows.Row(i)
		channel := export.Channel{ID: row.Value("id").Text(), Name: row.Value("name").Text(), URL: row.Value("url").Text()}
		d.Lineup, d.channelByID[channel.ID] = append(d.Lineup, channel), i+1
	}
}

// findChannel returns the number of the channel that a value names, or unknown. Text is an
// id or else a number, since a table's cell does not tell the two apart.
func (d *decoder) findChannel(v input.Value) int {
	number := int(v.Int())
	if v.IsText() {
		if byID, known := d.channelByID[string(v.Bytes())]; known {
			return byID
		}
		number, _ = strconv.Atoi(v.Text()) // What is not a number is no channel.
	}
	if d.lacksChannel(number) {
		return unknown
	}
	return number
}

// channel returns the number of the channel that a value must name, or 0 if it is absent.
func (d *decoder) channel(v input.Value) int {
	if !v.Present() {
		return 0
	}
	number := d.findChannel(v)
	if number == unknown {
		v.Reject("unknown channel %s; %s", v, d.channelAdvice(v))
	}
	return number
}

func (d *decoder) channelAdvice(v input.Value) string {
	numbers := fmt.Sprintf("a number from 1 to %d", d.Channels)
	switch _, isID := d.channelByID[v.Text()]; {
	case isID:
		return "a number counts along the line-up, so put the id in quotes"
	case len(d.Lineup) > 0:
		ids := alternatives(d.Lineup, func(c export.Channel) string { return problem.QuoteName(c.ID) })
		return "use an id from lineup (" + ids + "), or " + numbers
	case v.IsText():
		return "list the channels' ids in lineup, or use " + numbers
	}
	return "use " + numbers + ", or raise channels"
}

func (d *decoder) channels(refs input.Column) []int {
	numbers := make([]int, refs.Len())
	for i := 0; i < len(numbers) && !d.doc.Full(); i++ {
		numbers[i] = d.channel(refs.At(i))
	}
	return numbers
}

// planChannel returns the channel of a stream to evaluate. A number that is out of range
// is left for the evaluator to report.
func (d *decoder) planChannel(channel, id input.Value) int {
	number := int(channel.Int())
	if channel.IsText() {
		number = d.channel(channel)
	}
	switch {
	case !id.Present() && !channel.Present():
		channel.Reject("channel is missing; give the stream's channel by its number, or by its id in lineup")
	case id.Present():
		byID := d.channel(id)
		if channel.Present() && byID != number && byID != unknown {
			id.Reject("%s is channel %d, and channel is %s; make the two agree, or drop one", id, byID, channel)
		}
		return byID
	}
	return number
}

// hintChannel goes by the id if it can, as the line-up may have changed since the hint was a plan.
func (d *decoder) hintChannel(channel, id input.Value) int {
	switch {
	case id.Present() && (len(d.Lineup) > 0 || !channel.Present()):
		if number, known := d.channelByID[string(id.Bytes())]; known {
			return number
		}
		return unknown
	case channel.Present():
		return d.findChannel(channel)
	}
	return 0
}
