package allocation

import (
	"context"
	"slices"

	"github.com/schedd/schedd/internal/engine/pacing"
)

// pricer cuts a line into any number of groups, each of which pays a price: the concave
// least-weight subsequence problem of Hirschberg and Larmore.
type pricer struct {
	line line
	// skip, if set, gives for each step the cost of leaving it out of every group.
	skip []float64
	// start[j] is where the last group of the best cut up to point j starts, or skipped.
	start []int32
	queue []contender
}

// skipped stands in pricer.start for a step that is left out.
const skipped = -1

// contender says that start is the best start known for the ends from since until
// the next contender.
type contender struct {
	start, since int32
	// least is the best priced cost up to start.
	least preciseSum
}

// priced is a cut that is optimal at some price. Where steps were skipped, only
// its count and cost mean anything.
type priced struct {
	cut cut
	// cost leaves out the price of the count groups.
	cost, price float64
	count       int
}

func newPricer(l line, skip []float64) *pricer {
	return &pricer{line: l, skip: skip, start: make([]int32, len(l))}
}

// pass finds the best cut at one price, unless the context ends. It keeps the
// starts that can still win in a queue, which the Monge property orders by the
// ends they win. It takes O(N log N) time, and close to O(N) in practice, because
// each search for an end begins where the last one finished.
func (p *pricer) pass(ctx context.Context, price float64) (result priced, finished bool) {
	l, n := p.line, p.line.steps()
	p.queue = append(p.queue[:0], contender{since: 1})
	queue, front, hint := p.queue, 0, 1
	var least preciseSum
	meter := pacing.Until(ctx)
	for j := 1; j <= n; j++ {
		if !meter.Spend(1) {
			return priced{}, false
		}
		if len(queue) == cap(queue) && front > len(queue)/4 {
			queue, front = queue[:copy(queue, queue[front:])], 0
		}
		for front+1 < len(queue) && int(queue[front+1].since) <= j {
			front++
		}
		first, previous := &queue[front], least
		least, p.start[j] = first.least.plus(l.run(int(first.start), j).cost()+price), first.start
		if p.skip != nil {
			if without := previous.plus(p.skip[j-1]); without.minus(least) < 0 {
				least, p.start[j] = without, skipped
			}
		}

		since := j + 1
		for len(queue) > front && j < n {
			last := &queue[len(queue)-1]
			between := l.run(int(last.start), j)
			d := crossover{line: l, later: l[j], between: between, extraCost: least.minus(last.least) - between.cost()}
			if from := max(int(last.since), j+1); !d.laterWins(from) {
				since = d.firstWin(from, hint)
				hint = since
				break
			}
			queue = queue[:len(queue)-1]
		}
		if since <= n {
			queue = append(queue, contender{int32(j), int32(since), least})
		}
	}
	p.queue = queue
	return p.trace(price), true
}

// trace reads the best cut of the whole line from a finished pass.
func (p *pricer) trace(price float64) priced {
	r := priced{price: price}
	var cost preciseSum
	for j := p.line.steps(); j > 0; {
		r.cut = append(r.cut, int32(j))
		if i := int(p.start[j]); i == skipped {
			cost, j = cost.plus(p.skip[j-1]), j-1
		} else {
			cost, j = cost.plus(p.line.run(i, j).cost()), i
			r.count++
		}
	}
	r.cut, r.cost = append(r.cut, 0), cost.value()
	slices.Reverse(r.cut)
	return r
}

// crossover compares two starts of a group. The later one saves the cross cost of the
// load between them with the rest of the group, and wins once that is more than
// its extra cost.
type crossover struct {
	line      line
	later     point
	between   load
	extraCost float64
}

func (d *crossover) laterWins(end int) bool {
	return d.line[end].since(d.later).cross(d.between) > d.extraCost
}

// firstWin returns the first end that the later start wins, or len(line), given
// an end that it loses. It searches outwards from a hint, in steps that double.
func (d *crossover) firstWin(lost, hint int) int {
	won := len(d.line)
	for at, step := min(max(hint, lost+1), won-1), 1; lost < at && at < won; step *= 2 {
		if d.laterWins(at) {
			won, at = at, at-step
		} else {
			lost, at = at, at+step
		}
	}
	for won-lost > 1 {
		if middle := (lost + won) / 2; d.laterWins(middle) {
			won = middle
		} else {
			lost = middle
		}
	}
	return won
}
