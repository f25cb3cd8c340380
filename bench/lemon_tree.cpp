// LEMON's GomoryHu behind a C interface, which lemon.py compiles and calls.
#include <cstdint>

#include <lemon/config.h>
#include <lemon/gomory_hu.h>
#include <lemon/smart_graph.h>

extern "C" const char *lemon_version() { return LEMON_VERSION; }

// Writes the n_nodes - 1 weights of the tree.
extern "C" void lemon_tree(int n_nodes, int n_edges, const int32_t *tails, const int32_t *heads,
                           const int64_t *capacities, int64_t *weights) {
    using Graph = lemon::SmartGraph;
    using Capacities = Graph::EdgeMap<int64_t>;

    Graph graph;
    graph.reserveNode(n_nodes);
    graph.reserveEdge(n_edges);
    for (int node = 0; node < n_nodes; ++node) graph.addNode();
    for (int edge = 0; edge < n_edges; ++edge)
        graph.addEdge(graph.nodeFromId(tails[edge]), graph.nodeFromId(heads[edge]));
    Capacities capacity(graph);
    for (int edge = 0; edge < n_edges; ++edge) capacity[graph.edgeFromId(edge)] = capacities[edge];

    lemon::GomoryHu<Graph, Capacities> tree(graph, capacity);
    tree.run();
    for (Graph::NodeIt node(graph); node != lemon::INVALID; ++node)
        if (tree.predNode(node) != lemon::INVALID) *weights++ = tree.predValue(node);
}
