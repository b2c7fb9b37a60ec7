"""Jordan's tables for one set of directions."""

import math
from collections.abc import Sequence

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.figures.close_up import CloseUp, joined, significant
from neupunkt.figures.drawing import Axis, Drawing
from neupunkt.figures.lettering import short
from neupunkt.methods.fixed_rays import StationSet
from neupunkt.methods.sum_equation import new_ray_weight, orienting_weight, reduced
from neupunkt.model.problems import counted
from neupunkt.model.units import Units
from neupunkt.views.sheet import Cell, Sheet
from neupunkt.views.study import wording

_MOST_TERMS, _MOST_NAMED = 6, 16
_CAPTIONS = (
    "The fixed rays go to known points, so their bearings φ follow from the coordinates.",
    "Each gives a value φ − R for the orientation. Their mean is Z, and what is left over on each ray is its δ.",
    "Reading plus Z is the oriented direction of a new ray.",
    (
        "It has the error of its own reading and that of Z, so with s fixed rays its weight is s/(s + 1), and less if "
        "the fixed bearings are uncertain too."
    ),
)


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
        return "none" if radians is None else f"{radians / self.units.small_angle_rad:.2f}"

    def equation(self, head: str, coefficients: Floats, unknowns: Sequence[str], absolute: float | None) -> str:
        terms = [f"{self.coefficient(coefficients[at])} {unknowns[at]}" for at in np.flatnonzero(coefficients).tolist()]
        terms = [*terms[:_MOST_TERMS], *["+…"] * (len(terms) > _MOST_TERMS)]
        terms.append("+l" if absolute is None else self.deviation(absolute))
        spaced = (f"{term[0]} {term[1:]}" if term[0] in "+−" else f"+ {term}" for term in terms)
        return " ".join([head, *spaced]).replace("= + ", "= ").replace("= − ", "= −")


def show_set(sheet: Sheet, own: StationSet) -> None:
    notation, fixed_count = Notation(sheet.result.network.settings.units), len(own.fixed_weights)
    most = max(3, math.ceil(own.uncertainty))
    uncertainty = sheet.slider("mu", "Error of the fixed bearings μ/m", round(own.uncertainty, 2), 0, most, 0.01)
    step = sheet.steps(_CAPTIONS)
    sheet.figures(_station(own, notation, step), _weights(fixed_count, uncertainty, step))
    if not fixed_count:
        sheet.warn(
            f"The set at {own.station} has no fixed ray, which needs a fixed station and a fixed target. So it has "
            "no Z of its own, and a lone new ray would have no weight. The sum equation holds all the same."
        )
    if own.is_planned:
        sheet.say("The set is only planned, so it has weights and coefficients but no readings.")
    elif fixed_count:
        _orientation_table(sheet, own, notation)
    if own.left_out:
        sheet.say(f"Left out, for lack of a reading: {counted(own.left_out, 'planned direction')}.")
    if fixed_count:
        _weight_table(sheet, own, uncertainty)
    if len(own.new_rays.weights):
        _equations(sheet, own, notation)
    if not own.is_planned:
        _estimates(sheet, own, notation)


def _station(own: StationSet, notation: Notation, step: int) -> Drawing:
    """The lengths of the rays play no part, so all are drawn alike."""
    description = f"The fixed and the new rays at {own.station}, on their bearings."
    ends, is_named = np.exp(1j * own.bearings), len(own.targets) <= _MOST_NAMED
    panel = CloseUp(
        f"Station {short(own.station)}", description, [0.5, 0j, *(ends + 0.5j), *(ends - 0.5j)], step, (340, 280)
    )
    panel.line([0j, 0.5 + 0j], "faint", 1, arrow=True)
    panel.label(0.5 + 0j, "north", "muted", side=1 - 1j)
    panel.line(joined(0j, ends[own.is_fixed]), "ink", 1.5)
    panel.points([0j, *ends[own.is_fixed]], symbol="triangle-up", size=10)
    panel.label(0j, short(own.station), side=-complex(ends.sum()))
    panel.step = 3
    panel.line(joined(0j, ends[~own.is_fixed]), "blue", 1.5, "dash")
    panel.points(ends[~own.is_fixed], colour="blue")
    for end, name, is_fixed, delta in zip(ends.tolist(), own.targets, own.is_fixed, own.absolute, strict=True):
        panel.step, text = 1 if is_fixed else 3, short(name)
        if is_fixed and step >= 2 and not own.is_planned:
            text += f"  δ {notation.deviation(delta)}"
        panel.label(end, text * is_named, "ink" if is_fixed else "blue", side=end, optional=True)
    return panel


def _weights(fixed_count: int, uncertainty: float, step: int) -> Drawing:
    counts = np.arange(max(6, fixed_count + 1) + 1)
    description = "The weight of a new ray against the number of fixed rays, for exact and for uncertain bearings."
    axes, extent = (Axis("Fixed rays s"), Axis("Weight")), (-0.3, counts[-1] + 0.3, -0.03, 1.03)
    chart = Drawing("Weight of a new ray", description, axes, extent, equal_scale=False, height=280, shown_step=step)
    chart.step = 4
    exact, uncertain = (
        np.array([(count, new_ray_weight(np.ones(count), ratio)) for count in counts]) for ratio in (0, uncertainty)
    )
    chart.line(exact, "faint", 1.5, "dash")
    chart.line(uncertain, "blue", 1.5)
    chart.points(uncertain, colour="blue", size=5)
    chart.points(uncertain[fixed_count], colour="red", size=10)
    chart.label(uncertain[fixed_count], f"here {uncertain[fixed_count, 1]:.2f}", "red", "bottom right")
    chart.label(exact[-1], "exact bearings", "muted", "top left")
    return chart


