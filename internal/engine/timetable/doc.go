// Package timetable schedules many queues of bookings on shared channels, by Lagrangian
// relaxation and beam search. The problem is NP-hard, so this is an anytime search with a
// proven bound. All costs and prices are whole numbers.
//
//   - Decomposition. Only busy periods are laid out in slots, and each is searched by
//     itself where nothing ties it to the others (busyPeriods, split, Search).
//   - Lagrangian relaxation. The channels of each class in each slot get a price, the
//     multiplier of their capacity constraint. What is left is a shortest path for each
//     queue (paths.solve). Subgradient ascent (relaxation.ascend) approaches the bound of
//     the time-indexed linear program. In a large catalogue, each step follows a sample of
//     the queues (paths.sample).
//   - Beam search walks through the slots, and ranks partial plans by their Lagrangian
//     bound (beam.run). A beam that never overflows is a complete branch and bound.
//   - Proximity search, after Fischetti and Monaci, repeats both with a surcharge on every
//     start that the best plan lacks (proximityJob). It improves that plan, or a hint.
//   - Partition crossover takes from each new plan the stretches in which it beats the best
//     one (crossOver).
//   - Coarse to fine. Prices pass from coarse timelines to finer ones (solveCoarseToFine).
//     Where the finest does not fit in memory, a restricted timeline gives the plans and a
//     relaxed one the bounds.
//   - Infeasibility is proved by Farkas' lemma, or by a complete beam (proveInfeasible).
//
// Three things always hold. The best plan keeps every rule. The bound holds for every
// plan, and separate code works out its Lagrangian part again from the prices alone
// (certificate.bound). Work is counted and never timed, so the answer does not depend on
// the machine or on its cores.
//
// Package pull has priced paths and a beam too, made for broadcasts of exactly one slot.
// The two share the ascent, in package priced, and no more. Here a stream holds a channel
// over many slots, so it pays for a range of prices, and a state of the beam also says
// when each running stream ends.
package timetable
