"""Groups from a similarity matrix: 18 women, by which of 14 social events each attended.

The data are from Davis, Gardner and Gardner, "Deep South" (1941), as networkx ships them.
"""

import networkx as nx
import numpy as np

import pyflow

study = nx.davis_southern_women_graph()
women, events = study.graph["top"], study.graph["bottom"]
attended = np.array([[study.has_edge(woman, event) for event in events] for woman in women])

# A capacity cannot be negative. The power weakens slight likenesses, whose sum would otherwise
# make every lightest cut a single woman.
similarity = np.maximum(np.corrcoef(attended), 0) ** 4
tree = pyflow.gomory_hu(pyflow.Graph.from_matrix(similarity, nodes=women))

k = 0.6
print(f"The tree's cuts below {k}, by their smaller sides:")
for cut in tree.cuts(below=k):
    print(f"    {cut.value:.2f}: {', '.join(sorted(cut.source_side))}")

groups = [sorted(group) for group in tree.components(k) if len(group) > 1]
print(f"They leave groups of sizes {[len(group) for group in groups]}:")
for group in groups:
    print(f"    {', '.join(group)}")

chosen = [woman for group in groups for woman in group[:2]]
print("Minimum cuts between two women of each group:")
for woman, values in zip(chosen, tree.matrix(chosen), strict=True):
    print(f"    {woman:18}", *(f"{value:5.2f}" for value in values))
