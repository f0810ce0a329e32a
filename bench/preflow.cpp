// Finds the value of a maximum flow from node 0 to node 1 with LEMON's Preflow, and prints it and the CPU seconds.
// The file holds a tail, a head and a capacity for each arc, as 64-bit integers, sorted by tail.

#include <algorithm>
#include <cstdint>
#include <ctime>
#include <fstream>
#include <iostream>
#include <utility>
#include <vector>

#include <lemon/preflow.h>
#include <lemon/static_graph.h>

int main(int, char** paths) {
    using Graph = lemon::StaticDigraph;
    std::vector<std::pair<int, int>> ends;
    std::vector<long long> capacities;
    int nodes = 2;
    std::ifstream file(paths[1], std::ios::binary);
    for (std::int64_t arc[3]; file.read(reinterpret_cast<char*>(arc), sizeof arc);) {
        ends.emplace_back(arc[0], arc[1]);
        capacities.push_back(arc[2]);
        nodes = std::max({nodes, ends.back().first + 1, ends.back().second + 1});
    }
    Graph graph;
    graph.build(nodes, ends.begin(), ends.end());
    Graph::ArcMap<long long> capacity(graph);
    for (int arc = 0; arc < graph.arcNum(); ++arc) {
        capacity[graph.arc(arc)] = capacities[arc];
    }

    const std::clock_t start = std::clock();
    lemon::Preflow<Graph, Graph::ArcMap<long long>> preflow(graph, capacity, graph.node(0), graph.node(1));
    preflow.runMinCut();
    std::cout << preflow.flowValue() << ' ' << double(std::clock() - start) / CLOCKS_PER_SEC << '\n';
}
