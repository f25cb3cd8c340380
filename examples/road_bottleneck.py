"""The bottleneck of a road network, and what widening a road would bring."""

import pyflow

roads = [  # Vehicles an hour.
    ("Harbour", "Old Town", 3000),
    ("Harbour", "Mill Lane", 2200),
    ("Old Town", "Mill Lane", 1500),
    ("Old Town", "North Bank", 1200),
    ("Mill Lane", "South Bank", 900),
    ("North Bank", "South Bank", 1000),
    ("North Bank", "Airport", 1800),
    ("South Bank", "Airport", 1400),
]

flow = pyflow.max_flow(roads, "Harbour", "Airport")
print(f"{flow.value} vehicles an hour, limited by {flow.cut().edges}")
for places, vehicles in flow.paths():
    print(f"  {vehicles} via {' - '.join(places)}")

dynamic = pyflow.DynamicFlow(roads, "Harbour", "Airport")
dynamic.set_capacity(4, 2500)  # The bridge from Mill Lane.
print(f"With a wider bridge: {dynamic.value}, limited by {dynamic.cut().edges}")
