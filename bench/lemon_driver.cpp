// Reads "n m weighted" and m lines "u v w". Prints the seconds of LEMON's solve, and the optimum.
#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <iostream>

int main() {
    using Graph = lemon::SmartGraph;
    using Weights = Graph::EdgeMap<long long>;
    std::ios::sync_with_stdio(false);
    int vertices, edges, weighted;
    std::cin >> vertices >> edges >> weighted;
    Graph graph;
    Weights weights(graph);
    while (vertices--) graph.addNode();
    for (int u, v; edges--;) {
        std::cin >> u >> v;
        std::cin >> weights[graph.addEdge(graph.nodeFromId(u), graph.nodeFromId(v))];
    }

    const auto start = std::chrono::steady_clock::now();
    long long optimum;
    if (weighted) {
        lemon::MaxWeightedMatching<Graph, Weights> solver(graph, weights);
        solver.run();
        optimum = solver.matchingWeight();
    } else {
        lemon::MaxMatching<Graph> solver(graph);
        solver.run();
        optimum = solver.matchingSize();
    }
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::cout << seconds.count() << ' ' << optimum << '\n';
}
