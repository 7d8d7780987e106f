package multicast

// firstCome is the policy of a queue: as soon as a channel is free, start the
// title of the booking that has waited longest. Bookings that the grid or
// NotBefore hold back until the same tick take turns in the order of the titles.
func firstCome(d *demand) policy {
	return policy{name: FirstCome, due: func(_ int, oldest int64) int64 { return d.firstStart(oldest) }}
}
