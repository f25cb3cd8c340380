"""Build the cut tree of a generated scale-free graph, or of the file named, and read it."""

import sys
import time

import numpy as np

import pyflow

if len(sys.argv) > 1:
    graph = pyflow.read_graph(sys.argv[1])
else:
    popularity = np.arange(1, 70_001) ** -0.7
    ends = np.random.default_rng(1).choice(70_000, (2, 350_000), p=popularity / popularity.sum())
    graph = pyflow.Graph.from_arrays(*ends)

start = time.perf_counter()
tree = pyflow.gomory_hu(graph)
print(graph)
print(f"{tree}, weights total {tree.weight.sum()}, built in {time.perf_counter() - start:.2f} s")

u, v = graph.nodes[1], graph.nodes[-1]
print(f"Minimum cut between {u} and {v}: {tree.min_cut(u, v)}")
for k in (2, 10, 100):
    print(f"Largest {k}-edge-connected class: {len(tree.components(k)[0]):,} nodes")
