"""Approximate heights, carried from point to point."""

import math
from collections import deque
from collections.abc import Iterable

from neupunkt.adjustment.approximation.ties import Ties, middle
from neupunkt.arrays import Floats


def carry_heights(ties: Ties, heights: Floats, sources: Iterable[int]) -> bool:
    """Fills in the heights that can be reached from these points; true if there were any."""
    queue = deque(other for point in sources if not math.isnan(heights[point]) for other in ties.rises[point])
    found = False
    while queue:
        point = queue.popleft()
        if math.isnan(heights[point]):
            estimates = [heights[other] - rise for other, rises in ties.rises[point].items() for rise in rises]
            heights[point] = middle([estimate for estimate in estimates if not math.isnan(estimate)])
            queue += ties.rises[point]
            found = True
    return found
