// Package allocation assigns items to channels that each repeat their items in turn. A
// channel's period Z is the sum of its items' lengths, and its share P is the sum of their
// probabilities. A listener waits half a period on average, so the objective is ½ Σ Z × P.
// The problem is from Bertossi, Pinotti, Ramaprasad, Rizzi and Shashanka, "Optimal
// multi-channel data allocation with flat broadcast per channel", with N items and K
// channels. Their worked example leaves out the ½, so its 1.83 is 0.915 here.
//
//   - Ordered partition. Items are sorted by density and cut into K runs, which is exact for
//     equal lengths. The cost of a run is Monge, so Lagrangian relaxation of the number of
//     runs (bestCut) leaves a least-weight subsequence problem (pricer.pass).
//   - Bounds come from the same cut, of items split into packets (packetBound, heavySplit).
//   - Simulated annealing moves and swaps items (localSearch).
//   - Exact search is by set partitioning (setPartition) or best first (branchAndBound).
//   - The paper's dynamic programs are dichotomic, fourChannels, knapsack and lengthClasses.
//
// The best cost never rises, and the bound never falls (offer, raise). Lengths are summed
// exactly and popularities with compensation, so a run's weight is accurate however much
// precedes it. Optimal, like every bound, holds to one part in 10^12.
package allocation
