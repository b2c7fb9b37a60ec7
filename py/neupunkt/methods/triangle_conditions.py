"""Embacher's triangle: two sides and three angles, adjusted by an angle condition and a side condition.

Values are in the order r, s, 1, 2, 3. The side r lies opposite the angle 3, and s opposite the angle 2.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, islice

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.adjustment.statistics import Use
from neupunkt.arrays import Floats
from neupunkt.diagnosis.workflow import adjust
from neupunkt.geodesy.angles import signed_angle
from neupunkt.messages import BadValueError, coded
from neupunkt.model.builder import NetworkBuilder
from neupunkt.model.kinds import ANGLE, DISTANCE, KINDS
from neupunkt.model.network import Role

SYMBOLS = ("r", "s", "1", "2", "3")
# A logarithmic side condition counts in units of the sixth decimal.
_LOG_UNITS = 1e6 / math.log(10)
_MOST_MISCLOSURE = 0.05
_MOST_TRIED = 20_000


@dataclass(frozen=True)
class Triangle:
    """Metres and radians. `residuals` are those of the project that it was found in."""

    values: Floats
    sds: Floats
    corners: tuple[str, ...] = ("1", "2", "3")
    residuals: Floats | None = None

    def require_sound(self) -> None:
        r, s, *angles = self.values.tolist()
        if not (min(r, s) > 1e-3 and max(r, s) < 1e7 and min(angles) > 1e-4 and max(angles) < math.pi - 1e-4):
            raise BadValueError(
                coded(
                    "triangle-value-out-of-range",
                    "The sides must be above zero, and each angle between zero and half a circle.",
                )
            )
        sines = r * math.sin(angles[1]) / (s * math.sin(angles[2]))
        if abs(sum(angles) - math.pi) > _MOST_MISCLOSURE or abs(math.log(sines)) > _MOST_MISCLOSURE:
            raise BadValueError(
                coded(
                    "triangle-does-not-close",
                    "These values are far from making a triangle. The angles must add up to about half a circle, "
                    "with the side r opposite the angle 3, and s opposite the angle 2.",
                )
            )


@dataclass(frozen=True)
class Conditions:
    """coefficients v + misclosures = 0, solved. Everything is in the working units, whose sizes are `units`."""

    units: Floats
    coefficients: Floats
    misclosures: Floats
    variances: Floats

    @property
    def normals(self) -> Floats:
        return (self.coefficients * self.variances) @ self.coefficients.T

    @property
    def correlates(self) -> Floats:
        return np.linalg.solve(self.normals, -self.misclosures).astype(float)

    @property
    def residuals(self) -> Floats:
        return self.variances * (self.correlates @ self.coefficients)

    @property
    def pvv(self) -> float:
        return float(-self.misclosures @ self.correlates)

    @property
    def m0(self) -> float:
        return math.sqrt(max(self.pvv, 0.0) / 2)

    @property
    def redundancies(self) -> Floats:
        shares: Floats = self.variances * (self.coefficients * np.linalg.solve(self.normals, self.coefficients)).sum(0)
        return shares

    @property
    def adjusted_sds(self) -> Floats:
        return np.asarray(np.sqrt(self.variances * (1 - self.redundancies).clip(min=0)))


def conditions_of(
    triangle: Triangle, length_m: float, angle_rad: float, *, logarithmic: bool = False, steps: int = 1
) -> Conditions:
    """In working units of these sizes. Each further step linearises anew at the adjusted values."""
    units = np.array([length_m] * 2 + [angle_rad] * 3)
    residuals = np.zeros(5)
    for _ in range(steps):
        r, s, *angles = (triangle.values + residuals * units).tolist()
        r, s, (_, second, third) = r / length_m, s / length_m, angles
        if logarithmic:
            side = _LOG_UNITS * np.array([1 / r, -1 / s, 0, angle_rad / math.tan(second), -angle_rad / math.tan(third)])
            misclosure = _LOG_UNITS * math.log(r * math.sin(second) / (s * math.sin(third)))
        else:
            turned = r * math.cos(second) * angle_rad, -s * math.cos(third) * angle_rad
            side = np.array([math.sin(second), -math.sin(third), 0, *turned])
            misclosure = r * math.sin(second) - s * math.sin(third)
        coefficients = np.array([[0, 0, 1, 1, 1], side])
        misclosures = np.array([(sum(angles) - math.pi) / angle_rad, misclosure]) - coefficients @ residuals
        conditions = Conditions(units, coefficients, misclosures, (triangle.sds / units) ** 2)
        residuals = conditions.residuals
    return conditions


def by_coordinates(triangle: Triangle) -> Result:
    """The same five values, adjusted by the engine as a free network. The rows keep their order."""
    builder, (r, s, first, _, _) = NetworkBuilder(), triangle.values.tolist()
    for name, east, north in (("1", 0.0, 0.0), ("2", r, 0.0), ("3", s * math.cos(first), s * math.sin(first))):
        builder.declare(name, (east, north, math.nan), (Role.DATUM, Role.DATUM, Role.NEW))
    ends = (("1", "2", None), ("1", "3", None), ("1", "2", "3"), ("2", "3", "1"), ("3", "1", "2"))
    for (station, target, back), value, sd in zip(ends, triangle.values, triangle.sds, strict=True):
        builder.observe(ANGLE if back else DISTANCE, station, target, value, sd, backsight=back)
    return adjust(builder.build())


def triangles_in(result: Result) -> Iterator[Triangle]:
    """Those with two measured sides and all three angles. An angle may come from two directions of one set."""
    observations, rows = result.network.observations, result.statistics
    measured = np.column_stack([observations.value, rows.sd, rows.residual])
    sides: dict[int, dict[int, int]] = defaultdict(dict)
    angles: dict[tuple[int, int, int], int] = {}
    directions: dict[tuple[int, int], dict[int, int]] = defaultdict(dict)
    used = np.flatnonzero(rows.use == Use.USED)[:_MOST_TRIED]
    for row, code, (station, target, back) in zip(
        used.tolist(), observations.kind[used].tolist(), observations.ends[used].tolist(), strict=True
    ):
        kind = KINDS[code]
        if kind.ranged and not kind.spatial:
            sides[station].setdefault(target, row)
            sides[target].setdefault(station, row)
        elif kind.form == "angle":
            angles.setdefault((station, min(target, back), max(target, back)), row)
        elif kind.oriented:
            directions[station, target].setdefault(int(observations.setup[row]), row)

    def interior(station: int, one: int, other: int) -> tuple[float, float, float] | None:
        left, right = directions.get((station, one), {}), directions.get((station, other), {})
        if (row := angles.get((station, min(one, other), max(one, other)))) is not None:
            value, sd, residual = measured[row].tolist()
        elif shared := left.keys() & right.keys():
            first, second = measured[left[min(shared)]], measured[right[min(shared)]]
            value, sd, residual = second[0] - first[0], math.hypot(first[1], second[1]), second[2] - first[2]
        else:
            return None
        return abs(signed_angle(value)), sd, residual * math.copysign(1, signed_angle(value))

    corners = ((apex, *pair) for apex, ends in sides.items() for pair in combinations(ends, 2))
    seen = set()
    for one, two, three in islice(corners, _MOST_TRIED):
        found = [interior(one, two, three), interior(two, three, one), interior(three, one, two)]
        if all(found) and frozenset((one, two, three)) not in seen:
            seen.add(frozenset((one, two, three)))
            values, sds, residuals = np.array([measured[sides[one][two]], measured[sides[one][three]], *found]).T
            yield Triangle(values, sds, tuple(result.network.names[at] for at in (one, two, three)), residuals)
