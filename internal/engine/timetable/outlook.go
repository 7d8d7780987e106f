package timetable

// outlook is what the prices say to a queue whose first waiting group is known.
type outlook struct {
	// later is its cost from the next slot on, and laterSlot is where it then starts.
	later     int64
	laterSlot int32
	// asOf is one more than the resource for which the rest was worked out.
	asOf int32
	// start and wait are the reduced costs of the two choices, or unreachable.
	start, wait int64
	// overdue says that it could have started a slot earlier for the same groups, at no
	// surcharge. brief says that its stream would end with the slot.
	overdue, brief bool
}

// outlookOf returns the outlook, in the current step, of a queue whose first
// waiting group is i.
func (b *beam) outlookOf(i int32) *outlook {
	o := &b.outlooks[i]
	if o.asOf != b.resource(b.now, b.class)+1 {
		b.refresh(o, i)
	}
	return o
}

func (b *beam) refresh(o *outlook, i int32) {
	g := &b.groups[i]
	q, next := &b.queues[g.queue], b.upcoming[g.queue]
	if o.laterSlot <= b.now {
		o.later, o.laterSlot = b.startingFrom(i, next, b.now+1)
	}
	o.asOf, o.start, o.wait = b.resource(b.now, b.class)+1, unreachable, o.later
	b.Spent += outlookWork

	tick, anchored := b.starts[b.now], b.anchorAfter(next-1)
	if tick <= g.deadline && b.nextOpen(q, b.now) == b.now {
		base := b.waitingOrPenalties(q, i, next, tick) + b.perStream + b.rest[next]
		for _, class := range q.classes {
			if class < b.class || !b.fits(q, b.resource(b.now, class), tick) {
				continue
			}
			cost := base + b.cover(b.now, q.reach[b.now], class)
			if anchored != (anchor{slot: b.now, class: class}) {
				cost += b.surcharge
			}
			if class == b.class {
				o.start = cost
			} else {
				o.wait = min(o.wait, cost)
			}
		}
	}
	least := min(o.start, o.wait)
	if o.wait != unreachable {
		o.wait -= least
	}
	if o.start == unreachable {
		return
	}
	o.start -= least
	if b.nap > 1 && o.wait == 0 && b.class == b.classes-1 && o.start/sleepyPrices > b.cover(b.now, b.now+1, b.class) {
		b.wake[i] = min(b.now+b.nap, o.laterSlot)
	}
	o.brief = q.reach[b.now] == b.now+1
	o.overdue = b.groups[next-1].slot < b.now && anchored.slot != b.now &&
		b.nextOpen(q, b.now-1) == b.now-1 && b.fits(q, b.resource(b.now-1, b.class), b.starts[b.now-1])
}

// In a crowd, most queues are far from starting. One whose start costs more than sleepyPrices
// times the slot's price is passed over for a while, so that about awake of them are looked at
// in each slot. It wakes by the slot that it prefers.
const awake, sleepyPrices = 64, 8

// setNap sets how long a queue may be passed over in the current slot. A beam that passes any
// over has not seen every plan.
func (b *beam) setNap() {
	lead := &b.layer.plans[0]
	b.nap = (lead.to - lead.split) / awake
	if b.nap > 1 {
		b.dropped = min(b.dropped, lead.bound)
	}
}
