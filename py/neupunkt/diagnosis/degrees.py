"""Latitudes and longitudes that were entered as if they were plane coordinates."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from neupunkt.arrays import Floats, Ints
from neupunkt.messages import Message, coded, msg
from neupunkt.model.formulas import EARTH_RADIUS_M
from neupunkt.model.kinds import COORDINATE, IS_HORIZONTAL_ANGLE, IS_RANGED, VECTOR
from neupunkt.model.network import Network, Role
from neupunkt.model.problems import Problem
from neupunkt.model.units import EAST, HEIGHT, PLAN

# In degrees: control spans no more, and without a length to compare it with, less than any survey in metres does.
_WIDEST, _WIDEST_UNMEASURED = 2.0, 0.2
# No survey reaches out this many times the span of its control. A degree is a hundred thousand metres.
_OUT_OF_PROPORTION = 200.0
# Plane coordinates are not given more finely.
_MOST_DECIMALS = 5
_SAME_LENGTH = 0.02
_LABEL = msg("coordinates that look like degrees")


def degrees_as_coordinates(network: Network, rows: Ints) -> Problem | None:
    observations, units = network.observations, network.settings.units
    plan = np.where(network.roles[:, :HEIGHT] != Role.NEW, network.given[:, :HEIGHT], np.nan)
    for axis in PLAN:
        observed = observations.kind == COORDINATE[axis].code
        plan[observations.station[observed], axis] = observations.value[observed]
    plan /= units.length_m
    control = np.flatnonzero(~np.isnan(plan.sum(axis=1)))
    if not len(control) or np.abs(plan[control]).max() > 360 or np.abs(plan[control]).max(axis=0).min() > 90:
        return None
    span = float(np.ptp(plan[control], axis=0).max())
    if span > _WIDEST or np.abs(plan[control]).max() < 2 * span:
        return None

    kinds = observations.kind[rows]
    lengths = rows[(IS_RANGED[kinds] | (kinds == VECTOR[EAST].code)) & ~observations.planned[rows]]
    between = lengths[
        IS_RANGED[observations.kind[lengths]] & ~np.isnan(plan[observations.ends[lengths]].sum(axis=(1, 2)))
    ]
    is_fine = bool((np.abs(plan[control] - plan[control].round(_MOST_DECIMALS)) > 1e-9).any(axis=0).all())
    if len(between):
        is_likely = observations.value[between].min() > _OUT_OF_PROPORTION * span * units.length_m > 0
    elif not span:
        is_likely = is_fine and bool(len(lengths) or IS_HORIZONTAL_ANGLE[kinds].any())
    elif len(lengths):
        is_likely = np.abs(observations.value[lengths]).max() > _OUT_OF_PROPORTION * span * units.length_m
    else:
        is_likely = bool(IS_HORIZONTAL_ANGLE[kinds].any()) and (span < _WIDEST_UNMEASURED or is_fine)
    if not is_likely:
        return None

    message = coded(
        "coordinates-seem-degrees",
        "The coordinates of {points} look like latitude and longitude in degrees.",
        points=network.listed(control.tolist()),
    ).then(
        _evidence(network, plan, between, span),
        msg(
            "Convert them to a map grid, under Tools, Grid coordinates or with 'neupunkt grid', and name the grid on a "
            "'projection' line."
        ),
    )
    return replace(network.point_problem(control.tolist(), message), cause=_LABEL if span else None, doubt=_LABEL)


def _evidence(network: Network, plan: Floats, between: Ints, span: float) -> Message | None:
    observations, units = network.observations, network.settings.units
    if len(between):
        row = int(between[0])
        ends, measured_m = plan[observations.ends[row, :2]], float(observations.value[row])
        on_earth_m = min(_lengths_on_earth(ends), key=lambda length_m: abs(length_m - measured_m))
        if abs(on_earth_m - measured_m) < _SAME_LENGTH * measured_m:
            return msg(
                "As they are read, the {observation} would be {plane}. On the earth it would be {earth}, and "
                "{measured} was measured.",
                observation=network.describe(row),
                plane=units.show_small_length(float(np.hypot(*(ends[1] - ends[0]))) * units.length_m),
                earth=units.show_length(on_earth_m, 0),
                measured=units.show_length(measured_m, 2),
            )
    if span:
        return msg("As they are read, they span only {span}.", span=units.show_small_length(span * units.length_m))
    return None


def _lengths_on_earth(ends: Floats) -> Iterator[float]:
    """Between two places, in either order of latitude and longitude, as decimal degrees and as packed d.mmss."""
    degrees, rest = np.divmod(np.round(np.abs(ends) * 1e4, 6), 1e4)
    for places in (ends, np.sign(ends) * (degrees + rest // 100 / 60 + rest % 100 / 3600)):
        for latitude, longitude in (np.radians(places).T, np.radians(places).T[::-1]):
            yield EARTH_RADIUS_M * float(np.hypot(np.ptp(latitude), np.ptp(longitude) * np.cos(latitude.mean())))
