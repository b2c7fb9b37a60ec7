"""What Gama XML cannot say. It is refused if it moves points, and warned about otherwise."""

from collections.abc import Iterator
from dataclasses import fields

import numpy as np

from neupunkt.arrays import Flags
from neupunkt.messages import coded, coded_n, listing, msg_in
from neupunkt.model.network import Network, Role
from neupunkt.model.problems import Problem, ProblemError
from neupunkt.model.settings import Settings
from neupunkt.model.units import EAST, HEIGHT, NORTH

_SAID = {
    *("title", "notes", "units", "precisions", "centring_instrument_m", "centring_target_m"),
    *("scaling", "confidence", "datum", "robust", "hidden_lines"),
}
_ONLY_REPORTED = {"ellipse_confidence": "ellipses", "tolerance_m": "tolerance", "relative_pairs": "relative"}
_KEYWORDS = {"refraction": "curvature", "estimate_scale": "estimate scale", "estimate_offset": "estimate offset"}
_MOST_NAMED = 3


def refuse_the_unsayable(network: Network) -> None:
    # A setting that this writer does not know of is refused too.
    names = [field.name for field in fields(Settings) if field.name not in _SAID and field.name not in _ONLY_REPORTED]
    problems = [
        Problem(
            coded(
                "gama-setting-not-writable",
                "Gama XML cannot say '{keyword}', which changes the result. Remove that line first.",
                keyword=_KEYWORDS.get(name, name),
            )
        )
        for name in names
        if getattr(network.settings, name) not in (getattr(Settings(), name), "off")
    ]
    if len(planned := np.flatnonzero(network.observations.planned & ~network.observations.off)):
        message = coded(
            "gama-planned-not-writable", "Gama XML has no planned observations. Give them values, or switch them off."
        )
        problems.append(network.row_problem(int(planned[0]), message, "error"))
    if problems:
        raise ProblemError(problems)


def losses(network: Network, unused_rows: list[int], used_axes: Flags) -> Iterator[Problem]:
    if unused_rows:
        described = [network.describe(row) for row in unused_rows[:_MOST_NAMED]]
        described += [msg_in("observations", "others")] * (len(unused_rows) > _MOST_NAMED)
        message = coded_n(
            "gama-observations-left-out",
            "Left out, as switched off or rejected: {count:,} observation ({observations}).",
            "Left out, as switched off or rejected: {count:,} observations ({observations}).",
            len(unused_rows),
            observations=listing(described),
        )
        yield Problem(message, severity="warning")
    if uncertain := [point.name for point in network.points if point.covariance is not None]:
        message = coded(
            "gama-control-errors-left-out",
            "Gama takes fixed points as exact, so the errors of {points} are left out. "
            "Its standard deviations will be smaller.",
            points=listing(uncertain),
        )
        yield Problem(message, severity="warning")
    roles = np.where(used_axes | (network.roles == Role.FIXED), network.roles, -1)
    if len(halved := np.flatnonzero((roles[:, EAST] != roles[:, NORTH]) & (roles[:, :HEIGHT].min(axis=1) >= 0))):
        message = coded(
            "gama-plan-roles-differ",
            "East and north of {points} differ in their roles. Neupunkt reads that back, but Gama refuses it.",
            points=listing(network.names[index] for index in halved),
        )
        yield Problem(message, severity="warning")
    lost = [word for name, word in _ONLY_REPORTED.items() if getattr(network.settings, name)]
    if lost := lost + ["label"] * any(point.label for point in network.points):
        message = coded(
            "gama-keywords-left-out",
            "Gama XML has no place for {keywords}. That does not change the result.",
            keywords=listing(f"'{word}'" for word in lost),
        )
        yield Problem(message, severity="note")
