"""Variance components: how well each kind of observation fits its stated precision."""

from dataclasses import dataclass

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.adjustment.statistics import Use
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
    model, statistics = result.linear_model, result.statistics
    squares = np.zeros(len(statistics.use))
    squares[model.rows] = model.misclosure * model.weighted(model.misclosure)
    components = []
    for kind, rows in result.network.observations.by_kind():
        if len(used := rows[statistics.use[rows] == Use.USED]):
            redundancy = float(statistics.redundancy_number[used].sum())
            ratio = float((max(squares[used].sum(), 0) / redundancy) ** 0.5) if redundancy > _LEAST_REDUNDANCY else None
            components.append(VarianceComponent(kind, len(used), redundancy, ratio))
    return components
