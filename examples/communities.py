"""Communities from a cut tree: groups that no small cut splits."""

import numpy as np

import pyflow

# Four groups of 50 people. Friendships are common within a group and rare between groups.
rng = np.random.default_rng(1)
group = np.repeat(np.arange(4), 50)
chance = np.where(group[:, None] == group, 0.5, 0.0005)
graph = pyflow.Graph.from_arrays(*np.nonzero(np.triu(rng.random(chance.shape) < chance, 1)))

# One tree answers for every k.
tree = pyflow.gomory_hu(graph)
for k in (1, 10):
    print(f"k = {k}: classes of sizes {[len(nodes) for nodes in tree.components(k)]}")

cut = tree.min_cut(0, 199)
print(f"{cut.value} friendships part person 0 from person 199: {cut.edges}")
