package allocation

// preciseSum is a sum with about twice the digits of a float64, so that the
// difference of two close sums is still accurate.
type preciseSum struct{ high, low float64 }

func (s preciseSum) plus(x float64) preciseSum {
	high := s.high + x
	taken := high - s.high
	return preciseSum{high, s.low + ((s.high - (high - taken)) + (x - taken))}
}

func (s preciseSum) minus(t preciseSum) float64 { return (s.high - t.high) + (s.low - t.low) }

func (s preciseSum) value() float64 { return s.high + s.low }
