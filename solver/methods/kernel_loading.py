"""Copies the passengers' prices into the kernels' memory."""

import numpy as np

from solver.methods.kernel_prices import Band, DelayStep
from solver.native import Heap, Rows
from solver.problem.demand import Demand


def load_passenger_prices(heap: Heap, row: Rows, demand: Demand) -> None:
    """Fills a row of ``PassengerPrices``."""
    steps = np.array([tuple(step) for band in demand.delay_steps for step in band], Heap.dtype(DelayStep))
    bands = heap.table(Band, len(demand.delay_steps)).rows
    heap.lend(bands["steps"], steps, [len(band) for band in demand.delay_steps])
    heap.lend(row["bands"], bands)
    row["downgrades"] = np.ravel(demand.downgrade_fees)
