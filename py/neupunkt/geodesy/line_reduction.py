"""From a geodesic to its chord in any conformal grid, by Hristow's equations (56) to (58)."""

from typing import NamedTuple

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.geodesy.projection import Projection

_DIFFERENCE_STEP_M = 5000.0
_CELL_M = 1000.0


class ScaleField(NamedTuple):
    """The point scale, and its first and second derivatives by north (x) and east (y)."""

    m: Floats
    mx: Floats
    my: Floats
    mxx: Floats
    mxy: Floats
    myy: Floats


class LineReduction(NamedTuple):
    """At each end, the geodesic's grid bearing less the chord's. `scale` is the chord over the geodesic."""

    at_start: Floats
    at_end: Floats
    scale: Floats


def reduce_by_field(field: ScaleField, dx: Floats, dy: Floats) -> LineReduction:
    """The field is taken at the middle of the chord. Two misprints are mended: myy in (56), and a sign in (58)."""
    m, mx, my, mxx, mxy, myy = field
    bend = (my * dx - mx * dy) / (2 * m)
    twist = ((mxx - myy) * dx * dy + mxy * (dy**2 - dx**2)) / (12 * m)
    logarithm = (
        (mxx * dx**2 + 2 * mxy * dx * dy + myy * dy**2) / (24 * m)
        - (mx * dx + my * dy) ** 2 / (12 * m**2)
        + (mx * dy - my * dx) ** 2 / (24 * m**2)
    )
    return LineReduction(twist + bend, twist - bend, m * np.exp(logarithm))


def reduce_lines(projection: Projection, starts: Floats, ends: Floats) -> tuple[LineReduction, Floats]:
    """For rows of east and north. Also gives the earth's radius of curvature along each line."""
    middles, (dy, dx) = (starts + ends) / 2, (ends - starts).T
    # Many lines share a cell, so the projection is evaluated once for each cell and expanded from there.
    lattice = np.round(middles / _CELL_M) * _CELL_M
    cells, cell_of = np.unique(lattice[:, 1] + 1j * lattice[:, 0], return_inverse=True)
    steps = _DIFFERENCE_STEP_M * np.array([-1.0, 0.0, 1.0])
    around = projection.from_grid(cells.imag + steps[None, :, None], cells.real + steps[:, None, None])
    m, mx, my, mxx, mxy, myy = (part[cell_of] for part in _differences(around.scale))
    y, x = (middles - lattice).T
    m = m + mx * x + my * y + (mxx * x**2 + 2 * mxy * x * y + myy * y**2) / 2
    field = ScaleField(m, mx + mxx * x + mxy * y, my + mxy * x + myy * y, mxx, mxy, myy)
    latitude, ellipsoid = around.latitude[1, 1], projection.ellipsoid
    northward = np.cos(np.arctan2(dy, dx) + around.convergence[1, 1][cell_of]) ** 2
    curvature = (
        northward / ellipsoid.meridian_radius_m(latitude)[cell_of]
        + (1 - northward) / ellipsoid.normal_radius_m(latitude)[cell_of]
    )
    return reduce_by_field(field, dx, dy), 1 / curvature


def _differences(m: Floats) -> ScaleField:
    step = _DIFFERENCE_STEP_M
    return ScaleField(
        m[1, 1],
        (m[2, 1] - m[0, 1]) / (2 * step),
        (m[1, 2] - m[1, 0]) / (2 * step),
        (m[2, 1] - 2 * m[1, 1] + m[0, 1]) / step**2,
        (m[2, 2] - m[2, 0] - m[0, 2] + m[0, 0]) / (4 * step**2),
        (m[1, 2] - 2 * m[1, 1] + m[1, 0]) / step**2,
    )
