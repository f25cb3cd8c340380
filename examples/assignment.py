"""Which taxi should fetch which rider, so that all drive the least in total?"""

import numpy as np

import pyflow

rng = np.random.default_rng(1)
riders, taxis = rng.uniform(0, 10, (40, 2)), rng.uniform(0, 10, (45, 2))
km = np.linalg.norm(riders[:, None] - taxis, axis=2)

plan = pyflow.transport(km, partial=True)  # Five taxis stay free.
print(f"{len(plan.rows)} of {len(riders)} riders are fetched, in {plan.cost:.1f} km of driving.")

free, greedy = set(range(len(taxis))), 0.0
for distances in km:
    nearest = min(free, key=distances.__getitem__)
    free.remove(nearest)
    greedy += distances[nearest]
print(f"Giving each rider the nearest free taxi would be {greedy / plan.cost:.2f} times as far.")
