"""Azimuths in a grid, of which the project does not say from which north they count."""

from dataclasses import replace

import numpy as np

from neupunkt.adjustment.reductions import reductions_of
from neupunkt.adjustment.result import Result
from neupunkt.adjustment.statistics import Use
from neupunkt.arrays import Floats, Ints
from neupunkt.diagnosis.effects import Effect, consequences, warning_of
from neupunkt.geodesy.projection import Projection
from neupunkt.messages import Coded, coded, msg
from neupunkt.model.kinds import IS_FROM_NORTH
from neupunkt.model.problems import Problem, Remedy

_ASSUMED = coded(
    "azimuths-from-true-north",
    "Azimuths count from true north. If they are grid bearings, add 'azimuths grid' to the 'projection' line.",
)
_LABEL = msg("grid bearings taken as true azimuths")
_ADVICE = msg(
    "If they are grid bearings, add 'azimuths grid' to the 'projection' line. If they are true, add 'azimuths true'."
)
# A row that was kept out is explained if it misses by the convergence, to within this share of it.
_LIKE_THE_CONVERGENCE = 0.1


def north_warnings(result: Result, projection: Projection) -> list[Problem]:
    network, model = result.network, result.linear_model
    is_azimuth = IS_FROM_NORTH[network.observations.kind]
    remedies = tuple(
        Remedy(label, {"op": "set", "line": f"projection {projection.as_written} azimuths {north}"})
        for label, north in ((msg("Take them as grid bearings"), "grid"), (msg("They are true azimuths"), "true"))
    )

    kept_out = np.flatnonzero(
        is_azimuth & ((result.statistics.use == Use.SET_ASIDE) | (result.statistics.use == Use.REJECTED))
    )
    turns = _to_true_north(result, projection, kept_out)
    if (alike := np.abs(result.statistics.residual[kept_out] - turns) < _LIKE_THE_CONVERGENCE * np.abs(turns)).any():
        message = _convergence(result, turns).then(msg("That is by how much this one misses the result."), _ADVICE)
        problem = network.row_problem(int(kept_out[alike][0]), message, remedies=remedies)
        return [replace(problem, cause=_LABEL, doubt=_LABEL)]

    if not (in_use := is_azimuth[model.rows]).any():
        return []
    pattern = np.zeros(len(in_use))
    pattern[in_use] = -_to_true_north(result, projection, model.rows[in_use])
    (effect,) = Effect.of_each(result, [pattern])
    if not effect.matters:
        return [Problem(_ASSUMED, severity="note")]
    return [warning_of(effect, _convergence(result, pattern).then(*consequences(effect), _ADVICE), _LABEL, remedies)]


def _to_true_north(result: Result, projection: Projection, rows: Ints) -> Floats:
    """What the model adds to the grid bearing of each of these azimuths."""
    return reductions_of(projection, result.network.observations.take(rows), result.linear_model.coordinates).shift


def _convergence(result: Result, turns: Floats) -> Coded:
    return coded(
        "azimuths-may-be-grid-bearings",
        "Azimuths are taken to count from true north, which differs from grid north by {convergence} here.",
        convergence=result.network.settings.units.show_small_angle(float(np.abs(turns).max())),
    )
