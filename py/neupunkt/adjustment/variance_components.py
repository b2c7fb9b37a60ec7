"""How well each kind of observation fits its stated precision."""

from dataclasses import dataclass

import numpy as np

from neupunkt.adjustment.result import Result, Use
from neupunkt.model.kinds import Kind

# With less redundancy than this, a kind's factor says nothing.
_LEAST_REDUNDANCY = 0.1


@dataclass(frozen=True)
class VarianceComponent:
    """`ratio` is the root of the kind's share of the weighted squares over its share of the redundancy."""

    kind: Kind
    count: int
    redundancy: float
    ratio: float | None


def variance_components(result: Result) -> list[VarianceComponent]:
    solution, rows = result.solution, result.statistics
    squares = np.zeros(len(rows.use))
    squares[solution.system.rows] = solution.final.misclosure * solution.weights.times(solution.final.misclosure)
    fits = []
    for kind, own in result.network.observations.by_kind():
        if len(own := own[rows.use[own] == Use.USED]):
            redundancy = float(rows.redundancy_number[own].sum())
            ratio = (max(squares[own].sum(), 0) / redundancy) ** 0.5 if redundancy > _LEAST_REDUNDANCY else None
            fits.append(VarianceComponent(kind, len(own), redundancy, None if ratio is None else float(ratio)))
    return fits
