"""What a systematic effect that the model lacks does to a result. It takes one solve against the existing factor."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.arrays import Floats
from neupunkt.messages import Coded, Message, msg, msg_n
from neupunkt.model.problems import Problem, Remedy
from neupunkt.model.units import HEIGHT

# An effect matters once it moves a point by this many standard deviations, and by this much.
_MATTERING_SDS, _NOTICEABLE_M = 2.0, 0.001
# A change in the weighted sum of squares: three standard deviations.
SIGNIFICANT = 9.0
_MOSTLY_EXPLAINED = 0.25


@dataclass(frozen=True)
class Effect:
    """`pattern` is what the effect adds to each row in use. `shifts` is how far it has put each coordinate off."""

    result: Result
    pattern: Floats
    shifts: Floats
    # The part of the pattern that the unknowns cannot absorb.
    showing: Floats
    # Those of the result, or what another effect leaves of them.
    misclosure: Floats

    @classmethod
    def of_each(cls, result: Result, patterns: list[Floats]) -> list["Effect"]:
        """In one solve, which costs little more than that for a single pattern."""
        model = result.linear_model
        columns = np.where(model.observations.planned, 0.0, np.nan_to_num(patterns))
        shifts, showing = result.effects_of(columns)
        return [cls(result, *parts, model.misclosure) for parts in zip(columns, shifts, showing, strict=True)]

    def following(self, other: "Effect") -> "Effect":
        """Judged by what is left once the other is allowed for."""
        return replace(self, misclosure=other.misclosure - other.showing)

    def plus(self, times: float, other: "Effect") -> "Effect":
        return replace(
            self,
            pattern=self.pattern + times * other.pattern,
            shifts=self.shifts + times * other.shifts,
            showing=self.showing + times * other.showing,
        )

    @cached_property
    def strength(self) -> float:
        """The weighted sum of squares that the effect alone would leave."""
        return self._square_sum(self.showing)

    @cached_property
    def before(self) -> float:
        return self._square_sum(self.misclosure)

    @cached_property
    def after(self) -> float:
        """The weighted sum of squares once the effect is allowed for."""
        return self._square_sum(self.misclosure - self.showing)

    @property
    def variance_factor(self) -> float:
        """Of the better of the two models, and never better than was stated."""
        return max(min(self.before, self.after) / max(self.result.dof, 1), 1.0)

    def estimate(self) -> tuple[float, float]:
        """How many times the observations hold the pattern, and the standard deviation of that."""
        if not self.strength > 1e-12 * self._square_sum(self.pattern):
            return 0.0, math.inf
        size = float(self.showing @ self.result.linear_model.weighted(self.misclosure)) / self.strength
        left = (self.before - size**2 * self.strength) / max(self.result.dof - 1, 1)
        return size, math.sqrt(max(left, 1.0) / self.strength)

    @property
    def is_absent(self) -> bool:
        """Whether the observations show that they are free of it, as when they were corrected beforehand."""
        size, sd = self.estimate()
        return self.after - self.before > SIGNIFICANT * self.variance_factor and abs(size) < max(3 * sd, 0.5)

    @property
    def explains_the_fit(self) -> bool:
        test, gain = self.result.global_test, self.before - self.after
        if test is None or not (test.too_large or self.result.suspect) or gain < SIGNIFICANT / 2 * self.variance_factor:
            return False
        passing = test.upper**2 * self.result.dof
        return self.after < _MOSTLY_EXPLAINED * self.before or self.after < passing < self.before

    @cached_property
    def shifts_in_sds(self) -> Floats:
        """For each point, in plan or in height, whichever is more."""
        blocks = self.result.point_cofactors * self.variance_factor
        plan, height = self.shifts[:, :HEIGHT], np.abs(self.shifts[:, HEIGHT])
        length = np.hypot(*plan.T)
        # In plan the precision along the shift counts, since an ellipse may be long across it.
        along = np.einsum("pi,pij,pj->p", plan, blocks[:, :HEIGHT, :HEIGHT], plan) / length.clip(min=1e-12) ** 2
        sizes, variances = np.array([length, height]), np.array([along, blocks[:, HEIGHT, HEIGHT]])
        multiples: Floats = np.where(sizes > _NOTICEABLE_M, sizes / np.sqrt(variances.clip(min=1e-18)), 0.0).max(axis=0)
        return multiples

    @cached_property
    def moved(self) -> list[int]:
        """The points that it puts off by clearly more than their precision, the farthest first."""
        points = np.flatnonzero(self.shifts_in_sds > _MATTERING_SDS)
        return [int(point) for point in points[np.argsort(-np.linalg.norm(self.shifts[points], axis=1), kind="stable")]]

    @property
    def matters(self) -> bool:
        return not self.is_absent and (bool(self.moved) or self.explains_the_fit)

    def _square_sum(self, by_row: Floats) -> float:
        return float(by_row @ self.result.linear_model.weighted(by_row))


def could_matter(result: Result, pattern: Floats) -> bool:
    """Without a solve: no coordinate moves by more standard deviations than the pattern's weighted norm."""
    pattern = np.nan_to_num(pattern)
    return float(pattern @ result.linear_model.weighted(pattern)) > 1.0


def warning_of(effect: Effect, message: Coded, label: Message, remedies: tuple[Remedy, ...]) -> Problem:
    """At the row that the effect spoils most. It names the points that are put off."""
    network, model = effect.result.network, effect.result.linear_model
    row = int(model.rows[np.argmax(np.abs(effect.pattern) / model.sds)])
    return replace(
        network.row_problem(row, message, remedies=remedies),
        points=tuple(network.names[point] for point in effect.moved),
        cause=label if effect.explains_the_fit else None,
        doubt=label if effect.moved else None,
    )


def consequences(effect: Effect) -> list[Message]:
    """Sentences on the points and on the fit, to follow one that says what is left out."""
    network, dof, sentences = effect.result.network, effect.result.dof, []
    if effect.moved:
        size = network.settings.units.show_small_length(float(np.linalg.norm(effect.shifts[effect.moved[0]])))
        sentences.append(
            msg_n(
                "Allowing for that moves {point} by {size}.",
                "Allowing for that moves {count:,} points beyond their precision, {point} by {size}.",
                len(effect.moved),
                point=network.names[effect.moved[0]],
                size=size,
            )
        )
    if effect.explains_the_fit:
        sentences.append(
            msg("It explains the bad fit: the σ₀ ratio would be {ratio:.2f}.", ratio=(effect.after / dof) ** 0.5)
        )
    return sentences
