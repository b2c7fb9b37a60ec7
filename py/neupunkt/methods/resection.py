"""The three-point resection from uncertain control, in closed form (Ackerl 1949).

Everything that comes in threes is in the order A, M, B. The angle alpha runs from A to M, and beta from M to B.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.arrays import Floats
from neupunkt.messages import Coded, coded, coded_n, msg
from neupunkt.methods.remembering import remembered
from neupunkt.methods.surroundings import (
    Vectors,
    cross,
    dyads,
    rows_in_use,
    surroundings,
)
from neupunkt.model.kinds import IS_FROM_NORTH, IS_HORIZONTAL_ANGLE, IS_POSITION
from neupunkt.model.problems import ProblemError
from neupunkt.model.units import HEIGHT

# A control point's error that comes back larger than this many times is worth a warning.
DANGEROUS_FACTOR = 4.0
_NOTHING = 1e-9
_ON_THE_CIRCLE = coded(
    "on-danger-circle", "The point is on the danger circle, where the angles are the same everywhere."
)
_ANGLES_OF_DIRECTIONS = np.array([[-1.0, 1.0, 0.0], [0.0, -1.0, 1.0]])


def circle_centre(first: complex, second: complex, third: complex) -> complex | None:
    """None for three points in line."""
    one, other = second - first, third - first
    if abs(cross(one, other)) <= _NOTHING * abs(one) * abs(other):
        return None
    return first + 1j * (abs(other) ** 2 * one - abs(one) ** 2 * other) / (2 * cross(one, other))


def opposite_of_middle(outer: complex, middle: complex, angle: float) -> complex | None:
    """C for A and alpha, and D for B and minus beta. None at infinity."""
    if abs(math.sin(angle)) < _NOTHING:
        return None
    return middle + (outer - middle) * complex(1, -1 / math.tan(angle))


def direction_variances(angle_covariance: Floats) -> tuple[float, float, float]:
    """Three independent directions that give this covariance of alpha and beta. For independent angles M has none."""
    (alpha, mixed), (_, beta) = angle_covariance.tolist()
    mixed *= abs(mixed) > _NOTHING * min(alpha, beta)
    return alpha + mixed, 0.0 - mixed, beta + mixed


@dataclass(frozen=True)
class Resection:
    control: tuple[complex, complex, complex]
    place: complex
    direction_variances: tuple[float, float, float] = (0.0, 0.0, 0.0)
    # Of east and north.
    control_covariances: Floats | None = None
    names: tuple[str, ...] = ("A", "M", "B")

    def __post_init__(self) -> None:
        a, m, b = self.control
        if min(abs(a - m), abs(m - b), abs(a - b), *self.distances) <= _NOTHING * self.distances.max():
            raise ProblemError(
                coded("resection-points-coincide", "Two of the four points of the resection lie in one place.")
            )

    @cached_property
    def rays(self) -> Vectors:
        rays: Vectors = np.array(self.control, dtype=complex) - self.place
        return rays

    @cached_property
    def distances(self) -> Floats:
        return np.abs(self.rays)

    @property
    def angles(self) -> tuple[float, float]:
        alpha, beta = (np.diff(np.angle(self.rays)) % math.tau).tolist()
        return alpha, beta

    @property
    def auxiliary_points(self) -> dict[str, complex | None]:
        """None for one at infinity."""
        (a, m, b), (alpha, beta) = self.control, self.angles
        return {
            "C": opposite_of_middle(a, m, alpha),
            "D": opposite_of_middle(b, m, -beta),
            "O": circle_centre(a, b, self.place),
            "P′": 2 * self.place - m,
        }

    @cached_property
    def shifts(self) -> Vectors:
        """How far P moves for each radian of error in the direction to a control point."""
        a, m, b = (1 / self.rays.conj()).tolist()
        area = cross(m - a, b - m)
        if abs(area) <= _NOTHING * max(abs(m - a), abs(b - m)) ** 2:
            raise ProblemError(_ON_THE_CIRCLE)
        shifts: Vectors = np.array([b - m, a - b, m - a], dtype=complex) / area
        return shifts

    @property
    def factors(self) -> Floats:
        """The size of f: how far P moves when a control point moves by one across its ray."""
        return np.abs(self.shifts) / self.distances

    @property
    def signed_factors(self) -> Floats | None:
        """With the signs that the paper's derivatives need in a general layout. None if C, D or O is at infinity."""
        c, d, o, _ = self.auxiliary_points.values()
        if c is None or d is None or o is None:
            return None
        m, (alpha, beta) = self.control[1], self.angles
        sines = [math.sin(alpha), math.sin(alpha) * math.sin(beta) * math.sin(alpha + beta), math.sin(beta)]
        signed: Floats = -np.sign(cross(c - m, d - m)) * np.sign(sines) * self.factors
        return signed

    @property
    def derivatives(self) -> Vectors:
        """K + iL: of P by north and east of A, of B and of M, then by alpha and beta, in the paper's order."""
        by_north, by_east = (self.shifts * part / self.distances**2 for part in (self.rays.imag, -self.rays.real))
        by_control = np.column_stack([by_north, by_east])[[0, 2, 1]].ravel()
        return np.append(by_control, [-self.shifts[0], self.shifts[2]])

    @property
    def cross_errors(self) -> Floats:
        """R: each control point's error across its ray, the only part that counts (61)."""
        if self.control_covariances is None:
            return np.zeros(3)
        across = dyads(1j * self.rays / self.distances)
        errors: Floats = np.sqrt((across * self.control_covariances).sum(axis=(1, 2)).clip(min=0))
        return errors

    @property
    def control_shares(self) -> Floats:
        """The squares of mu for the control points."""
        return (self.factors * self.cross_errors) ** 2

    @property
    def angle_shares(self) -> Floats:
        shares: Floats = np.abs(self.shifts) ** 2 * np.array(self.direction_variances)
        return shares

    @property
    def covariance(self) -> Floats:
        """Each ray moves P along one line only: the tangent to the circle through P and the other two points."""
        shares, lines = self.control_shares + self.angle_shares, self.shifts / np.abs(self.shifts)
        covariance: Floats = (shares[:, None, None] * dyads(lines)).sum(axis=0)
        return covariance

    @property
    def from_danger_circle(self) -> float:
        """The distance from it, or from the line that it becomes for three points in line."""
        a, m, b = self.control
        centre = circle_centre(a, m, b)
        if centre is None:
            return abs(cross(b - a, self.place - a)) / abs(b - a)
        return abs(abs(self.place - centre) - abs(m - centre))


