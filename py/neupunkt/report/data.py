"""The result as JSON. docs/command-line.md lists the fields; they are a promise to programs that read them."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.adjustment.statistics import Use
from neupunkt.adjustment.variance_components import variance_components
from neupunkt.arrays import Floats
from neupunkt.model.causes import Cause
from neupunkt.model.kinds import KINDS
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem
from neupunkt.model.units import AXIS_NAMES

Json = dict[str, Any]

FORMAT = 1
USE_NAMES = {
    Use.USED: "used",
    Use.PLANNED: "planned",
    Use.OFF: "off",
    Use.LEFT_OUT: "left_out",
    Use.SET_ASIDE: "set_aside",
    Use.REJECTED: "rejected",
}


def result_data(result: Result) -> Json:
    network, test, outliers = result.network, result.global_test, result.outlier_test
    suspect = None
    if result.suspect:
        row = result.suspect.row
        error = result.statistics.error_of(row)
        inseparable = [row_identity(network, other) for other in result.suspect.inseparable]
        suspect = row_identity(network, row) | {"error": _numbers(np.array([error]))[0], "or": inseparable}
    return {
        "format": FORMAT,
        "title": network.settings.title,
        "dof": result.dof,
        "defect": result.defect,
        "sigma0_ratio": result.sigma0_ratio,
        "scaling": "aposteriori" if result.is_scaled else "apriori",
        "global_test": test and {"passed": test.passed, "lower": test.lower, "upper": test.upper},
        "outlier_test": outliers and {"name": outliers.name, "critical": outliers.critical},
        "sigma0_ratio_by_kind": {component.kind.name: component.ratio for component in variance_components(result)},
        **{f"distance_{name}": {"value": value, "sd": sd} for (name, _), (value, sd) in result.constants.items()},
        "points": points_data(result, np.flatnonzero(result.adjusted.any(axis=1)).tolist()),
        "observations": observations_data(result),
        "suspect": suspect,
        "causes": [cause_data(cause) for cause in result.causes],
        "warnings": _problems_data(problem for problem in result.problems if problem.severity != "note"),
        "notes": _problems_data(problem for problem in result.problems if problem.severity == "note"),
    }


def cause_data(cause: Cause) -> Json:
    return {
        "kind": cause.kind,
        "points": list(cause.points),
        "message": str(cause.message),
        "line": cause.line,
        "file": cause.source,
        "size": cause.size,
        "sigma0_ratio_before": cause.ratio_before,
        "sigma0_ratio_after": cause.ratio_after,
        "explains_all": cause.explains_all,
        "tied": cause.is_tied,
    }


def row_identity(network: Network, row: int) -> Json:
    rows, names = network.observations, [*network.names, None]
    identity = {"kind": KINDS[rows.kind[row]].name, "from": names[rows.station[row]], "to": names[rows.target[row]]}
    backsight = {"backsight": names[rows.backsight[row]]} if rows.backsight[row] >= 0 else {}
    return identity | backsight | {"line": int(rows.line[row])}


def points_data(result: Result, points: list[int]) -> dict[str, Json]:
    major, minor, bearing = result.ellipses
    # A coordinate held beside an adjusted one is exact.
    sds = np.where(np.isnan(result.sds) & result.fixed & ~np.isnan(result.coordinates), 0.0, result.sds)
    columns = [*result.coordinates.T, *sds.T, major, minor, np.degrees(bearing) % 180]
    keys = [*AXIS_NAMES, *(f"sd_{axis}" for axis in AXIS_NAMES)]
    data = {}
    for point, *values in zip(points, *(_numbers(column[points]) for column in columns), strict=True):
        ellipse = None if values[6] is None else dict(zip(("major", "minor", "bearing_deg"), values[6:], strict=True))
        data[result.network.names[point]] = dict(zip(keys, values, strict=False), ellipse=ellipse)
    return data


def observations_data(result: Result) -> list[Json]:
    network, rows = result.network, result.statistics
    observations, names = network.observations, [*network.names, None]
    columns = zip(
        observations.kind.tolist(),
        observations.station.tolist(),
        observations.target.tolist(),
        observations.line.tolist(),
        rows.use.tolist(),
        *map(
            _numbers,
            (rows.residual, rows.sd, rows.redundancy_number, rows.standardized_residual, rows.minimal_detectable_bias),
        ),
        strict=True,
    )
    kinds, uses = [kind.name for kind in KINDS], [USE_NAMES[use] for use in Use]
    data: list[Json] = [
        {
            "kind": kinds[kind],
            "from": names[station],
            "to": names[target],
            "line": line,
            "use": uses[use],
            "residual": residual,
            "sd": sd,
            "redundancy": redundancy,
            "standardized": standardized,
            "detectable": detectable,
        }
        for kind, station, target, line, use, residual, sd, redundancy, standardized, detectable in columns
    ]
    for row in np.flatnonzero(observations.backsight >= 0).tolist():
        data[row]["backsight"] = names[observations.backsight[row]]
    for row in np.flatnonzero(result.outliers).tolist():
        data[row]["outlier"] = True
    for row, source in enumerate(observations.source.tolist() if len(network.sources) > 1 else ()):
        data[row]["file"] = network.sources[source]
    return data


def _numbers(values: Floats) -> list[float | None]:
    numbers: list[float | None] = values.tolist()
    for index in np.flatnonzero(~np.isfinite(values)).tolist():
        numbers[index] = None
    return numbers


def _problems_data(problems: Iterable[Problem]) -> list[Json]:
    return [
        {
            "code": problem.code,
            "message": str(problem.message),
            "line": problem.line,
            "file": problem.source,
            "points": list(problem.points),
        }
        for problem in problems
    ]
