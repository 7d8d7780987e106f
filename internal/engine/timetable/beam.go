package timetable

import "slices"

// beam builds plans slot by slot. It keeps the partial plans whose lower bounds
// are least, and of two that leave the same state, only the cheaper.
//
// A partial plan's bound is the prices' bound, plus what each of its choices lost
// against its queue's shortest path, plus the price of the channels that it left
// idle. That never falls, and at the last slot it is the plan's cost. So whatever
// the width, no plan beats both the best one found and the least bound dropped;
// and if nothing is dropped, the search is complete.
//
// A slot takes O(width × (waiting queues + channels + log width)).
type beam struct {
	*paths
	// width is halved whenever the beam takes more than room bytes.
	width int
	room  int64
	// giveUpAt is the meter's reading at which the beam is abandoned.
	giveUpAt int64
	// cutoff is the bound from which a partial plan is of no interest.
	cutoff int64
	// dropped is the least bound that did not fit in the beam.
	dropped int64

	// now is the next slot to decide, and arrived counts the arrivals before it.
	now     int32
	arrived int
	// layer holds the partial plans, by rising bound.
	layer, next layer
	trail       trail
	// upcoming is, by queue, its first group after the current slot.
	upcoming []int32
	outlooks []outlook
	branching
	lookahead
	seen []int32
}

// partial is a plan up to some slot.
type partial struct {
	bound int64
	hash  uint64
	// cells[from:split] are the reaches of its running streams, and cells[split:to]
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

// outlook is what the prices say to a queue whose first waiting group is known.
type outlook struct {
	// least is its cost from the next slot on, and best is where it then starts.
	least int64
	best  int32
	// asOf is one more than the slot for which start and wait were worked out.
	asOf int32
	// start and wait are what the queue loses by each choice, or unreachable.
	start, wait int64
}

// newBeam prepares a search for a plan that costs less than below, in the
// problem's units and without the model's offset.
func newBeam(p *paths, width int, below, room int64) *beam {
	b := &beam{
		paths: p, width: width, room: room, giveUpAt: Never, cutoff: (min(max(below, 0), p.ceiling)-1)*p.unit + 1, dropped: unreachable,
		upcoming: make([]int32, len(p.queues)), outlooks: make([]outlook, len(p.groups)), lookahead: newLookahead(p.model),
	}
	for q, queue := range p.queues {
		b.upcoming[q] = queue.from
	}
	for i := range b.outlooks {
		b.outlooks[i] = outlook{least: p.rest[i], best: p.first[i].slot}
	}
	if p.bound < b.cutoff {
		b.layer.plans = []partial{{bound: p.bound, spare: p.spare, lastStream: noStream}}
	}
	p.Spent += int64(len(p.groups))
	return b
}

// run returns the best plan below the cutoff that the beam finds, and a bound on
// every plan of the model. If it is stopped or gives up, there is no plan and the bound is 0.
func (b *beam) run() (streams []Stream, found bool, bound int64) {
	for int(b.now) < len(b.slots) && len(b.layer.plans) > 0 && b.Proceed() {
		if b.Spent > b.giveUpAt {
			return nil, false, 0
		}
		b.step()
		if b.bytes() > b.room && b.width > 1 {
			b.width, b.room = b.width/2, b.room+b.room/8
		}
	}
	if b.Stopped() {
		return nil, false, 0
	}
	best, last := b.cutoff, int32(noStream)
	for _, plan := range b.layer.plans {
		if cost := plan.bound + (b.perStream-b.streamCost)*int64(plan.spare); cost < best {
			best, last, found = cost, plan.lastStream, true
		}
	}
	for ; last != noStream; last = b.trail.steps[last].previous {
		step := b.trail.steps[last]
		streams = append(streams, Stream{Queue: int(step.queue), Start: b.slots[step.slot].start})
	}
	slices.Reverse(streams)
	return streams, found, min(best, b.dropped)
}

// step decides one slot. It draws the successors of all partial plans in order of
// bound, so it never looks at a plan or a choice that would not make the beam.
func (b *beam) step() {
	from := b.arrived
	for ; b.arrived < len(b.arrivals) && b.groups[b.arrivals[b.arrived]].slot == b.now; b.arrived++ {
		b.upcoming[b.groups[b.arrivals[b.arrived]].queue]++
	}
	b.next.plans, b.next.cells = b.next.plans[:0], b.next.cells[:0]
	b.seen = b.seen[:0]
	b.resetBranching()

	plans, opened := b.layer.plans, 0
	for draws := 0; b.Proceed(); draws++ {
		for opened < len(plans) && (len(b.offers) == 0 || plans[opened].bound < b.offers[0].Key) && len(b.next.plans) < b.width && b.Proceed() {
			b.open(opened, b.arrivals[from:b.arrived])
			opened++
		}
		if len(b.offers) == 0 || len(b.next.plans) == b.width || draws > 8*b.width+256 {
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
	b.now++
	b.Spent += 10
}

// bytes estimates the memory that grows with the width.
func (b *beam) bytes() int64 {
	const trailAllowance = 1 << 14
	return int64(256*len(b.layer.plans) + 8*len(b.layer.cells) + 20*len(b.waitingGroups) + 16*max(len(b.trail.steps)-trailAllowance-4*b.arrived, 0))
}

// outlookOf returns the outlook, in the current slot, of a queue whose first
// waiting group is i.
func (b *beam) outlookOf(i int32) *outlook {
	o := &b.outlooks[i]
	if o.asOf != b.now+1 {
		b.refresh(o, i)
	}
	return o
}

func (b *beam) refresh(o *outlook, i int32) {
	next := b.upcoming[b.groups[i].queue]
	o.asOf, o.start = b.now+1, b.startingAt(i, next, b.now)
	if o.best <= b.now {
		o.least, o.best = b.startingFrom(i, next, b.now+1)
	}
	o.wait = o.least
	least := min(o.start, o.wait)
	if o.start != unreachable {
		o.start -= least
	}
	if o.wait != unreachable {
		o.wait -= least
	}
	b.Spent += 6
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
		g := &b.groups[i]
		reach, at := b.queues[g.queue].reach[b.now], len(cells)
		for cells = append(cells, reach); at > int(plan.from) && cells[at-1] > reach; at-- {
			cells[at] = cells[at-1]
		}
		cells[at] = reach
		if b.capped {
			plan.spare -= b.extraStreams(i)
		}
	}
	plan.split = int32(len(cells))
	rest := starting
	for _, i := range b.waitingGroups[f.waitingFrom:f.waitingTo] {
		if len(rest) > 0 && rest[0] == i {
			rest = rest[1:]
		} else {
			cells = append(cells, i)
		}
	}
	plan.to = int32(len(cells))
	b.Spent += 30 + int64(plan.to-plan.from)
	if b.next.cells = cells; plan.spare < 0 || len(starting) > 0 && b.doomed(cells[plan.from:plan.split], cells[plan.split:]) || !b.isNew(&plan) {
		b.next.cells = cells[:plan.from]
		return
	}
	for _, i := range starting {
		plan.lastStream = b.trail.add(plan.lastStream, b.groups[i].queue, b.now)
	}
	b.next.plans = append(b.next.plans, plan)
}

// extraStreams returns 1 if serving a queue now, from group i on, leaves it in
// need of as many streams as before, and 0 if of one fewer.
func (b *beam) extraStreams(i int32) int32 {
	g := &b.groups[i]
	return 1 + b.groups[b.upcoming[g.queue]].need - g.need
}
