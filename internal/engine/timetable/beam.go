package timetable

import (
	"math/bits"
	"slices"

	"github.com/schedd/schedd/internal/engine"
)

// beam builds plans resource by resource: slot by slot, and class by class within a slot.
// It keeps the partial plans whose lower bounds are least, and of two that leave the same
// state, only the cheaper.
//
// A partial plan's bound is the Lagrangian bound, plus the reduced cost of each of its
// choices, plus the price of the channels that it left idle. That never falls, and at the
// last slot it is the plan's cost. So whatever the width, no plan beats both the best one
// found and the least bound dropped; and if nothing is dropped, the search is complete.
//
// A step takes O(width × (waiting queues + channels + log width)).
type beam struct {
	*paths
	// fullWidth is halved whenever the beam takes more than room bytes. width is the current
	// slot's share of it: all of it where priceAhead reaches peakPrice.
	fullWidth, width int
	room, peakPrice  int64
	// giveUpAt is the meter's reading at which the beam is abandoned.
	giveUpAt int64
	// cutoff is the bound from which a partial plan is of no interest.
	cutoff int64
	// dropped is the least bound that did not fit in the beam.
	dropped int64

	// now and class are the resource to decide next. arrived counts the arrivals so far.
	now, class int32
	arrived    int
	// classBits is how many low bits of a release hold its class.
	classBits int
	// blur is how many low bits of a slot make no difference to a state, once the beam has overflowed.
	blur int
	// layer holds the partial plans, by rising bound.
	layer, next layer
	trail       trail
	// upcoming is, by queue, its first group after the current slot.
	upcoming []int32
	// newcomers are the first groups of each queue that arrive in the current step.
	newcomers []int32
	outlooks  []outlook
	// wake gives, by group, the slot before which its queue is not considered for a start.
	// nap is how long a queue may be passed over from now.
	wake []int32
	nap  int32
	branching
	lookahead
	seen []int32
}

// blursPerStream is about how many ends of a stream a beam tells apart, once it has overflowed.
// Deadlines spoil a plan long after the choice that is to blame, so there the beam must hold
// plans that differ by more.
const blursPerStream, blursUnderDeadlines = 16, 4

// partial is a plan up to some step.
type partial struct {
	bound int64
	hash  uint64
	// cells[from:split] are the releases of its running streams, and cells[split:to]
	// are the first waiting group of each queue that has one. Both ascend.
	from, split, to int32
	// spare is how many more streams the cap allows than are needed.
	spare int32
	// lastStream is its place in the trail.
	lastStream int32
}

type layer struct {
	plans []partial
	cells []int32
}

// beamResult is what a beam established.
type beamResult struct {
	// streams are the best plan below the cutoff, if found.
	streams []Stream
	found   bool
	// bound holds for every plan of the model, in its units. It is 0 if the beam was cut short.
	bound int64
	// exhausted says that a wider beam would do no better, and outgrown that it would not fit
	// in memory.
	exhausted, outgrown bool
	// reached is the start of the last slot that the beam decided.
	reached int64
}

// newBeam prepares a search for a plan that costs less than below, in the
// problem's units and without the model's offset.
func newBeam(p *paths, width int, below, room int64) *beam {
	b := &beam{
		paths: p, fullWidth: width, room: room, giveUpAt: engine.NoLimit, dropped: unreachable,
		cutoff: (min(max(below, 0), p.ceiling)-1)*p.unit + 1, classBits: bits.Len32(uint32(p.classes - 1)),
		upcoming: make([]int32, len(p.queues)), outlooks: make([]outlook, len(p.groups)), lookahead: newLookahead(p.model),
		wake: make([]int32, len(p.groups)),
	}
	b.blur = bits.Len(uint(p.meanCover / blursPerStream))
	if len(b.tight) > len(p.queues)/2 {
		b.blur = bits.Len(uint(p.meanCover / blursUnderDeadlines))
	}
	for t := range int32(len(p.slots)) {
		b.peakPrice = max(b.peakPrice, b.priceAhead(t))
	}
	for q, queue := range p.queues {
		b.upcoming[q] = queue.from
	}
	for i := range b.outlooks {
		b.outlooks[i] = outlook{later: p.rest[i], laterSlot: p.first[i].slot}
	}
	if p.bound < b.cutoff {
		b.layer.plans = []partial{{bound: p.bound, spare: p.spare, lastStream: noStream}}
	}
	p.Spent += int64(len(p.groups))
	return b
}