def _orientation_table(sheet: Sheet, own: StationSet, notation: Notation) -> None:
    assert own.orientation is not None
    differences, rows = iter(own.orientation.differences.tolist()), []
    # Where the circle was set near the bearings, as in the book, the differences are a few seconds.
    is_small = abs(own.orientation.turn) < 3e-3
    turn = notation.deviation if is_small else notation.angle
    for index, target in enumerate(own.targets):
        reading, oriented = notation.angle(own.readings[index]), notation.angle(own.oriented[index])
        if own.is_fixed[index]:
            known = [notation.angle(own.bearings[index]), turn(next(differences))]
            rows.append([target, reading, *known, oriented, notation.deviation(own.absolute[index])])
        else:
            rows.append([target, reading, "new", "", oriented, ""])
    in_small = f" [{notation.small}]"
    headers = [
        "Ray to",
        "Reading R",
        "Fixed bearing φ",
        "φ − R" + in_small * is_small,
        "Oriented R + Z",
        f"δ{in_small}",
    ]
    unit = (" mgon" if is_small else " gon") if notation.small == "mgon" else "″" * is_small
    check = f"[pδδ] = {notation.square(own.fixed_square_sum)}, m = {notation.sd(own.orientation.unit_sd)}"
    check = (
        check + " " * (notation.small == "mgon") + notation.small
        if own.orientation.unit_sd is not None
        else "unchecked"
    )
    sheet.grid(f"Orientation: Z = {turn(own.orientation.turn)}{unit}, {check}", headers, rows)


def _weight_table(sheet: Sheet, own: StationSet, uncertainty: float) -> None:
    fixed, new_weight = own.fixed_weights, float(own.new_rays.weights.sum())
    cases = (
        ("are exact", "s/(s + 1)", 0.0),
        ("are as uncertain as a reading", "s/(s + 2)", 1.0),
        (f"have μ/m = {uncertainty:.2f}", "s/(s + 1 + μ²/m²)", uncertainty),
    )
    rows = [
        [
            case,
            formula,
            f"{new_ray_weight(fixed, ratio):.3f}",
            wording.signed(-1 / (orienting_weight(fixed, ratio) + new_weight), 3),
        ]
        for case, formula, ratio in cases
    ]
    caption = f"The weight of a new ray, with s = {len(fixed)}"
    if not np.allclose(fixed, 1):
        caption += f" fixed rays whose weights add up to {significant(float(fixed.sum()))}"
    if own.uncertainty:
        caption += f". The stated errors of the control make μ/m about {own.uncertainty:.2f}"
    headers = ["If the fixed bearings", "Formula", "Weight", "Weight of the sum equation"]
    sheet.grid(caption, headers, rows, 2)


def _equations(sheet: Sheet, own: StationSet, notation: Notation) -> None:
    without_z, shift = reduced(own.new_rays, float(own.fixed_weights.sum())), own.shift
    new_rows, nothing = iter(own.new_rays.design), np.zeros(0)
    rows: list[list[str | Cell]] = []
    for target, is_fixed, weight, absolute in zip(own.targets, own.is_fixed, own.weights, own.absolute, strict=True):
        coefficients = nothing if is_fixed else next(new_rows)
        term, residual = (None, "") if own.is_planned else (absolute, notation.deviation(absolute + shift))
        full = notation.equation("v = z", coefficients, own.unknowns, term)
        short_form = "" if is_fixed else notation.equation("v′ =", coefficients, own.unknowns, term)
        rows.append([target, full, short_form, f"{weight:.3f}", residual])
    term = None if own.is_planned else without_z.absolute[-1]
    total = notation.equation("[pv′] =", without_z.design[-1], own.unknowns, term)
    rows.append([Cell("Sum", strong=True), "", total, Cell(wording.signed(without_z.weights[-1], 3), strong=True), ""])
    caption = (
        f"The equations at the adjusted coordinates, in {notation.units.small_angle}, with dx and dy in {notation.step}"
    )
    sheet.grid(caption, ["Ray to", "Full", "Reduced", "Weight p", "v"], rows, 3)
    lone, value = "", f" = {notation.deviation(shift)} {notation.small}".replace(" ″", "″")
    if len(own.new_rays.weights) == 1:
        weight = new_ray_weight(own.fixed_weights, 0.0, float(own.new_rays.weights[0]))
        lone = f" With one new ray, the two reduced equations are that ray alone with the weight {weight:.3f}."
    sheet.say(
        "The reduced equations have no z, and give the same coordinates and cofactors as the full ones. Afterwards "
        f"z = −[pv′]/[p]{value * (not own.is_planned)}.{lone}"
    )


def _estimates(sheet: Sheet, own: StationSet, notation: Notation) -> None:
    first, second = own.estimates
    fewer = max(len(own.fixed_weights) - 1, 0)
    rows = [
        ["m₁", "all residuals", notation.square(own.square_sum), str(own.redundancy), notation.sd(first)],
        [
            "m₂",
            "the reduced equations, without [pδδ]",
            notation.square(own.square_sum - own.fixed_square_sum),
            str(own.redundancy - fewer),
            notation.sd(second),
        ],
    ]
    caption = (
        f"The error of a reading, from the whole network; a priori {notation.units.show_small_angle(own.unit_sd)}. "
        "Both are unbiased, and m₁ is the one to report"
    )
    sheet.grid(caption, ["Estimate", "From", "[pvv]", "Redundancy", f"m [{notation.small}]"], rows, 2)
