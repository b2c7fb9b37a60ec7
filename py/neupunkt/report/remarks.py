"""The remark on each point and observation in the tables, and how its row is marked."""

from typing import NamedTuple

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.adjustment.statistics import Use
from neupunkt.arrays import Flags, Ints
from neupunkt.messages import tr, tr_in
from neupunkt.model.kinds import IS_POSITION
from neupunkt.model.network import Network, Role
from neupunkt.model.units import HEIGHT

ATTENTION, UNUSED = 1, 2


class Remarks(NamedTuple):
    """For each row, the index of its label, and its mark."""

    labels: list[str]
    codes: Ints
    marks: Ints


def on_adjusted_points(result: Result) -> Remarks:
    observations, solved = result.network.observations, result.solved_network
    weighted = np.zeros(len(result.adjusted), dtype=bool)
    weighted[observations.station[IS_POSITION[observations.kind] & (result.statistics.use == Use.USED)]] = True
    adjusted, fixed = result.adjusted.any(axis=1), result.fixed.any(axis=1)
    neither = ~adjusted & ~fixed
    marks = {name for problem in result.problems if problem.code == "orientation-mark" for name in problem.points}
    is_mark = np.zeros_like(neither)
    is_mark[[result.network.indices[name] for name in marks]] = True
    return _last_that_applies(
        (tr_in("point", "adjusted"), adjusted),
        (tr("height only"), adjusted & np.isnan(result.coordinates[:, :HEIGHT]).all(axis=1) & result.in_plan.any()),
        (tr("datum point"), adjusted & (solved.roles == Role.DATUM).any(axis=1) & (result.defect > 0)),
        (tr_in("point", "weighted"), adjusted & weighted),
        (tr_in("point", "fixed"), fixed),
        (tr("partly fixed"), fixed & adjusted),
        (tr("fixed in plan"), result.fixed[:, :HEIGHT].all(axis=1) & adjusted),
        (tr("fixed in height"), result.fixed[:, HEIGHT] & result.adjusted[:, :HEIGHT].all(axis=1)),
        (tr("over tolerance"), result.over_tolerance),
        (tr("not adjusted"), neither),
        (tr("orientation only"), neither & is_mark),
        marks=ATTENTION * result.over_tolerance + UNUSED * (neither & ~is_mark),
    )


def on_given_points(network: Network) -> Remarks:
    fixed = (network.roles == Role.FIXED).any(axis=1)
    return _last_that_applies(
        (tr_in("point", "fixed"), fixed), (tr("not adjusted"), ~fixed), marks=np.zeros(len(fixed), dtype=np.intp)
    )


def on_adjusted_observations(result: Result) -> Remarks:
    use, suspect = result.statistics.use, result.suspect
    suspected = np.zeros(len(use), dtype=bool)
    suspected[[suspect.row, *suspect.inseparable] if suspect else []] = True
    needs_attention = result.outliers | suspected | (use >= Use.SET_ASIDE)
    return _last_that_applies(
        (tr_in("observation", "unchecked"), np.isnan(result.statistics.blunder_sd)),
        (tr("outlier"), result.outliers),
        (tr_in("observation", "suspect"), suspected),
        (tr_in("observation", "planned"), use == Use.PLANNED),
        (tr_in("observation", "off"), use == Use.OFF),
        (tr("left out"), use == Use.LEFT_OUT),
        (tr("gross error, set aside"), use == Use.SET_ASIDE),
        (tr_in("observation", "rejected"), use == Use.REJECTED),
        marks=np.where(needs_attention, ATTENTION, UNUSED * (use >= Use.OFF)),
    )


def on_given_observations(network: Network) -> Remarks:
    off = network.observations.off
    return _last_that_applies((tr_in("observation", "off"), off), marks=UNUSED * off)


def _last_that_applies(*remarks: tuple[str, Flags | np.bool], marks: Ints) -> Remarks:
    labels, flags = zip(*remarks, strict=True)
    codes = (np.array(flags) * np.arange(1, len(remarks) + 1)[:, None]).max(axis=0)
    return Remarks(["", *labels], codes, marks)
