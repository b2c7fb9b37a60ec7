"""A cause on a map: rings around its points, its sights in red, and arrows to where the observations put control."""

import math

import numpy as np

from neupunkt.arrays import Floats, Ints
from neupunkt.figures import shapes
from neupunkt.figures.close_up import CloseUp
from neupunkt.figures.drawing import Drawing
from neupunkt.figures.map_frame import ADJUSTED, CONTROL, SIGHT
from neupunkt.figures.plan import Plan
from neupunkt.messages import tr
from neupunkt.model.causes import Cause
from neupunkt.model.kinds import DISTANCE, SLOPE
from neupunkt.model.units import HEIGHT

_RING_PX, _ARROW_PX = 11, 46
# One reading is shown well enough by its sight.
_WITHOUT_RINGS = ("observation", "face")
# The sights to these are good ones.
_OF_CONTROL = ("control_point", "control", "swapped_axes")
_MOST_SIZES, _MOST_SIGHTS, _MOST_NAMED = 6, 300, 40
# With no more sights than this, the whole network is shown.
_FEW_SIGHTS = 70
_FIGURE_PX = (340, 320)


def mark_cause(drawing: Drawing, plan: Plan, cause: Cause, per_pixel: float) -> list[str]:
    """All but its sights. Returns what a caption must say of it."""
    if cause.kind not in _WITHOUT_RINGS:
        drawing.line(shapes.rings(plan.places[_points_of(plan, cause)], _RING_PX * per_pixel), "red", 2.2)
    if not cause.seen_at:
        return []
    points = [point for point, _ in cause.seen_at]
    shifts = np.array([at for _, at in cause.seen_at]) - plan.network.given[points]
    starts, lengths = plan.places[points], np.nan_to_num(np.hypot(*shifts[:, :HEIGHT].T))
    has_arrows = bool(lengths.any()) and not plan.is_sketch
    factor = max(_ARROW_PX * per_pixel / lengths.max(), 1.0) if has_arrows else 0.0
    tips = starts + factor * np.nan_to_num(shifts[:, :HEIGHT])
    drawing.line(shapes.segments(starts, tips), "red", 2.2, arrow=True)
    for index in np.argsort(-lengths, kind="stable")[:_MOST_SIZES].tolist():
        east, north = (tips - starts)[index].tolist()
        if text := _shift_words(plan, float(lengths[index]), float(shifts[index, HEIGHT])):
            drawing.label(tips[index], text, "red", side=complex(north, east) or -1 + 1j)
    return [tr("Arrows are enlarged.")] if factor > 1 else []


def wrong_rows(cause: Cause) -> list[int]:
    """The observations to draw in red."""
    return [] if cause.kind in _OF_CONTROL else list(cause.rows)


def _shift_words(plan: Plan, length: float, rise: float) -> str:
    size = plan.network.settings.units.show_small_length
    lines = [size(length)] if length else []
    if not math.isnan(rise) and abs(rise) > length / 2:
        lines.append(tr("{size} higher", size=size(rise)) if rise > 0 else tr("{size} lower", size=size(-rise)))
    return "\n".join(lines)


def _points_of(plan: Plan, cause: Cause) -> list[int]:
    named = [plan.network.indices[name] for name in cause.points if name in plan.network.indices]
    return list(dict.fromkeys([*named, *(point for point, _ in cause.seen_at)]))


def points_concerned(plan: Plan, cause: Cause) -> list[int]:
    """Those that it names, and the ends of its wrong observations."""
    ends = plan.network.observations.ends[wrong_rows(cause)].ravel().tolist()
    return list(dict.fromkeys([*_points_of(plan, cause), *(point for point in ends if point >= 0)]))


def cause_figure(plan: Plan, cause: Cause) -> Drawing | None:
    """The part of the network around a cause. None if nothing of that has a place."""
    network, (ends, rows) = plan.network, plan.sights
    concerned = points_concerned(plan, cause)
    near = np.flatnonzero(np.isin(ends, concerned).any(axis=1))
    if len(ends) <= _FEW_SIGHTS or not concerned:
        near = np.arange(len(ends))
    is_spoilt = np.isin(rows, wrong_rows(cause))
    if cause.kind in ("distance_offset", "distance_scale"):
        observations = network.observations
        is_spoilt = np.isin(observations.kind[rows], [DISTANCE.code, SLOPE.code]) & ~observations.off[rows]
    near = near[np.argsort(~is_spoilt[near], kind="stable")][:_MOST_SIGHTS]
    points = np.array(list(dict.fromkeys([*concerned, *ends[near].ravel().tolist()])), dtype=np.intp)
    points = points[~np.isnan(plan.places[points, 0])]
    if not len(points):
        return None
    figure = CloseUp("", "", _held(plan, cause, points), math.inf, _FIGURE_PX, bars=1)
    for chosen, colour, width in ((~is_spoilt[near], SIGHT.colour, SIGHT.size), (is_spoilt[near], "red", 2.6)):
        figure.line(shapes.segments(*plan.places[ends[near[chosen]]].swapaxes(0, 1)), colour, width)
    is_control = plan.result.fixed[points].any(axis=1)
    for chosen, style in ((~is_control, ADJUSTED), (is_control, CONTROL)):
        figure.points(plan.places[points[chosen]], (), style.colour, style.symbol or "circle", style.size)
    sentences = mark_cause(figure, plan, cause, figure.pixel)
    for point in points[:_MOST_NAMED].tolist():
        figure.name(plan.places[point], network.names[point], side=plan.open_sides[point])
    if plan.is_sketch:
        sentences.append(tr("A sketch, not to scale: plan coordinates are missing."))
    else:
        figure.map_scales(network.settings.units)
    figure.description = " ".join([tr("In red: {cause}.", cause=cause.label), *sentences])
    figure.title = " ".join([tr("The cause is in red."), *sentences])
    return figure


def _held(plan: Plan, cause: Cause, points: Ints) -> Floats:
    """The places that the figure must hold, as north + i east, with room for the arrows."""
    places = plan.places[points]
    room = 0.3 * float(np.ptp(places, axis=0).max())
    moved = plan.places[[point for point, _ in cause.seen_at]]
    places = np.vstack([places, moved - room, moved + room])
    held: Floats = places[~np.isnan(places[:, 0])] @ np.array([1j, 1])
    return held
