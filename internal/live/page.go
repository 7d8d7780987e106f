package live

import "slices"

// BookingsAfter returns, in order of Number, the first open bookings after a number that keep
// takes. It sorts and copies little more than those, however many are open.
func (s *Schedule) BookingsAfter(after int64, limit int, keep func(Booking) bool) []Booking {
	var first []*Booking
	last := s.header.Statistics.Accepted
	trim := func() {
		slices.SortFunc(first, byNumber)
		first = first[:min(len(first), limit)]
	}
	for _, b := range s.bookings {
		if b.Number <= after || b.Number > last || !keep(s.viewBooking(b)) {
			continue
		}
		first = append(first, b)
		if len(first) == 2*limit {
			trim()
			last = first[limit-1].Number
		}
	}
	trim()
	page := make([]Booking, len(first))
	for i, b := range first {
		page[i] = s.viewBooking(b)
	}
	return page
}
