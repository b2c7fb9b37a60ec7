"""What came of a hypothesis, and the Bayes factor that ranks hypotheses with different numbers of parameters."""

import math
from dataclasses import dataclass

import numpy as np

from neupunkt.adjustment.approximation import Approximation
from neupunkt.adjustment.bias import Bias, BiasTest
from neupunkt.adjustment.significance import level_for_each
from neupunkt.arrays import Floats
from neupunkt.diagnosis.attempts import Attempt
from neupunkt.diagnosis.causes.hypotheses import Hypothesis, Release
from neupunkt.model.network import Network
from neupunkt.numerics import quantiles

# In the sum of squares: what a check is worth that is lost, and what more an unexplained gross error costs.
CHECK_WORTH, _GROSS_COST = 15.0, 30.0
# The same for each coordinate that is left out, up to so many.
_LOST_COST, _MOST_LOST = 2.0, 12
# A mistake is at least three standard deviations large.
LEAST_GAIN = 9.0
_ABSURD = 150.0
_FITS = 0.999
# A usual size is the one meant if the estimate is this near to it in weighted squares, and hardly by chance.
_NEAR, _TELLING_CREDIT = 11.0, 1.0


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

    def is_better_than(self, other: "Fit") -> bool:
        """By much."""
        return self.is_sound or self.set_aside < other.set_aside or self.square_sum < other.square_sum / 2


@dataclass(frozen=True, eq=False)
class Finding:
    hypothesis: Hypothesis
    # With the mistake undone.
    fit: Fit
    bias: Bias
    # Twice the logarithm of the odds against this very mistake of this size, before the fit is looked at.
    surprise: float
    # The usual size that the estimate agrees with, if there is just one, and by how much such sizes lower the surprise.
    usual_size: Floats | None = None
    credit: float = 0.0
    # The linear test and the coordinates at which it was made; or the adjustment of the mended network.
    test: BiasTest | None = None
    start: Approximation | None = None
    attempt: Attempt | None = None

    @property
    def is_absurd(self) -> bool:
        return self.surprise > _ABSURD

    def cost(self, full_dof: int) -> float:
        """What the fall in the sum of squares must outweigh."""
        return self.surprise + CHECK_WORTH * max(full_dof - self.fit.dof - self.bias.rank, 0)

    def score(self, full_dof: int, variance_factor: float = 1.0) -> float:
        """The least wins."""
        unexplained = _GROSS_COST * self.fit.set_aside + _LOST_COST * min(self.fit.lost, _MOST_LOST)
        return self.fit.square_sum / variance_factor + self.cost(full_dof) + unexplained

    def explains_all(self, network: Network) -> bool:
        """Among many rows, the sum of squares alone would hide a further blunder."""
        if not self.fit.is_sound or not self.fit.dof:
            return self.fit.is_sound
        estimate = self.attempt.estimate if self.attempt else None
        test = BiasTest(estimate.measured) if estimate else self.test
        assert test is not None
        columns = None if estimate and isinstance(self.hypothesis, Release) else self.hypothesis.columns(network, test)
        limit = quantiles.normal(1 - level_for_each(_FITS, len(test.rows)) / 2)
        return test.largest_left(columns) < limit


NO_BIAS = Bias(np.zeros(0), np.zeros((0, 0)), 0)


def judged(hypothesis: Hypothesis, network: Network, fit: Fit, bias: Bias, alike: float) -> Finding:
    """`alike` counts the mistakes of its kind: the more there are, the likelier one fits by chance."""
    by_count = 2 * math.log(alike)
    if not bias.rank:
        return Finding(hypothesis, fit, bias, by_count)
    if not hypothesis.is_possible(network, bias.size):
        return Finding(hypothesis, fit, bias, math.inf)
    strengths, mixes = np.linalg.eigh(bias.strength)
    strengths, along = strengths[-bias.rank :], (bias.size @ mixes)[-bias.rank :]
    squares = np.square(hypothesis.magnitudes)[:, None]
    by_size = _mean_cost((np.log1p(squares * strengths) + along**2 / (1 / strengths + squares)).sum(axis=1))
    if not len(usual := hypothesis.usual_sizes(network)):
        return Finding(hypothesis, fit, bias, by_count + by_size)
    # The usual sizes share half of the prior.
    misses = ((usual - bias.size) @ bias.strength * (usual - bias.size)).sum(axis=1)
    mixed, near = _mean_cost(np.array([by_size, _mean_cost(misses)])), usual[misses < _NEAR]
    is_telling = len(near) == 1 and by_size - mixed > _TELLING_CREDIT
    return Finding(hypothesis, fit, bias, by_count + mixed, near[0] if is_telling else None, by_size - mixed)


def _mean_cost(costs: Floats) -> float:
    """That of the mean of the probabilities."""
    return float(-2 * (np.logaddexp.reduce(-costs / 2) - math.log(len(costs))))
