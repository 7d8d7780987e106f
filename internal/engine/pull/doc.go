// Package pull answers requests for pages, one page per slot and channel. A request is
// served by the first broadcast of its page in a later slot; its response is the number of
// slots between the two. The problem is from Chang, Erlebach, Gailis and Khuller, "Broadcast
// Scheduling: Algorithms and Complexity", which shows all four goals to be NP-hard. Their
// k-speed server is k channels here.
//
//   - Decomposition. Busy periods are independent blocks (splitter), and each first gets
//     the best of the dispatching rules (followRule).
//   - Lagrangian relaxation, for the goals that are sums. Each slot's channels get a price,
//     and each page is then a shortest path (paths). Subgradient ascent raises the bound
//     (raisePrices), and beam search under that bound builds plans (searchBeam).
//   - Bisection, for the goals that are maxima. A target makes each request a window
//     (windowsFor). Local search meets the windows (repair); Hall's condition
//     (refuteByHall) or Farkas' lemma (farkasPrices) proves that they cannot be met.
//   - LP rounding: the paper's two algorithms (roundLP, roundTwoSpeed).
//
// At every pause, each part has a valid schedule and a proved bound, both exact ratios.
// Work is counted and never timed, so the answer does not depend on the cores (runRound).
//
// TotalResponse is also a timetable whose streams last one slot, and package timetable has
// priced paths and a beam too. The two share the ascent, in package priced, and no more.
// There a state holds when each running stream ends and how many the cap has left, and a
// start pays for a range of prices. Here a state is only who waits, a path follows the hull
// of the prices, and requests lapse, which Throughput and every question of windows need.
package pull