def why_no_resection(result: Result, point: int) -> Coded | None:
    """None for a point that is fixed by directions or angles at itself, to three other points."""
    here, model = surroundings(result, point), result.linear_model
    kinds, name = model.observations.kind[here.rows], here.name
    is_inner = IS_HORIZONTAL_ANGLE[kinds] & ~IS_FROM_NORTH[kinds] & (model.observations.station[here.rows] == point)
    is_inner &= ~model.is_special[here.rows]
    if not is_inner.all():
        if IS_POSITION[kinds[~is_inner][0]]:
            return coded("not-a-resection", "{point} is not a three-point resection, since it is control.", point=name)
        observation = result.network.describe(int(model.rows[here.rows[~is_inner][0]]))
        return coded(
            "not-a-resection",
            "{point} is not a three-point resection, since the {observation} has a part in it.",
            point=name,
            observation=observation,
        )
    if len(here.neighbours) != 3:
        return coded_n(
            "not-a-resection",
            "{point} is not a three-point resection, since it sights {count:,} point.",
            "{point} is not a three-point resection, since it sights {count:,} points.",
            len(here.neighbours),
            point=name,
        )
    if result.fixed[point, :HEIGHT].any():
        return coded(
            "not-a-resection",
            "{point} is not a three-point resection, since one of its coordinates is fixed.",
            point=name,
        )
    if len(model.with_correlated(here.rows)) > len(here.rows):
        return coded(
            "not-a-resection",
            "{point} is not a three-point resection, since its angles are correlated with other observations.",
            point=name,
        )
    if np.linalg.matrix_rank(_direction_weights(result, point), rtol=1e-10) != 2:
        return coded("not-a-resection", "{point} is not a three-point resection, since it lacks an angle.", point=name)
    return None


@remembered
def resection_of(result: Result, point: int) -> Resection:
    here = surroundings(result, point)
    if reason := why_no_resection(result, point):
        needs = msg(
            "Ackerl's figure needs a point with only its own directions or angles to three others. "
            "The error budget holds for any point."
        )
        raise ProblemError(reason.then(needs))
    covariance = result.covariance_scale * np.linalg.pinv(_direction_weights(result, point), rtol=1e-10)

    def variances(order: list[int]) -> tuple[float, float, float]:
        return direction_variances(_ANGLES_OF_DIRECTIONS[:, order] @ covariance @ _ANGLES_OF_DIRECTIONS[:, order].T)

    # Clockwise, from the widest gap on. Two independent angles have their common leg as M instead.
    bearings = np.angle(here.offsets)
    clockwise = np.argsort(bearings)
    widest = int(np.argmax(np.diff(bearings[clockwise], prepend=bearings.max() - math.tau)))
    orders = [np.roll(clockwise, -widest - turn) for turn in range(3)]
    order = next((order for order in orders if not variances(np.argsort(order).tolist())[1]), orders[0])
    a, m, b = (here.place + here.offsets[order]).tolist()
    return Resection(
        (a, m, b),
        here.place,
        variances(np.argsort(order).tolist()),
        result.covariances[here.neighbours[order], :HEIGHT, :HEIGHT],
        tuple(here.names[index] for index in order),
    )


def _direction_weights(result: Result, point: int) -> Floats:
    """The weight matrix of the three bearings to the neighbours, after the orientations are eliminated."""
    here = surroundings(result, point)
    sights, weights = rows_in_use(result).take(here.rows), result.linear_model.weight_matrix(here.rows)
    design = (sights.target[:, None] == here.neighbours) * 1.0 - (sights.backsight[:, None] == here.neighbours)
    sets = (sights.setup[:, None] == sorted(set(sights.setup.tolist()) - {-1})) * 1.0
    if sets.size:
        weights = weights - weights @ sets @ np.linalg.solve(sets.T @ weights @ sets, sets.T @ weights)
    matrix: Floats = design.T @ weights @ design
    return matrix
