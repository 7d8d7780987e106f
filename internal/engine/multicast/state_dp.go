package multicast

import (
	"context"
	"math"

	"github.com/schedd/schedd/internal/engine"
	"github.com/schedd/schedd/internal/engine/pacing"
)

const (
	stateCellBytes = 16
	stateRowBytes  = 24
	stateMoveBytes = 4
	// noFreeChannel stands in channelStates.moves for a start that does not fit.
	noFreeChannel = -1
)

// solveStateDP is the paper's exact algorithm for one title on K channels
// (section 5.2), corrected. For a duration of Δ grid steps, its time is in
// proportion to the candidate starts × C(Δ+K−1, K), so it serves only small Δ and
// K. It refuses a problem whose tables would not fit.
//
// The printed recurrence (13) misses the optimum in two ways: it wants a channel
// free at tₙ + Δ, and it chooses the rest of a plan without counting those who
// already wait. Here a plan may end in any state, and waits are charged when a
// stream starts. That needs the start before, so the program runs forwards from
// one start to the next, over the candidates of section 4 rather than every tick.
// The grid and NotBefore are folded into the times.
func solveStateDP(ctx context.Context, d *demand) (finding, error) {
	q := d.plainTitle()
	states, fits := newChannelStates(q.duration/d.Grid, d.Grid, d.Channels)
	if !fits {
		return finding{}, tablesTooLarge(StateDP)
	}
	if !states.listMoves(ctx) {
		return finding{stop: engine.Interrupted(ctx)}, nil
	}
	rows := (engine.MemoryBudget - len(states.moves)*stateMoveBytes) / (echoBytes + stateRowBytes + states.count*stateCellBytes)
	f := finding{found: true, bound: q.unavoidable, stop: engine.ByProof}
	for _, part := range q.split(1) {
		table := stateTable{plain: part, states: states}
		if table.starts, table.next, fits = part.echoes(rows); !fits {
			return finding{}, tablesTooLarge(StateDP)
		}
		if !table.fill(ctx) {
			return finding{stop: engine.Interrupted(ctx)}, nil
		}
		var cost int64
		f.streams, cost = table.appendStreams(f.streams)
		f.bound += cost
	}
	return f, nil
}

// channelStates numbers the states of the channels just as a stream starts. A
// state is the set of ages, in grid steps, of the other streams that still run.
// State 0 is the empty set.
type channelStates struct {
	// steps is the duration in grid steps, and others the most ages in a state.
	steps, others int
	grid          int64
	count         int
	// choose[k][n] is C(n, k), and smaller[k] counts the states with fewer than k ages.
	choose  [][]int32
	smaller []int
	// moves[gap×count + state] is the state if the next stream starts gap steps
	// later, for 0 < gap < steps.
	moves []int32
}

// newChannelStates counts the states, and reports whether their moves will fit in
// half of the memory budget.
func newChannelStates(steps, grid int64, channels int) (c *channelStates, fits bool) {
	c = &channelStates{steps: int(steps), others: int(min(int64(channels), steps)) - 1, grid: grid, count: 1, smaller: []int{0}}
	most := engine.MemoryBudget / 2 / stateMoveBytes / c.steps
	for k, sets := 1, 1; k <= c.others; k++ {
		if c.count > most {
			return nil, false
		}
		sets = sets * (c.steps - k) / k
		c.smaller, c.count = append(c.smaller, c.count), c.count+sets
	}
	return c, c.others == 0 || c.count <= most
}

// number ranks a set of ascending ages in the combinatorial number system.
func (c *channelStates) number(ages []int) int {
	state := c.smaller[len(ages)]
	for i, age := range ages {
		state += int(c.choose[i+1][age-1])
	}
	return state
}

