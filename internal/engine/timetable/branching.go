package timetable

import (
	"cmp"
	"slices"

	"github.com/schedd/schedd/internal/engine/minheap"
)

// branching lists, for all partial plans of a layer together, the sets of queues
// that they could start in the current step, by rising bound.
//
// A plan's options are sorted by cost, so its best set of each size is a prefix.
// Every other set comes from exactly one that is no dearer, by moving one member
// a place to the right; a heap then yields k sets in O(k log k).
type branching struct {
	forks []fork
	// waitingGroups and options hold a run for each fork.
	waitingGroups []int32
	options       []option
	// settled holds the members of choices that have stopped moving, as linked lists.
	settled []member
	// offers holds the choices that can be drawn next, by bound.
	offers   minheap.Heap[choice]
	starting []int32
}

// fork is a partial plan with its options in the current step.
type fork struct {
	parent int32
	// running is where, in the parent's cells, the streams that still run begin.
	running                int32
	waitingFrom, waitingTo int32
	// options[forced:from] must start, and options[from:to] may.
	forced, from, to int32
	// A choice takes from fewest to most of those that may; usual is the best number.
	fewest, usual, most int32
}

// option is to start the queue whose first waiting group this is.
type option struct {
	cost  int64
	group int32
}

type member struct {
	option, next int32
}

// choice is a set of a fork's options: those before prefix, the one at moving,
// and the list at settled, whose leftmost is at limit.
type choice struct {
	fork, prefix, moving, limit, settled int32
}

const noMember = -1

func (b *branching) resetBranching() {
	b.forks, b.waitingGroups, b.options, b.settled, b.offers = b.forks[:0], b.waitingGroups[:0], b.options[:0], b.settled[:0], b.offers[:0]
}

// open works out the options of a partial plan, and offers its best choice.
func (b *beam) open(parent int) {
	plan, cells := &b.layer.plans[parent], b.layer.cells
	f := fork{parent: int32(parent), running: plan.from, waitingFrom: int32(len(b.waitingGroups)), forced: int32(len(b.options))}
	for f.running < plan.split && cells[f.running] <= b.release(b.now, b.class) {
		f.running++
	}
	resource, busy := b.resource(b.now, b.class), b.ofThisClass(cells[f.running:plan.split])
	free := b.capacity[resource] - busy
	if free < 0 {
		return
	}
	b.admit(cells[plan.split:plan.to])
	f.waitingTo, f.from = int32(len(b.waitingGroups)), f.forced
	b.Spent += optionsWork + 2*int64(f.waitingTo-f.waitingFrom)

	// A stream that could have started a slot earlier for the same groups is never
	// needed. The leading plan is spared the rule, so that it cannot strand a queue.
	wasIdle := parent > 0 && b.now > 0 && busy+b.ofThisClass(cells[plan.from:f.running]) < b.capacity[resource-b.classes]
	price := b.cover(b.now, b.now+1, b.class)
	bound, harmless := plan.bound+price*int64(free), int32(0)
	for _, i := range b.waitingGroups[f.waitingFrom:f.waitingTo] {
		if b.wake[i] > b.now {
			continue
		}
		o := b.outlookOf(i)
		mayStart := free > 0 && o.start != unreachable && (!wasIdle || !o.overdue) && (!b.capped || plan.spare >= b.extraStreams(i))
		switch {
		case o.wait == unreachable && !mayStart:
			return
		case o.wait == unreachable:
			bound, free = bound-price, free-1
			b.options = append(b.options, option{group: i})
			last := len(b.options) - 1
			b.options[f.from], b.options[last] = b.options[last], b.options[f.from]
			f.from++
		case mayStart:
			bound += o.wait
			b.options = append(b.options, option{cost: o.start - o.wait - price, group: i})
			if o.brief {
				harmless++
			}
		default:
			bound += o.wait
		}
	}
	all := len(b.options)
	options := b.rank(f.from, free)
	f.to, f.most = f.from+int32(len(options)), min(free, int32(len(options)))
	// A stream that costs nothing and ends with the slot is no worse than an idle channel.
	if b.streamCost == 0 && b.surcharge == 0 && !b.capped {
		f.fewest = min(f.most, harmless)
	}
	for ; f.usual < f.most && (f.usual < f.fewest || options[f.usual].cost <= 0); f.usual++ {
		bound += options[f.usual].cost
	}
	if len(b.options) < all && f.most > 0 {
		// A set with an option that was left out could trade it for one of the first.
		b.dropped = min(b.dropped, bound+options[len(options)-1].cost-options[f.most-1].cost)
	}
	b.forks = append(b.forks, f)
	b.offerPrefix(int32(len(b.forks)-1), f.usual, bound)
}

