package multicast

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/schedd/schedd/internal/engine"
)

// layout sorts the channels into classes, within which any channel can stand in for another.
// Streams that keep the vacancies and closures of their classes can always be coloured.
//
// Channels of one kind share a class. One that a pin or an outage names is in a class of its own
// until the last of them begins, and joins the others when that one ends. It needs no class of
// its own for those before which nothing can fit: it merely joins late.
type layout struct {
	classes []class
	// allowed gives, by title, the classes that may carry it, ascending. It is nil if all
	// classes may carry all titles, and so is the entry of a title that they all may carry.
	allowed [][]int
	// members is by channel, up to the highest that is named. All others are in otherClass.
	members    []membership
	otherClass int
	// placed has the channels by which loose pins and outages got their classes, if there are
	// several. fixesOutages says that the outages must stay on those very channels.
	placed       placement
	fixesOutages bool
}

// class is a set of channels that can stand in for one another.
type class struct {
	vacancies []vacancy
	closures  blocks
}

// membership says that a channel takes no stream before ready, is in the class own until joins,
// and is in the class common from then on.
type membership struct {
	ready, joins int64
	own, common  int
}

const noClass = -1

// classAt returns the class of a stream that starts on a channel at a tick, or noClass.
func (l *layout) classAt(channel int, start int64) int {
	if channel >= len(l.members) {
		return l.otherClass
	}
	switch m := &l.members[channel]; {
	case start < m.ready:
		return noClass
	case start < m.joins:
		return m.own
	default:
		return m.common
	}
}

// allowedFor returns the classes that may carry a title, or nil for all.
func (l *layout) allowedFor(title int) []int {
	if l.allowed == nil {
		return nil
	}
	return l.allowed[title]
}

// allows reports whether a class may carry a title.
func (l *layout) allows(title, class int) bool {
	allowed := l.allowedFor(title)
	_, listed := slices.BinarySearch(allowed, class)
	return allowed == nil || listed
}

// isCount reports whether the layout is no more than a count of channels at each tick.
func (l *layout) isCount() bool { return len(l.classes) == 1 && len(l.classes[0].closures) == 0 }

// onlyClassFor returns the class that carries a title, if there is just one and it has no closures.
func (l *layout) onlyClassFor(title int) (class int, exists bool) {
	allowed := l.allowedFor(title)
	if len(allowed) == 1 {
		return allowed[0], len(l.classes[allowed[0]].closures) == 0
	}
	return 0, l.isCount()
}

// without returns the layout that is left beside some streams, which are by class.
func (l *layout) without(d *demand, streams Plan) *layout {
	ledgers := make([]ledger, len(l.classes))
	for i, c := range l.classes {
		ledgers[i] = ledgerOf(c.vacancies)
	}
	for _, s := range streams {
		ledgers[s.Channel].take(d.streamBlock(s.Title, s.Start))
	}
	left := *l
	left.classes = slices.Clone(l.classes)
	for i := range left.classes {
		left.classes[i].vacancies = ledgers[i].vacancies()
	}
	return &left
}

// fits reports whether every class has room for the loose pins and outages that it was given.
func (l *layout) fits() bool {
	return !slices.ContainsFunc(l.classes, func(c class) bool {
		return slices.ContainsFunc(c.vacancies, func(v vacancy) bool { return v.channels < 0 })
	})
}

// countLayout treats all channels as alike. It is exact if none is named and the outages need
// no names, and a relaxation otherwise.
func countLayout(d *demand) *layout {
	return &layout{classes: []class{{vacancies: vacancies(&d.Problem)}}}
}

// layoutBuilder is a layout whose classes are still ledgers.
type layoutBuilder struct {
	layout
	*demand
	ledgers []ledger
	// kindOf gives each class's kind of channel.
	kindOf []int
}

// newLayout deducts each loose pin and outage from the class in which a placement puts it. With
// one class, the placement may lack them. With several, the layout is then a relaxation.
func newLayout(d *demand, placed placement, fixesOutages bool) *layout {
	b := layoutBuilder{layout: layout{placed: placed, fixesOutages: fixesOutages}, demand: d}
	kinds := newChannelKinds(d.Rights)
	b.addClasses(kinds, b.blocksByChannel())
	for _, c := range looseClaims(&d.Problem, placed) {
		switch {
		case c.isOutage && fixesOutages:
		case len(b.classes) == 1:
			b.ledgers[0].take(c.block)
		case c.preferred != 0:
			b.ledgers[b.classAt(c.preferred, c.from)].take(c.block)
		}
	}
	var crowded timeSet
	if fixesOutages {
		crowded = crowdedTimes(&d.Problem)
	}
	for i := range b.classes {
		c := &b.classes[i]
		for _, w := range crowded {
			c.closures = append(c.closures, d.outageBlock(w.From, w.To))
		}
		c.vacancies, c.closures = b.ledgers[i].vacancies(), newBlocks(c.closures)
	}
	b.allowTitles(kinds)
	return &b.layout
}

// blocksByChannel returns the blocks of all that is tied to a channel. Entry 0 is unused.
func (b *layoutBuilder) blocksByChannel() [][]block {
	byChannel := make([][]block, 1+b.HighestNamedChannel())
	add := func(channel int, blocked block) {
		for len(byChannel) <= channel {
			byChannel = append(byChannel, nil)
		}
		byChannel[channel] = append(byChannel[channel], blocked)
	}
	for _, pin := range b.Pinned {
		if pin.Channel != 0 {
			add(pin.Channel, b.streamBlock(pin.Title, pin.Start))
		}
	}
	for i, o := range b.Outages {
		if o.Channel != 0 {
			add(o.Channel, b.outageBlock(o.From, o.To))
		} else if b.fixesOutages {
			for _, channel := range b.placed.outages[i] {
				add(channel, b.outageBlock(o.From, o.To))
			}
		}
	}
	return byChannel
}

