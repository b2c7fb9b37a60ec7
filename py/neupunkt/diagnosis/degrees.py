"""Latitudes and longitudes that were entered as if they were plane coordinates."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from neupunkt.adjustment.control import used_axes
from neupunkt.arrays import Floats, Ints
from neupunkt.geodesy.angles import unpacked_degrees
from neupunkt.messages import Message, coded, msg
from neupunkt.model.formulas import EARTH_RADIUS_M
from neupunkt.model.kinds import COORDINATE, IS_POSITION, IS_RANGED, VECTOR
from neupunkt.model.network import Network, Role
from neupunkt.model.problems import Problem
from neupunkt.model.units import EAST, HEIGHT, NORTH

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
    plan = _control_as_written(network)
    is_control = ~np.isnan(plan[:, 0] + plan[:, 1])
    if not is_control.any() or (largest := np.abs(plan[is_control]).max(axis=0)).max() > 360 or largest.min() > 90:
        return None
    sights = rows[~IS_POSITION[observations.kind[rows]]]
    control = np.flatnonzero(is_control & used_axes(network, sights)[:, EAST])
    span = float(np.ptp(plan[control], axis=0).max()) if len(control) else np.inf
    if span > _WIDEST or largest.max() < 2 * span:
        return None

    kinds, is_measured = observations.kind[sights], ~observations.planned[sights]
    lengths = sights[(IS_RANGED[kinds] | (kinds == VECTOR[EAST].code) | (kinds == VECTOR[NORTH].code)) & is_measured]
    between = lengths[IS_RANGED[observations.kind[lengths]] & is_control[observations.ends[lengths]].all(axis=1)]
    is_fine = bool((np.abs(plan[control] - plan[control].round(_MOST_DECIMALS)) > 1e-9).any(axis=0).all())
    if len(between):
        apart_m = (
            np.hypot(*(plan[observations.target[between]] - plan[observations.station[between]]).T) * units.length_m
        )
        is_likely = bool(((observations.value[between] > _OUT_OF_PROPORTION * apart_m) & (apart_m > 0)).all())
    elif not span:
        is_likely = is_fine
    elif len(lengths):
        is_likely = np.abs(observations.value[lengths]).max() > _OUT_OF_PROPORTION * span * units.length_m
    else:
        is_likely = span < _WIDEST_UNMEASURED or is_fine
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


def _control_as_written(network: Network) -> Floats:
    """East and north in the project's unit. NaN for other points."""
    observations = network.observations
    plan = np.where(network.roles[:, :HEIGHT] != Role.NEW, network.given[:, :HEIGHT], np.nan)
    for kind, rows in observations.by_kind():
        if kind in COORDINATE[:HEIGHT]:
            plan[observations.station[rows], kind.axes[0]] = observations.value[rows]
    return plan / network.settings.units.length_m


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
    for places in (ends, unpacked_degrees(ends)):
        for latitude, longitude in (np.radians(places).T, np.radians(places).T[::-1]):
            yield EARTH_RADIUS_M * float(np.hypot(np.ptp(latitude), np.ptp(longitude) * np.cos(latitude.mean())))
