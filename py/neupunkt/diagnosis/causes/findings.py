"""What came of a hypothesis, and the Bayes factor that ranks hypotheses with different numbers of parameters."""

import math
from dataclasses import dataclass

import numpy as np

from neupunkt.adjustment.bias import Bias
from neupunkt.arrays import Floats
from neupunkt.diagnosis.attempts import Attempt
from neupunkt.diagnosis.causes.hypotheses import Hypothesis
from neupunkt.numerics import quantiles

# In the sum of squares: what a check is worth that is lost, and what more an unexplained gross error costs.
CHECK_WORTH, _GROSS_COST = 15.0, 30.0
_FITS = 0.999
# A usual size is the one meant if the estimate is this near to it, in weighted squares.
_NEAR = 11.0


@dataclass(frozen=True)
class Fit:
    square_sum: float
    dof: int
    set_aside: int = 0
    lost: int = 0

    @classmethod
    def of(cls, attempt: Attempt) -> "Fit":
        solution = attempt.solution
        square_sum, dof = (solution.square_sum, solution.dof) if solution else (math.inf, 0)
        return cls(square_sum, dof, len(attempt.set_aside), attempt.lost_count)

    @property
    def ratio(self) -> float | None:
        return math.sqrt(max(self.square_sum, 0) / self.dof) if self.dof > 0 else None

    @property
    def is_sound(self) -> bool:
        return not self.set_aside and self.square_sum <= quantiles.chi_square(_FITS, max(self.dof, 1))


@dataclass(frozen=True, eq=False)
class Finding:
    hypothesis: Hypothesis
    # With the mistake undone.
    fit: Fit
    bias: Bias
    # Twice the logarithm of the odds against this very mistake of this size, before the fit is looked at.
    surprise: float
    # The usual size that the estimate agrees with, if there is just one.
    usual_size: Floats | None = None
    # The adjustment of the mended network, if it took one.
    attempt: Attempt | None = None

    def score(self, full_dof: int, variance_factor: float = 1.0) -> float:
        """The least wins."""
        lost_checks = max(full_dof - self.fit.dof - self.bias.rank, 0)
        unexplained = CHECK_WORTH * lost_checks + _GROSS_COST * self.fit.set_aside
        return self.fit.square_sum / variance_factor + self.surprise + unexplained


NO_BIAS = Bias(np.zeros(0), np.zeros((0, 0)), 0)


def surprise_at(bias: Bias, magnitudes: tuple[float, ...], usual_sizes: Floats) -> tuple[float, Floats | None]:
    """The cost of the size, and the usual size that it agrees with. Usual sizes share half of the prior."""
    if not bias.rank:
        return 0.0, None
    strengths, mixes = np.linalg.eigh(bias.strength)
    strengths, along = strengths[-bias.rank :], (bias.size @ mixes)[-bias.rank :]
    squares = np.square(magnitudes)[:, None]
    costs = (np.log1p(squares * strengths) + along**2 / (1 / strengths + squares)).sum(axis=1)
    if not len(usual_sizes):
        return _mean_cost(costs), None
    misses = ((usual_sizes - bias.size) @ bias.strength * (usual_sizes - bias.size)).sum(axis=1)
    near = usual_sizes[misses < _NEAR]
    return _mean_cost(np.array([_mean_cost(costs), _mean_cost(misses)])), near[0] if len(near) == 1 else None


def _mean_cost(costs: Floats) -> float:
    """That of the mean of the probabilities."""
    return float(-2 * (np.logaddexp.reduce(-costs / 2) - math.log(len(costs))))
