// Solves a min-cost circulation with LEMON's network simplex and cost scaling.
//
// Input:  "nodes arcs runs", then "from to cost capacity" for each arc; a
//         capacity of -1 is unlimited.
// Output: a line "solved cost seconds" for each method. The time is the least
//         of the runs, and leaves out reading and building the graph.
#include <lemon/cost_scaling.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <limits>
#include <vector>

using Graph = lemon::SmartDigraph;
using Number = long long;
using Numbers = Graph::ArcMap<Number>;

template <typename Method>
void measure(const Graph& graph, const Numbers& cost, const Numbers& capacity, int runs) {
  double fastest = std::numeric_limits<double>::infinity();
  bool solved = false;
  Number total = 0;
  for (int run = 0; run < runs; run++) {
    Method method(graph);
    method.costMap(cost).upperMap(capacity);
    auto start = std::chrono::steady_clock::now();
    solved = method.run() == Method::OPTIMAL;
    std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    fastest = std::min(fastest, took.count());
    total = solved ? method.totalCost() : 0;
  }
  std::printf("%d %lld %.9f\n", solved, total, fastest);
}

int main() {
  int nodeCount, arcCount, runs;
  if (std::scanf("%d %d %d", &nodeCount, &arcCount, &runs) != 3) return 1;
  Graph graph;
  for (int i = 0; i < nodeCount; i++) graph.addNode();
  Numbers cost(graph), capacity(graph);
  std::vector<Graph::Arc> unlimited;
  Number limited = 0;
  for (int i = 0; i < arcCount; i++) {
    int from, to;
    Number price, room;
    if (std::scanf("%d %d %lld %lld", &from, &to, &price, &room) != 4) return 1;
    Graph::Arc arc = graph.addArc(graph.nodeFromId(from), graph.nodeFromId(to));
    cost[arc] = price;
    capacity[arc] = room;
    if (room < 0) {
      unlimited.push_back(arc);
    } else {
      limited += room;
    }
  }
  // Cost scaling refuses an unlimited arc of negative cost. In a feasible problem,
  // no arc needs more than all the limited ones can carry.
  for (Graph::Arc arc : unlimited) capacity[arc] = limited + 1;
  measure<lemon::NetworkSimplex<Graph, Number, Number>>(graph, cost, capacity, runs);
  measure<lemon::CostScaling<Graph, Number, Number>>(graph, cost, capacity, runs);
}
