"""Power from two plants to three towns: what can be served, and at what cost?

With a file name as its argument, it also saves a picture.
"""

import math
import sys

import pyflow

lines = [
    {"from": "Dam", "to": "Ash", "capacity": 60, "cost": 10},
    {"from": "Dam", "to": "Hub", "capacity": 40, "cost": 5},
    {"from": "Gas", "to": "Hub", "capacity": 90, "cost": 30},
    {"from": "Hub", "to": "Ash", "capacity": 30, "cost": 5},
    {"from": "Hub", "to": "Birch", "capacity": 70, "cost": 5},
    {"from": "Birch", "to": "Dale", "capacity": 20, "cost": 5},
]
grid = pyflow.as_graph(lines, cost="cost")
supplies = {"Dam": 90, "Gas": 60, "Ash": -60, "Birch": -50, "Dale": -40}

try:
    pyflow.min_cost_flow(grid, supplies)
except pyflow.InfeasibleError as error:
    print(f"Not all can be served: {error}.")

flow = pyflow.min_cost_flow(grid, supplies | {"Gas": math.inf}, partial=True)
print(f"Served {flow.value} of 150 MW, at a cost of {flow.cost:,}.")
for town, unmet in zip(grid.nodes, flow.unmet, strict=True):
    if unmet < 0:
        print(f"{town} lacks {-unmet:g} MW.")
for route, amount in flow.paths():
    print(f"{amount:3} MW by {', '.join(route)}")

if len(sys.argv) > 1:
    flow.plot().figure.savefig(sys.argv[1])
