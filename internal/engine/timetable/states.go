package timetable

import "slices"

// enterIfNew reports whether no plan of the next layer has this one's state, and if so
// enters it in the hash table as the layer's next.
//
// Plans that differ by a few slots, or only in their classes, would crowd out all others. So
// once the beam has overflowed, and can prove little anyway, it takes such states for equal.
func (b *beam) enterIfNew(plan *partial) bool {
	blurred := b.dropped < b.cutoff
	plan.hash = b.hashOf(plan, blurred)
	if 2*len(b.next.plans) >= len(b.seen) {
		b.growSeen()
	}
	mask := uint64(len(b.seen) - 1)
	at := plan.hash & mask
	for ; b.seen[at] != 0; at = (at + 1) & mask {
		switch other := &b.next.plans[b.seen[at]-1]; {
		case other.hash != plan.hash:
		case other.spare == plan.spare && other.split-other.from == plan.split-plan.from &&
			slices.Equal(b.next.cells[other.from:other.to], b.next.cells[plan.from:plan.to]):
			return false
		case blurred:
			b.dropped = min(b.dropped, plan.bound)
			return false
		}
	}
	b.seen[at] = int32(len(b.next.plans) + 1)
	return true
}

// hashOf hashes a plan's state. If blurred, it leaves out the classes, and the lowest b.blur
// bits of the slots.
func (b *beam) hashOf(plan *partial, blurred bool) uint64 {
	// odd is 2^64 over the golden ratio, as in Fibonacci hashing.
	const odd = 0x9e3779b97f4a7c15
	hash, shift := uint64(plan.spare)<<32+uint64(plan.split-plan.from), 0
	if blurred {
		shift = b.classBits + b.blur
	}
	for _, release := range b.next.cells[plan.from:plan.split] {
		hash = hash*odd + uint64(release>>shift)
	}
	for _, i := range b.next.cells[plan.split:plan.to] {
		key := uint64(i)
		if blurred && b.blur > 0 {
			key = uint64(b.groups[i].queue)<<32 + uint64(b.groups[i].slot>>b.blur)
		}
		hash = hash*odd + key
	}
	return (hash ^ hash>>29) * odd >> 32
}

func (b *beam) growSeen() {
	size := 16
	for size < 4*len(b.next.plans) || size <= 2*len(b.layer.plans) {
		size *= 2
	}
	b.seen = slices.Grow(b.seen[:0], size)[:size]
	clear(b.seen)
	for i, plan := range b.next.plans {
		at := int(plan.hash) & (size - 1)
		for b.seen[at] != 0 {
			at = (at + 1) & (size - 1)
		}
		b.seen[at] = int32(i + 1)
	}
}
