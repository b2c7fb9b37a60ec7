"""Fictitious observations as a project text, which adjusts to the same point and ellipse."""

import cmath
import math
import textwrap
from dataclasses import replace

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.formats.npt.notation import angle_word, length_word
from neupunkt.formats.npt.words import as_word
from neupunkt.formats.npt.writer import setting_lines
from neupunkt.messages import coded, tr
from neupunkt.methods.direction_vectors import polygon_of
from neupunkt.methods.equivalence import Equivalent, Fix
from neupunkt.methods.surroundings import Vectors, surroundings, unit_sd
from neupunkt.model.precision import Precision
from neupunkt.model.problems import ProblemError
from neupunkt.model.settings import Settings
from neupunkt.model.units import Units

# Coordinates end at ten times this. A target beyond it is written as one at infinity.
_FARTHEST_M = 1e8
_COMMENT_WIDTH = 49


def equivalent_of(
    result: Result, point: int, kind: Fix, rays: int, phase_deg: float = 0.0, auxiliary: tuple[float, float] = (0, 0)
) -> Equivalent:
    """`auxiliary` is east and north of the centroid S, in radii of the larger circle."""
    centred = Equivalent(polygon_of(result, point), kind, rays, math.radians(phase_deg))
    return replace(centred, centroid=-complex(auxiliary[1], auxiliary[0]) * centred.semi_axes[0])


def target_names(point_name: str, count: int) -> list[str]:
    letter = "F" if point_name[:1] == "T" and point_name[1:].isdecimal() else "T"
    return [f"{letter}{number}" for number in range(1, count + 1)]


def equivalent_text(result: Result, point: int, equivalent: Equivalent, *, optimal: bool = False) -> str:
    """`optimal` titles it as a layout that gives an error circle."""
    here, project, sd = surroundings(result, point), result.network.settings, unit_sd(result, point)
    is_resection, units, name = equivalent.kind == "resection", project.units, as_word(here.name)
    offsets, names = equivalent.offsets, target_names(here.name, equivalent.rays)
    far = ~(np.abs(offsets) < _FARTHEST_M)
    if far.sum() > is_resection or (far & (np.abs(equivalent.vectors) > 1e-4 * equivalent.semi_axes[1])).any():
        raise ProblemError(
            coded(
                "fictitious-control-too-far",
                "The ellipse of {point} is so large that the fictitious control would lie beyond all coordinates.",
                point=here.name,
            )
        )
    settings = Settings(
        title=_title(equivalent.kind, here.name, optimal=optimal),
        notes=(tr("Fictitious control and observations, after L. Starkl (1958). Nothing here was measured."),),
        units=units,
        precisions={"direction" if is_resection and not far.any() else "azimuth": Precision(sd)},
        # The residuals vanish, so the error of a ray is carried over and not estimated again.
        scaling="apriori",
    )
    settings = replace(settings, ellipse_confidence=project.ellipse_confidence, tolerance_m=project.tolerance_m)
    near = [(target, complex(offset)) for target, offset, gone in zip(names, offsets, far, strict=True) if not gone]
    points = [f"point {target:<3}  {_place(here.place + offset, units)}  fixed" for target, offset in near]
    points.append(f"point {name:<3}  {_place(here.place, units)}")
    if not is_resection:
        sights = [f"station {target}\n  azimuth {name}  {_bearing(-offset, units)}" for target, offset in near]
    else:
        keyword = "azimuth" if far.any() else "dir"
        sights = [f"station {name}", *(f"  {keyword} {target:<3}  {_bearing(at, units)}" for target, at in near)]
    if far.any():
        sights += _orientation_from_infinity(names[int(far.argmax())], offsets[~far], sd, units)
    return "\n\n".join("\n".join(part) for part in (list(setting_lines(settings)), points, sights)) + "\n"


def _title(kind: Fix, point: str, *, optimal: bool) -> str:
    if kind == "resection":
        if optimal:
            return tr("Optimal resection for {point}", point=point)
        return tr("Equivalent resection for {point}", point=point)
    if optimal:
        return tr("Optimal intersection for {point}", point=point)
    return tr("Equivalent intersection for {point}", point=point)


def _place(place: complex, units: Units) -> str:
    return "  ".join(length_word(sign * (place.imag, place.real)[axis], units) for axis, sign in units.columns[:2])


def _bearing(offset: complex, units: Units) -> str:
    return angle_word(units.sense * cmath.phase(offset), units)


def _orientation_from_infinity(target: str, others: Vectors, sd: float, units: Units) -> list[str]:
    """A ray to infinity turns the other directions into bearings, which all share its error."""
    variance, count = (sd / units.small_angle_rad) ** 2, len(others)
    why = tr(
        "{target} is at infinity. It only orients the set, so the others are bearings that share its error.",
        target=target,
    )
    return [
        *(f"# {line}" for line in textwrap.wrap(why, _COMMENT_WIDTH)),
        f"covariance {count} {units.small_angle}",
        *(f"  {2 * variance:.12g}" + f" {variance:.12g}" * (count - 1 - row) for row in range(count)),
    ]