// release encodes the step at which a stream gives its channel back. Releases are in the
// order of the steps.
func (b *beam) release(slot, class int32) int32 { return slot<<b.classBits | class }

func (b *beam) run() beamResult {
	// roomGrowth makes each halving of the width less likely than the last, as the trail
	// does not shrink with it.
	const roomGrowth = 8
	width := b.fullWidth
	for ; int(b.now) < len(b.slots) && len(b.layer.plans) > 0; b.now++ {
		if !b.Proceed() || b.Spent > b.giveUpAt {
			return beamResult{reached: b.starts[b.now]}
		}
		b.decideSlot()
		if b.bytes() > b.room && b.fullWidth > 1 {
			b.fullWidth, b.room = b.fullWidth/2, b.room+b.room/roomGrowth
		}
	}
	result := beamResult{reached: b.starts[max(b.now-1, 0)]}
	if b.Stopped() {
		return result
	}
	best, last := b.cutoff, int32(noStream)
	for _, plan := range b.layer.plans {
		if cost := plan.bound + (b.perStream-b.streamCost)*int64(plan.spare); cost < best {
			best, last, result.found = cost, plan.lastStream, true
		}
	}
	for ; last != noStream; last = b.trail.steps[last].previous {
		step := b.trail.steps[last]
		result.streams = append(result.streams, Stream{Queue: int(step.queue), Class: int(step.resource % b.classes), Start: b.starts[step.resource/b.classes]})
	}
	slices.Reverse(result.streams)
	result.bound, result.exhausted, result.outgrown = min(best, b.dropped), b.dropped > best, b.fullWidth < width
	return result
}

// priceAhead returns what a typical stream that starts in a slot would pay, summed over the classes.
func (b *beam) priceAhead(t int32) (price int64) {
	end := min(t+int32(b.meanCover)+1, int32(len(b.slots)))
	for class := range b.classes {
		price += b.cover(t, end, class)
	}
	return price
}

// widthNow spends the width where channels are dear, since that is where a wrong choice costs.
func (b *beam) widthNow() int {
	// No slot gets less than leastShare of the full width, nor fewer than leastWidth plans of it.
	const leastShare, leastWidth = 0.125, 8
	share := 1.0
	if b.peakPrice > 0 {
		share = max(float64(b.priceAhead(b.now))/float64(b.peakPrice), leastShare)
	}
	return max(int(share*float64(b.fullWidth)), min(b.fullWidth, leastWidth))
}

// decideSlot takes in the slot's arrivals, and steps through its classes.
func (b *beam) decideSlot() {
	b.width = b.widthNow()
	b.setNap()
	b.newcomers = b.newcomers[:0]
	for ; b.arrived < len(b.arrivals) && b.groups[b.arrivals[b.arrived]].slot == b.now; b.arrived++ {
		i := b.arrivals[b.arrived]
		queue := b.groups[i].queue
		if i == b.queues[queue].from || b.groups[i-1].slot < b.now {
			b.newcomers = append(b.newcomers, i)
		}
		b.upcoming[queue]++
	}
	for b.class = range b.classes {
		// No stream starts on a class with no channel, or runs into it.
		if b.class == 0 || b.capacity[b.resource(b.now, b.class)] > 0 {
			b.step()
		}
	}
}

