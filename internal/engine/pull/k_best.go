package pull

import "github.com/schedd/schedd/internal/engine/minheap"

// kBest enumerates ways to choose a fixed number of options from one of several menus,
// cheapest first. A pick costs its menu's base plus the keys of its options; a
// menu with too few options is taken whole. Menus are sorted only as far as needed,
// so n picks from m options in all cost O(m + n × (size + log m + log n)).
type kBest struct {
	size    int
	options []minheap.Item
	menus   []menu
	nodes   []pick
	queue   minheap.Items
}

// menu is a part of kBest.options. Those up to unsorted are a heap, and the cheapest
// lie after that, in falling order.
type menu struct{ from, unsorted, to int32 }

// pick is reached from a menu's cheapest options by moving the last of them down the
// menu, then the one before it, and so on, so that each is reached in one way.
type pick struct {
	menu int32
	// The options of rank below mover are chosen, and mover has moved to rank.
	mover, rank int32
	// settled is the pick at which the previous mover came to rest, or nobody.
	settled int32
}

func (p *kBest) reset(size int) {
	*p = kBest{size, p.options[:0], p.menus[:0], p.nodes[:0], p.queue[:0]}
}

// offer adds an option to the menu that the next close ends.
func (p *kBest) offer(option minheap.Item) { p.options = append(p.options, option) }

func (p *kBest) close(base int64) {
	m := menu{unsorted: int32(len(p.options)), to: int32(len(p.options))}
	if len(p.menus) > 0 {
		m.from = p.menus[len(p.menus)-1].to
	}
	minheap.Items(p.options[m.from:]).Init()
	id, size := int32(len(p.menus)), min(int32(p.size), m.to-m.from)
	p.menus = append(p.menus, m)
	for rank := range size {
		base += p.option(id, rank).Key
	}
	p.add(base, pick{id, size - 1, size - 1, nobody})
}

func (p *kBest) option(id, rank int32) minheap.Item {
	m := &p.menus[id]
	for ; m.to-m.unsorted <= rank; m.unsorted-- {
		rest := minheap.Items(p.options[m.from:m.unsorted])
		rest.Pop()
	}
	return p.options[m.to-1-rank]
}

func (p *kBest) add(cost int64, node pick) {
	p.queue.Push(minheap.Item{Key: cost, ID: int32(len(p.nodes))})
	p.nodes = append(p.nodes, node)
}

// least returns the cost of the next pick, if one is left.
func (p *kBest) least() (cost int64, ok bool) {
	if len(p.queue) == 0 {
		return 0, false
	}
	return p.queue[0].Key, true
}

// take removes the next pick. It returns its menu, and appends its options' ids to chosen.
func (p *kBest) take(chosen []int32) (menu int32, _ []int32) {
	top := p.queue.Pop()
	n := p.nodes[top.ID]
	if n.mover < 0 {
		return n.menu, chosen
	}
	for rank := range n.mover {
		chosen = append(chosen, p.option(n.menu, rank).ID)
	}
	for at := top.ID; at != nobody; at = p.nodes[at].settled {
		chosen = append(chosen, p.option(n.menu, p.nodes[at].rank).ID)
	}

	move := func(mover, from, settled int32) {
		p.add(top.Key+p.option(n.menu, from+1).Key-p.option(n.menu, from).Key, pick{n.menu, mover, from + 1, settled})
	}
	end := p.menus[n.menu].to - p.menus[n.menu].from
	if n.settled != nobody {
		end = p.nodes[n.settled].rank
	}
	if n.rank+1 < end {
		move(n.mover, n.rank, n.settled)
	}
	if n.mover > 0 && n.rank > n.mover {
		move(n.mover-1, n.mover-1, top.ID)
	}
	return n.menu, chosen
}
