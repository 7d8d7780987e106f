package timetable

const (
	// noStream ends a walk back through a trail.
	noStream = -1
	// A trail is tidied once it has untidyRatio times the steps that were kept, plus leastUntidy.
	untidyRatio, leastUntidy = 3, 1 << 14
)

// trail holds the streams of many partial plans as a tree, in which plans that
// began alike share their beginning.
type trail struct {
	steps []trailStep
	// kept is how many steps the last tidying left.
	kept  int
	moved []int32
}

type trailStep struct {
	previous, queue, resource int32
}

func (t *trail) add(previous, queue, resource int32) int32 {
	t.steps = append(t.steps, trailStep{previous: previous, queue: queue, resource: resource})
	return int32(len(t.steps) - 1)
}

// tidy forgets the steps that lead to none of the plans, once the trail has grown
// enough to pay for that.
func (t *trail) tidy(plans []partial) {
	if len(t.steps) < untidyRatio*t.kept+leastUntidy {
		return
	}
	t.moved = append(t.moved[:0], make([]int32, len(t.steps))...)
	for _, plan := range plans {
		for at := plan.lastStream; at != noStream && t.moved[at] == 0; at = t.steps[at].previous {
			t.moved[at] = 1
		}
	}
	t.kept = 0
	for at, step := range t.steps {
		if t.moved[at] == 0 {
			continue
		}
		if step.previous != noStream {
			step.previous = t.moved[step.previous]
		}
		t.steps[t.kept], t.moved[at] = step, int32(t.kept)
		t.kept++
	}
	t.steps = t.steps[:t.kept]
	for i := range plans {
		if last := &plans[i].lastStream; *last != noStream {
			*last = t.moved[*last]
		}
	}
}
