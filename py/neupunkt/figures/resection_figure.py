"""Ackerl's figure of a three-point resection, and the danger circle."""

from enum import IntEnum

import numpy as np

from neupunkt.figures.close_up import FINE_TURN, GAP, TURN, CloseUp, error_ellipse, joined, major_of, significant
from neupunkt.figures.drawing import Drawing
from neupunkt.figures.lettering import short
from neupunkt.figures.palette import Colour
from neupunkt.messages import tr
from neupunkt.methods.resection import DANGEROUS_FACTOR, Resection, circle_centre
from neupunkt.methods.surroundings import Vectors
from neupunkt.model.units import Units

LETTERS = "AMB"
COLOURS: tuple[Colour, ...] = ("green", "purple", "blue")

_SIZE = (340, 380)


class Step(IntEnum):
    RAYS = 1
    CIRCLES = 2
    CHORD = 3
    CENTRE = 4
    CONTROL = 5
    BARS = 6
    ELLIPSE = 7
    DANGER = 8


def circle_through(first: complex, second: complex, third: complex, reach: float) -> Vectors:
    """Or as much of it as lies within `reach` of the first point. For three points in line it is that line."""
    centre = circle_centre(first, second, third)
    if centre is None:
        return first + (second - first) / abs(second - first) * np.linspace(-reach, reach, len(FINE_TURN))
    half_angle = min(np.pi, reach / abs(first - centre))
    arc: Vectors = centre + (first - centre) * np.exp(1j * np.linspace(-half_angle, half_angle, len(FINE_TURN)))
    return arc


def named(resection: Resection) -> list[str]:
    """The paper's letter, and the project's name if that is another."""
    pairs = zip(LETTERS, resection.names, strict=True)
    return [letter if name == letter else f"{letter} ({short(name)})" for letter, name in pairs]


def construction(adjusted: Resection, shown: Resection, name: str, units: Units, step: int) -> Drawing:
    """`shown` is the resection with its point where the handle is. The frame is that of the adjusted one."""
    near = [at for at in adjusted.auxiliary_points.values() if at is not None]
    near = [at for at in near if abs(at - adjusted.place) < 2 * adjusted.distances.max()]
    description = tr("The three rays, the circles through the point, the points C, D, O and P′, and the danger circle.")
    panel = CloseUp(tr("Ackerl's figure"), description, [*adjusted.control, adjusted.place, *near], step, _SIZE, bars=2)
    (a, m, b), place, reach = shown.control, shown.place, 1500 * panel.pixel
    errors = shown.control_covariances if shown.control_covariances is not None else np.zeros((3, 2, 2))
    magnification = panel.magnifying(largest, 24) if (largest := max(map(major_of, errors))) else 0.0
    panel.map_scales(units, magnification, tr("control errors"))
    panel.line(joined(place, shown.control), "ink", 1.3)
    panel.points(shown.control, named(shown), symbol="triangle-up", size=10, away_from=place)
    panel.label(
        place,
        "P" if name == "P" else f"P ({short(name)})",
        side=(-1 + 0.6j) * complex(shown.rays[1]),
    )
    panel.points([place])
    for ray, angle, letter in zip(shown.rays.tolist(), shown.angles, "αβ", strict=False):
        arc = ray / abs(ray) * panel.pixel * (34 if letter == "α" else 40) * np.exp(1j * np.linspace(0, angle, 25))
        panel.line(place + arc, "muted", 1)
        panel.label(place + arc[12], letter, side=complex(arc[12]))
    panel.handle("at", place, tr("Try {point} in another place", point=name))

    c, d, o, mirrored = (GAP if at is None else at for at in shown.auxiliary_points.values())
    panel.step = Step.CIRCLES
    # Each circle has the colour of the control point that it leaves out, whose errors move P along it.
    panel.line(circle_through(place, a, m, reach), COLOURS[2], 1)
    panel.line(circle_through(place, m, b, reach), COLOURS[0], 1)
    panel.line(joined(m, [c, d]), "faint", 1, "dot")
    panel.points([c, d], ["C", "D"], "muted", size=5, away_from=m)
    panel.step = Step.CHORD
    panel.line([c, place, d, GAP, place, mirrored], "muted", 1)
    panel.line([mirrored, c], COLOURS[2], 1.6, "dash")
    panel.line([mirrored, d], COLOURS[0], 1.6, "dash")
    panel.points([mirrored], ["P′"], "muted", size=5, away_from=m)
    panel.step = Step.CENTRE
    panel.line(circle_through(place, a, b, reach), COLOURS[1], 1)
    panel.line([place, o], COLOURS[1], 1.6, "dash")
    panel.points([o], ["O"], "muted", size=5, away_from=place)
    panel.step = Step.CONTROL
    if magnification:
        for centre, covariance in zip(shown.control, errors, strict=True):
            panel.line(centre + magnification * error_ellipse(covariance), "ink", 1)
        across = 1j * shown.rays / shown.distances * shown.cross_errors * magnification
        panel.line(joined(shown.control - across, shown.control + across), "ink", 3)
    panel.step = Step.DANGER
    danger = circle_through(m, a, b, reach)
    panel.line(danger, "red", 1.6, "dot")
    inside = danger[panel.cut_short(panel.middle, danger) == danger]
    taken = np.array([a, m, b, place, mirrored])
    if len(inside):
        at = complex(inside[np.abs(inside[:, None] - taken).min(axis=1).argmax()])
        panel.label(at, tr("danger circle"), "red", side=panel.middle - at)
    return panel


def at_the_point(resection: Resection | None, units: Units, step: int) -> Drawing:
    """In units of the major semi-axis. On the danger circle there is no resection, and nothing to draw."""
    description = tr("The error ellipse, and the three bars along which the rays' errors move the point.")
    panel = CloseUp(tr("At the point, magnified"), description, TURN, step, _SIZE, bars=1)
    panel.points([0j], size=6)
    if resection is None or not (major := major_of(resection.covariance)):
        return panel
    panel.scale_bar(units.small_length_m / major, units.small_length)
    if (factor := float(resection.factors.max())) > DANGEROUS_FACTOR:
        panel.label(
            -1 + 0j,
            tr("Weak: control errors grow {factor} times", factor=significant(factor, 2)),
            "red",
            "bottom center",
        )
    towards = resection.rays / resection.distances
    panel.line(joined(0j, towards), "faint", 1, arrow=True)
    for end, letter in zip(towards.tolist(), LETTERS, strict=True):
        panel.label(end, tr("to {point}", point=letter), "muted", side=end)
    panel.step = Step.BARS
    shares = (resection.control_shares + resection.angle_shares).clip(min=0)
    bars = resection.shifts / np.abs(resection.shifts) * np.sqrt(shares) / major
    for bar, letter, colour in zip(bars.tolist(), LETTERS, COLOURS, strict=True):
        panel.line([-bar, bar], colour, 3.5)
        end = bar if bar.real < 0 else -bar
        panel.label(end, f"{letter}: {units.show_small_length(abs(bar) * major)}", colour, side=end)
    panel.step = Step.ELLIPSE
    panel.line(error_ellipse(resection.covariance) / major, "muted", 1.6, filled=True)
    return panel
