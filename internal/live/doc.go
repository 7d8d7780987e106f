// Package live takes bookings one at a time, and keeps every promise. It holds the decisions
// of a live schedule, in memory, and knows nothing of SQL or HTTP.
//
// # The invariant
//
// The plan of a [Schedule] always serves every accepted booking as promised. A booking is
// served by the first stream of its title that starts at or after its earliest instant, so the
// plan is only a set of streams, and estimates are derived from it. Only an outage can break a
// promise, and it says so. [Schedule.Check] verifies all this, and shares no code with the
// decisions.
//
// # Operations
//
// Every operation takes the time, so a real clock and a test clock drive the same code. Time
// never runs backwards: an instant before [Header.Now] stands for that one. An operation first
// fixes whatever has fallen due, which follows from the plan and the clock alone. Then it either
// does all its work or, with an error, none of it. In both cases the caller takes
// [Schedule.Drain] and stores it in one transaction; if that fails, it discards the Schedule
// and calls [Restore].
//
// A Schedule holds only what is open. A booking, stream or outage is open while its Until is
// after [Header.Now], so closing one writes nothing. Closed ones are the store's to look up.
//
// # Planning
//
// Admission never waits for a search. Better plans come in three steps: [Schedule.Snapshot],
// then [Plan], which is pure and needs no lock, then [Schedule.Commit]. A plan holds room for
// expected demand, as streams in the state [StreamExpected]. They are never shown or fixed.
package live