// step decides one resource. It draws the successors of all partial plans in order of
// bound, so it never looks at a plan or a choice that would not make the beam.
func (b *beam) step() {
	// Most draws may be of states that are there already, so their number needs a limit.
	const drawsPerPlan, spareDraws = 8, 256
	b.next.plans, b.next.cells = b.next.plans[:0], b.next.cells[:0]
	b.seen = b.seen[:0]
	b.resetBranching()

	plans, opened := b.layer.plans, 0
	for draws := 0; len(b.next.plans) < b.width && b.Proceed(); draws++ {
		for opened < len(plans) && (len(b.offers) == 0 || plans[opened].bound < b.offers[0].Key) && b.Proceed() {
			b.open(opened)
			opened++
		}
		if len(b.offers) == 0 || draws > drawsPerPlan*b.width+spareDraws {
			break
		}
		b.follow(b.draw())
	}
	if len(b.offers) > 0 {
		b.dropped = min(b.dropped, b.offers[0].Key)
	}
	if opened < len(plans) {
		b.dropped = min(b.dropped, plans[opened].bound)
	}
	b.layer, b.next = b.next, b.layer
	b.trail.tidy(b.layer.plans)
	b.Spent += stepWork
}

// bytes estimates the memory that grows with the width.
func (b *beam) bytes() int64 {
	const (
		planBytes, cellBytes, optionBytes, stepBytes = 256, 8, 20, 16
		// stepsPerArrival is what the trail takes at any width.
		stepsPerArrival = 4
	)
	trail := max(len(b.trail.steps)-leastUntidy-stepsPerArrival*b.arrived, 0)
	return int64(planBytes*len(b.layer.plans) + cellBytes*len(b.layer.cells) + optionBytes*len(b.waitingGroups) + stepBytes*trail)
}

// follow adds the successor that a choice stands for to the next layer, unless it
// breaks a limit or its state is there already.
func (b *beam) follow(bound int64, c choice) {
	f := &b.forks[c.fork]
	parent := &b.layer.plans[f.parent]
	starting := b.chosen(c)
	plan := partial{bound: bound, spare: parent.spare, lastStream: parent.lastStream, from: int32(len(b.next.cells))}

	cells := b.next.cells
	cells = append(cells, b.layer.cells[f.running:parent.split]...)
	for _, i := range starting {
		release, at := b.release(b.queues[b.groups[i].queue].reach[b.now], b.class), len(cells)
		for cells = append(cells, release); at > int(plan.from) && cells[at-1] > release; at-- {
			cells[at] = cells[at-1]
		}
		cells[at] = release
		if b.capped {
			plan.spare -= b.extraStreams(i)
		}
	}
	plan.split = int32(len(cells))
	waiting := b.waitingGroups[f.waitingFrom:f.waitingTo]
	for _, i := range starting {
		at, _ := slices.BinarySearch(waiting, i)
		cells, waiting = append(cells, waiting[:at]...), waiting[at+1:]
	}
	cells = append(cells, waiting...)
	plan.to = int32(len(cells))
	b.next.cells = cells
	b.Spent += successorWork + int64(plan.to-plan.from)

	viable := plan.spare >= 0 && (len(starting) == 0 || !b.doomed(cells[plan.from:plan.split], cells[plan.split:]))
	kept := viable && b.enterIfNew(&plan)
	if !kept {
		b.next.cells = cells[:plan.from]
		return
	}
	for _, i := range starting {
		plan.lastStream = b.trail.add(plan.lastStream, b.groups[i].queue, b.resource(b.now, b.class))
	}
	b.next.plans = append(b.next.plans, plan)
}

// extraStreams returns 1 if serving a queue now, from group i on, leaves it in
// need of as many streams as before, and 0 if of one fewer.
func (b *beam) extraStreams(i int32) int32 {
	g := &b.groups[i]
	return 1 + b.groups[b.upcoming[g.queue]].need - g.need
}
