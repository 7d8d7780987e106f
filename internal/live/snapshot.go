package live

// Snapshot is what the planner needs of a schedule. It shares nothing that changes.
type Snapshot struct {
	rules   *rules
	header  Header
	outlook *forecast
	// streams are in order of channel and start, and bookings, which are the planned ones, in the
	// order of their queues.
	streams  []Stream
	bookings []Booking
	outages  []Outage
}

// Snapshot returns what Plan needs.
func (s *Schedule) Snapshot(now Instant) *Snapshot {
	s.Advance(now)
	planned, _ := s.OpenBookings()
	p := &Snapshot{
		rules: s.board.rules, header: s.header, outlook: s.demand.forecast(s.header.Now, s.board.rules),
		streams: make([]Stream, 0, len(s.streams)), bookings: make([]Booking, 0, planned), outages: s.Outages(),
	}
	for _, l := range s.board.lanes {
		for _, stream := range l.streams {
			p.streams = append(p.streams, *stream)
		}
	}
	for i := range s.board.queues {
		for _, b := range s.board.queues[i].waiting {
			p.bookings = append(p.bookings, *b)
		}
	}
	return p
}

// board returns a board of its own. It points into the snapshot, which a board never edits.
func (p *Snapshot) board() *board {
	b := newBoard(p.rules)
	for i := range p.streams {
		b.link(&p.streams[i])
	}
	for i := range p.bookings {
		q := b.queue(p.bookings[i].Title)
		q.waiting = append(q.waiting, &p.bookings[i])
	}
	for i := range p.outages {
		l := &b.lanes[p.outages[i].Channel]
		l.outages = append(l.outages, &p.outages[i])
	}
	return &b
}