// reach bounds everything that has yet to be given a channel: none of it ends before firstEnd,
// and none is shorter than shortest.
type reach struct{ firstEnd, shortest int64 }

func (b *layoutBuilder) reach() reach {
	// With nothing to place, any block is out of reach.
	r := reach{firstEnd: engine.NoLimit, shortest: MaxTick}
	include := func(blocked block) {
		r = reach{firstEnd: min(r.firstEnd, blocked.to), shortest: min(r.shortest, blocked.to-blocked.from)}
	}
	for title, bookings := range b.bookingsOf {
		if len(bookings) == 0 {
			continue
		}
		if start := b.firstStartOf(title, bookings[0].At); start != engine.NoLimit {
			include(b.streamBlock(title, start))
		}
	}
	for _, pin := range b.Pinned {
		if pin.Channel == 0 {
			include(b.streamBlock(pin.Title, pin.Start))
		}
	}
	for _, o := range b.Outages {
		if o.Channel == 0 && !b.fixesOutages {
			include(b.outageBlock(o.From, o.To))
		}
	}
	return r
}

// pass returns when a channel is past the blocks before which nothing fits, and the other blocks.
func (r reach) pass(list blocks) (ready int64, ahead blocks) {
	ready = math.MinInt64
	for len(list) > 0 && list[0].from < max(r.firstEnd, ready+r.shortest) {
		ready, list = list[0].to, list[1:]
	}
	return ready, list
}

// cohort is the channels of one kind that are ready at the same tick, with the same blocks ahead.
type cohort struct {
	kind     int
	ready    int64
	ahead    blocks
	channels []int
	// size also counts the channels beyond the highest that is named.
	size int
}

// cohorts groups the channels, in order of their lowest.
func (b *layoutBuilder) cohorts(kinds channelKinds, byChannel [][]block) []cohort {
	var (
		cohorts []cohort
		key     []byte
	)
	index, reach := map[string]int{}, b.reach()
	for channel := 1; channel < len(byChannel); channel++ {
		ready, ahead := reach.pass(newBlocks(byChannel[channel]))
		key = binary.AppendVarint(binary.AppendVarint(key[:0], int64(kinds.of(channel))), ready)
		for _, blocked := range ahead {
			key = binary.AppendVarint(binary.AppendVarint(key, blocked.from), blocked.to)
		}
		i, known := index[string(key)]
		if !known {
			i = len(cohorts)
			index[string(key)] = i
			cohorts = append(cohorts, cohort{kind: kinds.of(channel), ready: ready, ahead: ahead})
		}
		cohorts[i].channels = append(cohorts[i].channels, channel)
		cohorts[i].size++
	}
	if others := b.Channels - (len(byChannel) - 1); others > 0 {
		cohorts = append(cohorts, cohort{ready: math.MinInt64, size: others})
	}
	return cohorts
}

func (b *layoutBuilder) addClass(kind int) int {
	b.classes = append(b.classes, class{})
	b.ledgers = append(b.ledgers, nil)
	b.kindOf = append(b.kindOf, kind)
	return len(b.classes) - 1
}

func (b *layoutBuilder) addClasses(kinds channelKinds, byChannel [][]block) {
	cohorts := b.cohorts(kinds, byChannel)
	commonOf := map[int]int{}
	for _, c := range cohorts {
		if _, exists := commonOf[c.kind]; !exists && len(c.ahead) == 0 {
			commonOf[c.kind] = b.addClass(c.kind)
		}
	}
	b.members, b.otherClass = make([]membership, len(byChannel)), commonOf[0]
	for _, c := range cohorts {
		common, hasCommon := commonOf[c.kind]
		m := membership{ready: c.ready, joins: c.ready, common: common}
		if len(c.ahead) > 0 {
			m.own, m.joins = b.addOwnClass(c), engine.NoLimit
			// After a block that is only a closure, the channel may still be held.
			last := c.ahead[len(c.ahead)-1]
			if hasCommon && last.from <= last.to {
				m.joins = last.to
				b.ledgers[m.own].gain(last.from, -c.size)
			}
		}
		if m.joins != engine.NoLimit {
			b.ledgers[common].gain(m.joins, c.size)
		}
		for _, channel := range c.channels {
			b.members[channel] = m
		}
	}
}

func (b *layoutBuilder) addOwnClass(c cohort) int {
	own := b.addClass(c.kind)
	b.ledgers[own].gain(c.ready, c.size)
	for _, blocked := range c.ahead {
		if blocked.from < blocked.to {
			b.ledgers[own].lose(blocked, c.size)
		} else {
			b.classes[own].closures = append(b.classes[own].closures, blocked)
		}
	}
	return own
}

func (b *layoutBuilder) allowTitles(kinds channelKinds) {
	for title, r := range b.Rights {
		if len(r.Channels) == 0 {
			continue
		}
		listed := map[int]bool{}
		for _, channel := range r.Channels {
			listed[kinds.of(channel)] = true
		}
		if b.allowed == nil {
			b.allowed = make([][]int, len(b.Rights))
		}
		for class, kind := range b.kindOf {
			if listed[kind] {
				b.allowed[title] = append(b.allowed[title], class)
			}
		}
	}
}
