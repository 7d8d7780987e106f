// Package carousel builds repeating packet schedules for listeners who send no requests. A
// listener tunes in at a random instant, hears every channel, and is served once it has each
// packet of its item. The objective is the expected service time plus the cost per slot.
//
// The problem is from Schabanel, "The Data Broadcast Problem with Preemption". Its W is
// Channels here, and its pᵢ, ℓᵢ and cᵢ are an item's share of the popularity, its Length and
// its Cost. An item's interval, from one transmission to the next, is τᵢℓᵢ there; its rate,
// in packets per slot, is 1/τᵢ.
//
//   - Lagrangian relaxation. A price on each slot gives the square-root rule for the ideal
//     intervals, and the bound (relax).
//   - Rounding, at any size (trySquareRoot). It picks a period (choosePeriods), rounds the
//     rates to whole counts (fitFrequencies), shares out the channels (partition), orders
//     each by earliest deadline first (newRing), and anneals that order (ring.anneal).
//     A very large catalogue is ordered by weighted fair queueing instead (tryFairQueue).
//   - Pinwheel scheduling keeps hard windows, by harmonic intervals (tryHarmonic) or by a
//     cycle in the graph of states (tryPinwheel).
//   - A few items get beam search (tryBeam), annealing by packets (trySlotSwap), and branch
//     and bound (searchPeriods).
//   - The paper's algorithms are newRandomizedRule, newGreedyRule and runPeriodic.
//
// Methods only offer plans, and one becomes the best only once the evaluator has passed it
// (offer). Only a complete search raises the bound above the relaxation's (searchExactly).
package carousel
