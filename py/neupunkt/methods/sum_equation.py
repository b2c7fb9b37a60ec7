"""Orienting a set on fixed rays, and removing its orientation unknown (Jordan 1895, section 96).

Equations are v = a dx + b dy + l, with l computed minus observed. Numbers in brackets are the book's equations.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.geodesy.angles import signed_angle


@dataclass(frozen=True)
class Orientation:
    """The table (13): the readings of at least one fixed ray, their fixed bearings and their weights."""

    readings: Floats
    bearings: Floats
    weights: Floats

    @cached_property
    def differences(self) -> Floats:
        """Wrapped about the first, so that they can be averaged."""
        turns = self.bearings - self.readings
        differences: Floats = signed_angle(float(turns[0])) + signed_angle(turns - turns[0])
        return differences

    @cached_property
    def turn(self) -> float:
        """Z, which added to a reading gives the oriented direction."""
        return float(self.weights @ self.differences / self.weights.sum())

    @property
    def deviations(self) -> Floats:
        return self.differences - self.turn

    @property
    def square_sum(self) -> float:
        return float(self.weights @ self.deviations**2)

    @property
    def unit_sd(self) -> float | None:
        return estimate(self.square_sum, len(self.readings) - 1)


def estimate(square_sum: float, redundancy: int) -> float | None:
    return math.sqrt(max(square_sum, 0.0) / redundancy) if redundancy > 0 else None


def both_estimates(
    square_sum: float, redundancy: int, fixed_square_sum: float, fixed_count: int
) -> tuple[float | None, float | None]:
    """m1 from all residuals, and m2 without the fixed rays' disagreement among themselves (37), (38)."""
    reduced_redundancy = redundancy - max(fixed_count - 1, 0)
    return estimate(square_sum, redundancy), estimate(square_sum - fixed_square_sum, reduced_redundancy)


def orienting_weight(fixed_weights: Floats, uncertainty: float = 0.0) -> float:
    """What the fixed rays count for: s, or less if each fixed bearing has an error of `uncertainty` times m."""
    return float((fixed_weights / (1 + fixed_weights * uncertainty**2)).sum())


def new_ray_weight(fixed_weights: Floats, uncertainty: float = 0.0, reading_weight: float = 1.0) -> float:
    """s / (s + 1 + mu²/m²) where all readings have unit weight (14)-(18)."""
    orienting = orienting_weight(fixed_weights, uncertainty)
    return reading_weight * orienting / (reading_weight + orienting)


@dataclass(frozen=True)
class Equations:
    """A weight may be negative, so they are only ever used through their normal equations."""

    design: Floats
    absolute: Floats
    weights: Floats

    def __add__(self, other: "Equations") -> "Equations":
        design = np.vstack([self.design, other.design])
        return Equations(design, np.append(self.absolute, other.absolute), np.append(self.weights, other.weights))

    @property
    def normal_matrix(self) -> Floats:
        return (self.design.T * self.weights) @ self.design

    @property
    def normal_absolute(self) -> Floats:
        return self.design.T @ (self.weights * self.absolute)

    @cached_property
    def cofactors(self) -> Floats | None:
        """None if the equations leave something open."""
        matrix = self.normal_matrix
        return np.linalg.inv(matrix).astype(float) if np.linalg.matrix_rank(matrix, rtol=1e-12) == len(matrix) else None

    @property
    def unknowns(self) -> Floats | None:
        return None if self.cofactors is None else -self.cofactors @ self.normal_absolute

    def residuals(self, unknowns: Floats) -> Floats:
        return self.design @ unknowns + self.absolute

    def square_sum(self, unknowns: Floats) -> float:
        return float(self.weights @ self.residuals(unknowns) ** 2)


def reduced(new_rays: Equations, orienting: float) -> Equations:
    """The new rays of an oriented set without z, and then their sum with its negative weight (32)-(34)."""
    weights = new_rays.weights
    total = Equations(
        (weights @ new_rays.design)[None],
        np.array([weights @ new_rays.absolute]),
        np.array([-1 / (orienting + weights.sum())]),
    )
    return new_rays + total


def orientation_shift(new_rays: Equations, orienting: float, unknowns: Floats) -> float:
    """z, once the coordinates are known (39)."""
    return -float(new_rays.weights @ new_rays.residuals(unknowns) / (orienting + new_rays.weights.sum()))
