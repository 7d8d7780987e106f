package timetable

import (
	"cmp"
	"slices"

	"github.com/schedd/schedd/internal/engine/minheap"
)

// branching lists, for all partial plans of a layer together, the sets of queues
// that they could start in the current slot, by rising bound.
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

// fork is a partial plan with its options in the current slot.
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
func (b *beam) open(parent int, arrivals []int32) {
	plan, cells := &b.layer.plans[parent], b.layer.cells
	f := fork{parent: int32(parent), running: plan.from, waitingFrom: int32(len(b.waitingGroups)), forced: int32(len(b.options))}
	for f.running < plan.split && cells[f.running] <= b.now {
		f.running++
	}
	free := b.slots[b.now].channels - (plan.split - f.running)
	if free < 0 {
		return
	}
	b.admit(cells[plan.split:plan.to], arrivals)
	f.waitingTo, f.from = int32(len(b.waitingGroups)), f.forced
	b.Spent += 20 + 2*int64(f.waitingTo-f.waitingFrom)

	// A stream that could have started a slot earlier for the same groups is never
	// needed. The leading plan is spared the rule, so that it cannot strand a queue.
	wasIdle := parent > 0 && plan.split-plan.from < b.slots[b.now-1].channels
	price := b.before[b.now+1] - b.before[b.now]
	bound, harmless := plan.bound+price*int64(free), int32(0)
	for _, i := range b.waitingGroups[f.waitingFrom:f.waitingTo] {
		o, queue := b.outlookOf(i), b.groups[i].queue
		reach := b.queues[queue].reach
		mayStart := free > 0 && o.start != unreachable && (!b.capped || plan.spare >= b.extraStreams(i)) &&
			(!wasIdle || reach[b.now-1] == barred || b.groups[b.upcoming[queue]-1].slot == b.now)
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
			if reach[b.now] == b.now+1 {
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
	if b.streamCost == 0 && !b.capped {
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

// admit appends the groups that wait first in the current slot: those that did
// before and have not met their pin, and the arrivals in queues that were empty.
func (b *beam) admit(waiting, arrivals []int32) {
	tick, out := b.slots[b.now].start, b.waitingGroups
	for _, i := range waiting {
		for ; len(arrivals) > 0 && arrivals[0] < i; arrivals = arrivals[1:] {
			out = append(out, arrivals[0])
		}
		q := &b.queues[b.groups[i].queue]
		if len(arrivals) > 0 && arrivals[0] < q.to {
			arrivals = arrivals[1:]
		}
		if tick < q.pin {
			out = append(out, i)
		}
	}
	out = append(out, arrivals...)
	b.waitingGroups = out
}

// rank sorts the options from a place on by cost, then deadline. It leaves out
// those that are so far down that better sets would fill the beam.
func (b *beam) rank(from, free int32) []option {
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
	if keep > 32 {
		slices.SortFunc(options, order)
		b.Spent += 16 * int64(len(options))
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
	b.Spent += 3 * int64(len(options))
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
