"""The numbers of Jordan's tables."""

import math
from collections.abc import Sequence

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.messages import tr_in
from neupunkt.model.units import Units
from neupunkt.views.study import wording

_MOST_TERMS = 6


class Notation:
    """Angles in the project's sense and unit, and coefficients per decimetre, as in the book, or per foot."""

    def __init__(self, units: Units) -> None:
        self.units = units
        self.small = "mgon" if units.angle == "gon" else "″"
        self.step, self.step_m = ("dm", 0.1) if units.length == "m" else (units.length, units.length_m)
        self.decimals = 2 if units.angle == "gon" else 1

    def angle(self, radians: float) -> str:
        return self.units.show_angle(self.units.sense * radians % math.tau, 4).removesuffix(" gon")

    def deviation(self, radians: float) -> str:
        return wording.signed(self.units.sense * radians / self.units.small_angle_rad, self.decimals)

    def coefficient(self, per_metre: float) -> str:
        return wording.signed(self.units.sense * per_metre * self.step_m / self.units.small_angle_rad, 2)

    def square(self, value: float) -> str:
        return f"{max(value, 0.0) / self.units.small_angle_rad**2:.{self.decimals + 1}f}"

    def sd(self, radians: float | None) -> str:
        return tr_in("estimate", "none") if radians is None else f"{radians / self.units.small_angle_rad:.2f}"

    def equation(self, head: str, coefficients: Floats, unknowns: Sequence[str], absolute: float | None) -> str:
        terms = [f"{self.coefficient(coefficients[at])} {unknowns[at]}" for at in np.flatnonzero(coefficients).tolist()]
        terms = [*terms[:_MOST_TERMS], *["+…"] * (len(terms) > _MOST_TERMS)]
        terms.append("+l" if absolute is None else self.deviation(absolute))
        spaced = (f"{term[0]} {term[1:]}" if term[0] in "+−" else f"+ {term}" for term in terms)
        return " ".join([head, *spaced]).replace("= + ", "= ").replace("= − ", "= −")