// listMoves fills moves, unless the context ends first. One channel needs none.
func (c *channelStates) listMoves(ctx context.Context) (finished bool) {
	if c.others == 0 {
		return true
	}
	c.choose = make([][]int32, c.others+1)
	for k := range c.choose {
		c.choose[k] = make([]int32, c.steps)
		for n := k; n < c.steps; n++ {
			if c.choose[k][n] = 1; k > 0 {
				c.choose[k][n] = c.choose[k][n-1] + c.choose[k-1][n-1]
			}
		}
	}

	c.moves = make([]int32, c.steps*c.count)
	aged := make([]int, 0, c.others+1)
	// visit lists the moves of a state, and of those that add older streams to it.
	var visit func(ages []int, older int) bool
	visit = func(ages []int, older int) bool {
		state := c.number(ages)
		for gap := 1; gap < c.steps; gap++ {
			aged = append(aged[:0], gap)
			for _, age := range ages {
				if age+gap < c.steps {
					aged = append(aged, age+gap)
				}
			}
			if c.moves[gap*c.count+state] = noFreeChannel; len(aged) <= c.others {
				c.moves[gap*c.count+state] = int32(c.number(aged))
			}
		}
		for age := older; age < c.steps && len(ages) < c.others; age++ {
			if !visit(append(ages, age), age+1) {
				return false
			}
		}
		return ctx.Err() == nil
	}
	return visit(make([]int, 0, c.others), 1)
}

// stateTable holds, for each candidate start and state, the best plan for the
// bookings so far whose last stream starts there. Rows never reached are nil.
type stateTable struct {
	plain
	states *channelStates
	starts []int64
	next   []int32
	rows   [][]stateCell
}

// stateCell is a plan's cost and the cell of the plan without its last stream.
type stateCell struct {
	cost       int64
	row, state int32
}

// fill extends every plan by every stream that serves somebody, and keeps nobody
// waiting for two durations (Lemma 3.1), unless the context ends first.
func (t *stateTable) fill(ctx context.Context) (finished bool) {
	t.rows = make([][]stateCell, len(t.starts))
	meter, firstUseful := pacing.Until(ctx), 0
	for from := -1; from < len(t.starts); from++ {
		// Row -1 is the empty plan.
		cells, oldest := []stateCell{{}}, 0
		if from >= 0 {
			cells, oldest = t.rows[from], int(t.next[from])
		}
		if cells == nil || oldest == len(t.bookings) {
			continue
		}
		for t.starts[firstUseful] < t.bookings[oldest].At {
			firstUseful++
		}
		var waiting, waited int64
		for to, arrived := firstUseful, oldest; to < len(t.starts) && t.starts[to] < t.bookings[oldest].At+2*t.duration; to++ {
			if to > firstUseful {
				waited += waiting * (t.starts[to] - t.starts[to-1])
			}
			if int(t.next[to]) > arrived {
				waiting += t.bookings[arrived].Weight
				arrived++
			}
			t.extend(cells, from, to, waited)
			if !meter.Spend(int64(t.states.count)) {
				return false
			}
		}
	}
	return true
}

// extend adds a stream at candidate to, for which bookings have waited at the given
// cost, to the plans in the cells of candidate from.
func (t *stateTable) extend(cells []stateCell, from, to int, waited int64) {
	var moves []int32
	if from >= 0 && t.starts[to]-t.starts[from] < t.duration {
		if t.states.others == 0 {
			return
		}
		moves = t.states.moves[int((t.starts[to]-t.starts[from])/t.states.grid)*t.states.count:]
	}
	if t.rows[to] == nil {
		t.rows[to] = make([]stateCell, t.states.count)
		for state := range t.rows[to] {
			t.rows[to][state].cost = math.MaxInt64
		}
	}
	row := t.rows[to]
	for state, cell := range cells {
		var moved int32
		if moves != nil {
			moved = moves[state]
		}
		if moved != noFreeChannel && cell.cost < row[moved].cost-waited {
			row[moved] = stateCell{cost: cell.cost + waited, row: int32(from), state: int32(state)}
		}
	}
}

// appendStreams adds the best plan that serves everybody, last stream first.
func (t *stateTable) appendStreams(streams Plan) (_ Plan, cost int64) {
	best := stateCell{cost: math.MaxInt64}
	for row := len(t.rows) - 1; row >= 0 && int(t.next[row]) == len(t.bookings); row-- {
		for state, cell := range t.rows[row] {
			if cell.cost <= best.cost {
				best = stateCell{cost: cell.cost, row: int32(row), state: int32(state)}
			}
		}
	}
	for at := best; at.row >= 0; at = t.rows[at.row][at.state] {
		streams = append(streams, Stream{Start: t.starts[at.row]})
	}
	return streams, best.cost
}
