"""Fictitious rays that fix a point just as its real observations do (Starkl 1958).

A direction vector r points at its target, and its length is one over the distance. Bare numbers in brackets are the
paper's equations.
"""

import cmath
import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from neupunkt.arrays import Flags, Floats
from neupunkt.messages import Coded, coded
from neupunkt.methods.surroundings import Vectors
from neupunkt.model.problems import ProblemError

Fix = Literal["intersection", "resection"]

FEWEST_RAYS: dict[Fix, int] = {"intersection": 2, "resection": 3}
MOST_RAYS = 1000
# In radii of the larger circle. Farther out the targets crowd into one spot.
FARTHEST_AUXILIARY = 20
# Of sqrt(L) and L: what is left of a vector and of E that should be zero.
_NO_VECTOR, _ROUND = 1e-9, 1e-12


@dataclass(frozen=True)
class Polygon:
    """The squares of a point's direction vectors, laid head to tail: the length L and the end point E."""

    length: float
    end: complex

    @classmethod
    def of_vectors(cls, vectors: Vectors) -> "Polygon":
        return cls(float((np.abs(vectors) ** 2).sum()), complex((vectors**2).sum()))

    @classmethod
    def of_covariance(cls, covariance: Floats, unit_sd: float) -> "Polygon":
        """From a regular covariance of east and north."""
        (east, mixed), (_, north) = covariance.tolist()
        scale = unit_sd**2 / (east * north - mixed**2)
        return cls(scale * (east + north), scale * complex(north - east, 2 * mixed))

    @property
    def gap(self) -> float:
        """W, by which the polygon fails to close."""
        return abs(self.end)

    @property
    def determinant(self) -> float:
        return max(self.length - self.gap, 0.0) * (self.length + self.gap) / 4

    @property
    def is_circle(self) -> bool:
        return self.gap <= _ROUND * self.length

    @property
    def bearing(self) -> float:
        """Theta, that of the major axis. Zero for a circle."""
        return 0.0 if self.is_circle else cmath.phase(self.end) / 2 % math.pi % math.pi

    def focal_ellipse(self, rays: int = 2) -> tuple[complex, float, float]:
        """The centre and the semi-axes of the ellipse on which the squares of so many fictitious vectors lie (74)."""
        return self.end / rays, self.length / rays, 2 * math.sqrt(self.determinant) / rays

    def focal_radius(self, bearing: float) -> float:
        """From P0' to the focal ellipse (75). North it is m²/m_y², and south m²/m_x²."""
        return 2 * self.determinant / (self.length - (self.end * cmath.rect(1, -bearing)).real)

    def closing_vector(self) -> complex:
        """The one further ray that makes the ellipse a circle: r² = -E. Its opposite serves as well."""
        return cmath.rect(math.sqrt(self.gap), self.bearing + math.pi / 2)


@dataclass(frozen=True)
class Equivalent:
    """`rays` fictitious directions of unit weight. `centroid` is c, from the auxiliary point to S, in a resection."""

    polygon: Polygon
    kind: Fix
    rays: int
    phase: float = 0.0
    centroid: complex = 0j

    def __post_init__(self) -> None:
        if self.kind not in FEWEST_RAYS:
            raise ProblemError(coded("equivalent-kind-unknown", 'The kind is "intersection" or "resection".'))
        if self.rays not in range(FEWEST_RAYS[self.kind], MOST_RAYS + 1):
            raise ProblemError(_wrong_ray_count(self.kind))
        if not math.isfinite(self.phase):
            raise ProblemError(coded("phase-not-a-number", "The phase must be a number."))
        if not abs(self.centroid) <= FARTHEST_AUXILIARY * self.semi_axes[0]:
            raise ProblemError(
                coded(
                    "auxiliary-point-too-far",
                    "The auxiliary point must be within {most} radii.",
                    most=FARTHEST_AUXILIARY,
                )
            )
        if self.centroid and self.kind == "intersection":
            raise ProblemError(coded("auxiliary-point-in-intersection", "Only a resection has an auxiliary point."))

    @property
    def is_total(self) -> bool:
        """With just as many observations as unknowns."""
        return self.rays == FEWEST_RAYS[self.kind]

    @property
    def semi_axes(self) -> tuple[float, float]:
        """Of the equivalence ellipse (63)."""
        length, gap = self.polygon.length, self.polygon.gap
        return math.sqrt((length + gap) / self.rays), math.sqrt(max(length - gap, 0.0) / self.rays)

    @property
    def anomalies(self) -> Floats:
        """The angles u from the major axis at which the two circles are divided."""
        turn = math.pi if self.kind == "intersection" else math.tau
        return (self.phase % (4 * math.pi * self.rays) / 2 + turn * np.arange(self.rays, dtype=float)) / self.rays

    @property
    def reduced(self) -> Vectors:
        """The vectors r_k (56). In a resection they sum to zero."""
        (major, minor), anomalies = self.semi_axes, self.anomalies
        return cmath.rect(1, self.polygon.bearing) * (major * np.cos(anomalies) + 1j * minor * np.sin(anomalies))

    @property
    def vectors(self) -> Vectors:
        """From the auxiliary point, which is how they point at their targets."""
        return self.reduced + self.centroid

    @property
    def at_infinity(self) -> Flags:
        return np.abs(self.vectors) < _NO_VECTOR * math.sqrt(self.polygon.length)

    @property
    def offsets(self) -> Vectors:
        """From the point to each target; NaN for one at infinity."""
        far = self.at_infinity
        return np.where(far, complex(math.nan, math.nan), 1 / np.where(far, 1, self.vectors).conj())


def _wrong_ray_count(kind: Fix) -> Coded:
    fewest = FEWEST_RAYS[kind]
    if kind == "resection":
        return coded(
            "ray-count-out-of-range",
            "An equivalent resection has from {fewest} to {most} rays.",
            fewest=fewest,
            most=MOST_RAYS,
        )
    return coded(
        "ray-count-out-of-range",
        "An equivalent intersection has from {fewest} to {most} rays.",
        fewest=fewest,
        most=MOST_RAYS,
    )
