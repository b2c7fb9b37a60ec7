"""The S-transformation of coordinates: to where the datum points lie nearest to their given coordinates."""

import cmath

import numpy as np

from neupunkt.adjustment.datum import Defect
from neupunkt.adjustment.normals import Normals
from neupunkt.arrays import Floats
from neupunkt.model.units import EAST, NORTH

# This near to the given coordinates, a linear turn settles at once.
_NEAR_M = 0.02


def s_transformed(values: Floats, given: Floats, defects: list[Defect], normals: Normals) -> Floats:
    placed = values.copy()
    for defect in defects:
        indices = normals.parameter_of[defect.columns]
        wanted = given[indices] - values[indices]
        placed[indices] += defect.shift(wanted)
        is_far = (np.abs(wanted[defect.chosen]) > _NEAR_M).any()
        if is_far and "rotation" in defect.freedoms and not {"scale", "tilt"} & set(defect.freedoms):
            _turn_exactly(placed, values, given, defect, normals)
    return placed


def _turn_exactly(placed: Floats, values: Floats, given: Floats, defect: Defect, normals: Normals) -> None:
    """Redoes a linear turn as a true one. Where given coordinates are far off, the linear one would never settle."""
    indices, is_coordinate = normals.parameter_of[defect.columns], normals.is_coordinate[defect.columns]
    is_east, is_north = (is_coordinate & (normals.parameters.axis_of(indices) == axis) for axis in (EAST, NORTH))
    east, north = indices[is_east], indices[is_north]
    if not np.array_equal(normals.parameters.point_of(east), normals.parameters.point_of(north)) or not np.array_equal(
        defect.chosen[is_east], defect.chosen[is_north]
    ):
        return
    before, wanted = (vector[north] + 1j * vector[east] for vector in (values, given))
    counts = defect.chosen[is_east] & ~np.isnan(wanted)
    if np.count_nonzero(counts) < 1 + ("position" in defect.freedoms):
        return
    if "position" in defect.freedoms:
        centre, new_centre = before[counts].mean(), wanted[counts].mean()
    else:
        # The one place that the motion leaves where it is.
        motion = defect.null_space[is_north] + 1j * defect.null_space[is_east]
        motion = motion[:, np.argmax(np.abs(motion).sum(axis=0))]
        far = np.argmax(np.abs(before - before[0]))
        centre = new_centre = before[0] - motion[0] * (before[far] - before[0]) / (motion[far] - motion[0])
    product = ((before[counts] - centre).conj() * (wanted[counts] - new_centre)).sum()
    is_gentle = abs(product / (np.abs(before[counts] - centre) ** 2).sum() - 1) < 0.01
    if is_gentle or not abs(product) > 0:
        return
    turned = new_centre + (before - centre) * product / abs(product)
    placed[north], placed[east] = turned.real, turned.imag
    orientations = indices[normals.parameters.turns(indices)]
    placed[orientations] = values[orientations] + cmath.phase(product)
