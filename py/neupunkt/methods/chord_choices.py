"""Rinner's ways to enter a hidden line, each tried on the project, and what the result says of the readings."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from neupunkt.adjustment.parameters import Constant
from neupunkt.adjustment.result import Result
from neupunkt.adjustment.statistics import Use
from neupunkt.arrays import Floats
from neupunkt.diagnosis.workflow import adjust
from neupunkt.model.indirect import AuxiliaryTraverse, IndirectObservation, reading_sds
from neupunkt.model.indirect_weights import weighed
from neupunkt.model.problems import ProblemError
from neupunkt.model.settings import Settings


class Choice(NamedTuple):
    hidden_lines: Literal["rigorous", "uncorrelated", "directions"]
    estimate_scale: bool


CHOICES = (
    Choice("rigorous", estimate_scale=False),
    Choice("uncorrelated", estimate_scale=False),
    Choice("directions", estimate_scale=False),
    Choice("rigorous", estimate_scale=True),
    Choice("uncorrelated", estimate_scale=True),
)


@dataclass(frozen=True)
class Outcome:
    """NaN for a point that this choice leaves undetermined. The covariances are a priori."""

    plan: Floats
    covariances: Floats
    dof: int
    # By how much the measured lengths are too long, and the standard deviation of that.
    scale: tuple[float, float] | None


_OUTCOMES: WeakKeyDictionary[Result, dict[Choice, Outcome | None]] = WeakKeyDictionary()


def outcomes(result: Result) -> dict[Choice, Outcome | None]:
    """None where a choice has no solution."""
    if result not in _OUTCOMES:
        _OUTCOMES[result] = {choice: _outcome(result, choice) for choice in CHOICES}
    return _OUTCOMES[result]


def _outcome(result: Result, choice: Choice) -> Outcome | None:
    settings = replace(result.network.settings, scaling="apriori", **choice._asdict())
    try:
        tried = adjust(weighed(replace(result.network, settings=settings)))
    except ProblemError:
        return None
    scale = tried.constants.get(Constant("scale", group=0))
    if choice.estimate_scale and scale is None:
        return None
    return Outcome(tried.coordinates[:, :2], tried.covariances[:, :2, :2], tried.dof, scale)


def chord_sds(hidden: AuxiliaryTraverse, settings: Settings) -> Floats:
    """Of the length and the two angles, by Rinner's equation (10)."""
    spread = hidden.chord.jacobian() * reading_sds(hidden, settings)[: len(hidden.traverse)]
    return np.asarray(np.sqrt((spread**2).sum(axis=1)))


def inverse_weights(hidden: AuxiliaryTraverse, settings: Settings, direction_sd: float) -> Floats:
    """By his equation (7), where a measured direction has the weight 1 and the length counts as an angle."""
    inverses: Floats = (chord_sds(hidden, settings) / [hidden.chord.length, 1, 1] / direction_sd) ** 2 + [0, 1, 1]
    return inverses


def reading_residuals(result: Result, indirect: IndirectObservation) -> Floats:
    """The smallest corrections of the readings that give the residuals of the derived rows. NaN if none is in use."""
    rows = np.arange(indirect.first, indirect.first + indirect.size)
    used = result.statistics.use[rows] == Use.USED
    if not used.any():
        return np.full(len(indirect.readings), np.nan)
    sds = reading_sds(indirect, result.network.settings)
    spread = indirect.derived()[1][used] * sds
    return np.asarray(sds * (spread.T @ np.linalg.solve(spread @ spread.T, result.statistics.residual[rows[used]])))