// ofThisClass counts the releases of the current class.
func (b *beam) ofThisClass(releases []int32) (n int32) {
	if b.classes == 1 {
		return int32(len(releases))
	}
	mask := int32(1)<<b.classBits - 1
	for _, release := range releases {
		if release&mask == b.class {
			n++
		}
	}
	return n
}

// admit appends the groups that wait first in the current step. At a slot's first class,
// queues that were empty gain their newcomers, and others lose those who have met their pin
// or have expired.
func (b *beam) admit(waiting []int32) {
	if b.class > 0 {
		b.waitingGroups = append(b.waitingGroups, waiting...)
		return
	}
	tick, newcomers, out := b.starts[b.now], b.newcomers, b.waitingGroups
	for _, i := range waiting {
		for ; len(newcomers) > 0 && newcomers[0] < i; newcomers = newcomers[1:] {
			out = append(out, newcomers[0])
		}
		queue := b.groups[i].queue
		if len(newcomers) > 0 && newcomers[0] < b.queues[queue].to {
			newcomers = newcomers[1:]
		}
		for i < b.upcoming[queue] && b.groups[i].latest < tick {
			i++
		}
		if i < b.upcoming[queue] && tick < b.queues[queue].pin {
			out = append(out, i)
		}
	}
	out = append(out, newcomers...)
	b.waitingGroups = out
}

// rank sorts the options from a place on by cost, then deadline. It leaves out
// those that are so far down that better sets would fill the beam.
func (b *beam) rank(from, free int32) []option {
	// mostInserted is how many options are sooner kept by insertion than by a sort.
	const mostInserted = 32
	options := b.options[from:]
	order := func(x, y option) int {
		if x.cost != y.cost {
			return cmp.Compare(x.cost, y.cost)
		}
		return cmp.Or(cmp.Compare(b.groups[x.group].latest, b.groups[y.group].latest), cmp.Compare(x.group, y.group))
	}
	keep := int(free) + b.width + 1
	if b.capped || keep > len(options) {
		keep = len(options)
	}
	if keep > mostInserted {
		slices.SortFunc(options, order)
		b.Spent += sortWork * int64(len(options))
		return options
	}
	for i, o := range options {
		at := min(i, keep)
		for ; at > 0 && (o.cost < options[at-1].cost || o.cost == options[at-1].cost && order(o, options[at-1]) < 0); at-- {
			if at < keep {
				options[at] = options[at-1]
			}
		}
		if at < keep {
			options[at] = o
		}
	}
	b.Spent += rankWork * int64(len(options))
	b.options = b.options[:int(from)+keep]
	return options[:keep]
}

func (b *beam) offer(bound int64, c choice) {
	if bound < b.cutoff {
		b.offers.Push(minheap.Entry[choice]{Key: bound, Value: c})
	}
}

// offerPrefix offers the best set of a size.
func (b *beam) offerPrefix(forkIndex, size int32, bound int64) {
	f := &b.forks[forkIndex]
	b.offer(bound, choice{fork: forkIndex, prefix: f.from + size - 1, moving: f.from + size - 1, limit: f.to, settled: noMember})
}

// draw removes the best choice, and offers those that come from it.
func (b *beam) draw() (bound int64, c choice) {
	best := b.offers.Pop()
	bound, c = best.Key, best.Value
	f, options := &b.forks[c.fork], b.options
	if size := c.moving + 1 - f.from; c.prefix == c.moving && c.settled == noMember {
		if size >= f.usual && size < f.most {
			b.offerPrefix(c.fork, size+1, bound+options[c.moving+1].cost)
		}
		if size <= f.usual && size > f.fewest {
			b.offerPrefix(c.fork, size-1, bound-options[c.moving].cost)
		}
		if size == 0 {
			return bound, c
		}
	}
	if c.moving+1 < c.limit {
		moved := c
		moved.moving++
		b.offer(bound+options[c.moving+1].cost-options[c.moving].cost, moved)
	}
	if c.prefix > f.from && c.prefix < c.moving {
		b.settled = append(b.settled, member{option: c.moving, next: c.settled})
		b.offer(bound+options[c.prefix].cost-options[c.prefix-1].cost, choice{
			fork: c.fork, prefix: c.prefix - 1, moving: c.prefix, limit: c.moving, settled: int32(len(b.settled) - 1),
		})
	}
	return bound, c
}

// chosen returns the first waiting groups of the queues that a choice starts, ascending.
func (b *branching) chosen(c choice) []int32 {
	f, groups := &b.forks[c.fork], b.starting[:0]
	for _, o := range b.options[f.forced:max(c.prefix, f.from)] {
		groups = append(groups, o.group)
	}
	if c.moving >= f.from {
		groups = append(groups, b.options[c.moving].group)
	}
	for at := c.settled; at != noMember; at = b.settled[at].next {
		groups = append(groups, b.options[b.settled[at].option].group)
	}
	if len(groups) > 1 {
		slices.Sort(groups)
	}
	b.starting = groups
	return groups
}
