"""A point's ellipse with the best further observation, and with the ray that would make it a circle."""

import math

import numpy as np

from neupunkt.figures.close_up import TURN, CloseUp, error_ellipse, major_of
from neupunkt.figures.drawing import Drawing
from neupunkt.figures.lettering import short
from neupunkt.messages import tr
from neupunkt.methods.advice import Candidate
from neupunkt.methods.equivalence import Polygon
from neupunkt.methods.surroundings import Surroundings, as_vectors
from neupunkt.model.units import Units
from neupunkt.views.sheet import Sheet

_SIZE = (340, 320)


def best_next(sheet: Sheet, here: Surroundings, best: Candidate | None, units: Units, step: int) -> Drawing:
    network, names = sheet.result.network, [best.station, best.target, best.backsight] if best else []
    ends = {
        name: complex(as_vectors(sheet.result.coordinates[network.indices[name]])) - here.place
        for name in names
        if name is not None
    }
    description = tr("The ellipse of {point} now, and with the best further observation.", point=here.name)
    title = tr("Best next: {observation}", observation=best.description) if best else tr("The ellipse now")
    held = [*_about(here), *ends.values()]
    panel = CloseUp(title, description, held, step, _SIZE, bars=2)
    magnification = _present_ellipse(panel, here, units)
    if best:
        panel.step = 2
        for name, end in ends.items():
            if name != best.station:
                panel.line([ends[best.station], end], "green", 2, "dash")
            if name not in (here.name, *here.names):
                panel.points([end], [short(name)], "green", away_from=0j)
        panel.step = 3
        panel.line(magnification * error_ellipse(best.covariance), "green", 2)
    return panel


def _about(here: Surroundings) -> list[complex]:
    """The neighbours but the very far, and room for the ellipse."""
    reach = float(np.abs(here.offsets[len(here.offsets) // 2])) if len(here.offsets) else 0.0
    return [*here.offsets[np.abs(here.offsets) <= 3 * reach].tolist(), *((reach or 100.0) / 2 * TURN[::15]).tolist()]


def _present_ellipse(panel: CloseUp, here: Surroundings, units: Units) -> float:
    magnification = panel.magnifying(major_of(here.covariance), 58)
    panel.map_scales(units, magnification)
    panel.neighbours(here, "muted")
    panel.line(magnification * error_ellipse(here.covariance), "blue", 1.8, filled=True)
    panel.new_point(here.name, side=-1j)
    return magnification


def closing_ray(here: Surroundings, polygon: Polygon, sd: float, units: Units, step: int) -> Drawing:
    places = (
        np.zeros(0, dtype=complex) if polygon.is_circle else np.array([1, -1]) / polygon.closing_vector().conjugate()
    )
    held = _about(here)
    near = places[np.abs(places) < 2 * max(map(abs, held))]
    description = tr(
        "The two places from which one more ray would make the ellipse of {point} a circle.", point=here.name
    )
    panel = CloseUp(tr("One more ray for a circle"), description, [*held, *near], step, _SIZE, bars=2)
    magnification = _present_ellipse(panel, here, units)
    panel.step = 4
    if len(places):
        panel.rays(0j, places, ["X", "X′"], "red", "triangle-up-open", ("red", 1.5, "dash"))
        panel.line(magnification * circle_radius(polygon.length + polygon.gap, sd) * TURN, "red", 2)
    return panel


def circle_radius(length: float, sd: float) -> float:
    return sd * math.sqrt(2 / length)
