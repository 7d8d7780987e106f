package allocation

import "context"

// cutAndBound offers the best cut of the items by density, which is optimal for
// equal lengths (Corollary 1). For other lengths it also tries the cut with the heavy
// items set apart, and raises the bound by splitting items into packets. It stops as
// soon as the solve is done, and reports whether the context is still open.
func (s *solve) cutAndBound(ctx context.Context) bool {
	l := newLine(ctx, s.items)
	if l == nil {
		return false
	}
	b := bestCut(ctx, l, nil, s.channels)
	exact := s.equalLengths() || s.channels == 1
	if exact && b.closed {
		s.prove(OrderedCut, b.cut().assignment(), b.bound)
		return ctx.Err() == nil
	}
	if exact {
		s.raise(b.bound)
	}
	if b.closed || b.price > 0 { // else it was stopped before any useful pass
		s.offer(OrderedCut, b.cut().assignment())
	}
	if !s.finished(ctx) {
		if h := s.splitHeavy(ctx); len(h.heavy) > 0 {
			if a := h.assignment(ctx); a != nil {
				s.offer(OrderedCut, a)
			}
			if !s.finished(ctx) {
				s.raise(h.bound(ctx))
			}
		}
	}
	if !s.finished(ctx) {
		s.raise(s.packetBound(ctx))
	}
	return ctx.Err() == nil
}
