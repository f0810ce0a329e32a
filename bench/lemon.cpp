// Solves DIMACS minimum cost flow files with LEMON's NetworkSimplex, and prints the optimum and the CPU seconds for
// each. LEMON cannot start from a basis, so each file is solved from nothing. crates/flowtime-bench is the counterpart.

#include <ctime>
#include <fstream>
#include <iostream>

#include <lemon/dimacs.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

int main(int count, char** paths) {
    using Graph = lemon::SmartDigraph;
    for (int index = 1; index < count; ++index) {
        Graph graph;
        Graph::ArcMap<long long> lower(graph), capacity(graph), cost(graph);
        Graph::NodeMap<long long> supply(graph);
        std::ifstream file(paths[index]);
        lemon::readDimacsMin(file, graph, lower, capacity, cost, supply);

        const std::clock_t start = std::clock();
        lemon::NetworkSimplex<Graph, long long> simplex(graph);
        if (simplex.upperMap(capacity).costMap(cost).supplyMap(supply).run() != simplex.OPTIMAL) {
            std::cerr << paths[index] << " has no optimum\n";
            return 1;
        }
        const double seconds = double(std::clock() - start) / CLOCKS_PER_SEC;
        std::cout << simplex.totalCost() << ' ' << seconds << '\n';
    }
}
