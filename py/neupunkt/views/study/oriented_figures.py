"""The figures of a set on its fixed rays, and of an intersection by angles from fixed sides."""

import numpy as np

from neupunkt.figures.close_up import CloseUp, error_ellipse, joined, major_of
from neupunkt.figures.drawing import Axis, Drawing
from neupunkt.figures.lettering import short
from neupunkt.messages import tr, tr_in
from neupunkt.methods.fixed_rays import AngleRays, StationSet
from neupunkt.methods.sum_equation import new_ray_weight
from neupunkt.methods.surroundings import Surroundings
from neupunkt.model.units import Units
from neupunkt.views.study.book_notation import Notation

_SIZE = (340, 300)
_MOST_NAMED = 16


def station_figure(rays: StationSet, notation: Notation, step: int) -> Drawing:
    """The lengths of the rays play no part, so all are drawn alike."""
    description = tr("The fixed and the new rays at {station}, on their bearings.", station=rays.station)
    ends, is_named = np.exp(1j * rays.bearings), len(rays.targets) <= _MOST_NAMED
    panel = CloseUp(
        tr("Station {station}", station=short(rays.station)),
        description,
        [0.5, 0j, *(ends + 0.5j), *(ends - 0.5j)],
        step,
        (340, 280),
    )
    panel.line([0j, 0.5 + 0j], "faint", 1, arrow=True)
    panel.label(0.5 + 0j, tr_in("axis", "north"), "muted", side=1 - 1j)
    panel.line(joined(0j, ends[rays.is_fixed]), "ink", 1.5)
    panel.points([0j, *ends[rays.is_fixed]], symbol="triangle-up", size=10)
    panel.label(0j, short(rays.station), side=-complex(ends.sum()))
    panel.step = 3
    panel.line(joined(0j, ends[~rays.is_fixed]), "blue", 1.5, "dash")
    panel.points(ends[~rays.is_fixed], colour="blue")
    for end, name, is_fixed, delta in zip(ends.tolist(), rays.targets, rays.is_fixed, rays.absolute, strict=True):
        panel.step, text = 1 if is_fixed else 3, short(name)
        if is_fixed and step >= 2 and not rays.is_planned:
            text += f"  δ {notation.deviation(delta)}"
        panel.label(end, text * is_named, "ink" if is_fixed else "blue", side=end, optional=True)
    return panel


def weight_chart(fixed_count: int, uncertainty: float, step: int) -> Drawing:
    counts = np.arange(max(6, fixed_count + 1) + 1)
    description = tr("The weight of a new ray against the number of fixed rays, for exact and for uncertain bearings.")
    axes, extent = (Axis(tr("Fixed rays s")), Axis(tr("Weight"))), (-0.3, counts[-1] + 0.3, -0.03, 1.03)
    chart = Drawing(
        tr("Weight of a new ray"), description, axes, extent, equal_scale=False, height=280, shown_step=step
    )
    chart.step = 4
    exact, uncertain = (
        np.array([(count, new_ray_weight(np.ones(count), ratio)) for count in counts]) for ratio in (0, uncertainty)
    )
    chart.line(exact, "faint", 1.5, "dash")
    chart.line(uncertain, "blue", 1.5)
    chart.points(uncertain, colour="blue", size=5)
    chart.points(uncertain[fixed_count], colour="red", size=10)
    chart.label(
        uncertain[fixed_count], tr("here {weight:.2f}", weight=uncertain[fixed_count, 1]), "red", "bottom right"
    )
    chart.label(exact[-1], tr("exact bearings"), "muted", "top left")
    return chart


def intersection_figure(here: Surroundings, rays: AngleRays, units: Units, step: int) -> Drawing:
    stations, references = rays.station_offsets, rays.reference_offsets
    description = tr("The fixed sides, the angles and the rays to {point}.", point=here.name)
    panel = CloseUp(tr("The intersection"), description, [0j, *stations, *references], step, _SIZE, bars=1)
    panel.map_scales(units)
    panel.line(joined(stations, references), "ink", 1.5)
    known = dict(zip([*rays.stations, *rays.references], [*stations.tolist(), *references.tolist()], strict=True))
    panel.points(list(known.values()), symbol="triangle-up", size=10)
    for name, place in known.items():
        panel.name(place, name, side=place)
    panel.step = 2
    panel.line(joined(stations, 0j), "blue", 1.5, "dash")
    panel.new_point(here.name, side=-complex(stations.sum()))
    for index, station in enumerate(stations):
        radius = panel.pixel * (20 + 8 * rays.stations[:index].count(rays.stations[index]))
        arc = station + radius * np.exp(1j * (rays.fixed_bearings[index] + np.linspace(0, rays.angles[index], 40)))
        onwards = 1j * (arc[-1] - station) / radius
        panel.line(arc, "purple", 1.2)
        panel.line([arc[-1] - 9 * panel.pixel * onwards, arc[-1]], "purple", 1.2, arrow=True)
    return panel


def rays_at_the_point(here: Surroundings, rays: AngleRays, units: Units, step: int) -> Drawing:
    along = np.exp(1j * (np.angle(-rays.station_offsets) - rays.residuals))
    feet = 1j * along * (rays.station_offsets / along).imag
    reach = 1.3 * max(major_of(here.covariance), float(np.abs(feet).max()), abs(rays.approximate), 1e-6)
    description = tr("The observed rays as they pass {point}, and its error ellipse.", point=here.name)
    panel = CloseUp(
        tr("At the point, magnified"), description, reach * np.array([-1 - 1j, 1 + 1j]), step, _SIZE, bars=1
    )
    panel.scale_bar(units.small_length_m, units.small_length)
    panel.step = 3
    panel.line(joined(feet - 0.95 * reach * along, feet + 0.95 * reach * along), "ink", 1.2)
    for start, way, station in zip((feet - 0.95 * reach * along).tolist(), along.tolist(), rays.stations, strict=True):
        panel.label(start, tr("from {station}", station=short(station)), side=-way)
    if rays.approximate:
        panel.points([rays.approximate], [tr_in("coordinates", "approximate")], "muted", "x", away_from=0j)
    panel.step = 4
    panel.line(error_ellipse(here.covariance), "blue", 1.8, filled=True)
    panel.new_point(here.name)
    return panel
