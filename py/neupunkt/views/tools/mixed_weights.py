"""Embacher's triangle: sides and angles in one adjustment, in any units."""

from dataclasses import replace
from itertools import islice

import numpy as np

from neupunkt.figures.triangle import residual_bars, triangle_figure
from neupunkt.formats.npt.notation import angle_word, length_word
from neupunkt.formats.values import parse_angle, parse_number, parse_quantity
from neupunkt.geodesy.angles import ARCSEC
from neupunkt.messages import BadValueError, coded, msg, tr
from neupunkt.methods.triangle_conditions import (
    SYMBOLS,
    Conditions,
    Triangle,
    by_coordinates,
    conditions_of,
    triangles_in,
)
from neupunkt.model.units import METRES_PER, RADIANS_PER, Units
from neupunkt.views.sheet import Cell, Sheet
from neupunkt.views.tools.notation import fixed, labelled, signed

_SAMPLE = Triangle(
    np.array([812.345, 650.330, *(parse_angle(text, "dms") for text in ("62-10-25", "48-30-12", "69-19-32"))]),
    np.array([0.020, 0.015, *[5 * ARCSEC] * 3]),
)
_LENGTH_UNITS = {
    "m": msg("metres"),
    "mm": msg("millimetres"),
    "cm": msg("centimetres"),
    "km": msg("kilometres"),
    "ft": msg("feet"),
}
_ANGLE_UNITS = {
    "arcsec": msg("arc seconds"),
    "cc": msg("cc (0.1 mgon)"),
    "mgon": msg("milligon"),
    "deg": msg("degrees"),
    "rad": msg("radians"),
}
_MOST_OFFERED = 30
_STEPS = 8


def fill(sheet: Sheet) -> None:
    sheet.intro = tr(
        "How is a millimetre weighed against a second of arc? Give each value the weight 1/m², with its standard "
        "deviation m in the unit of its own residual. Switch the units: the table changes, and the result does not."
    )
    sheet.citation = tr(
        "W. Embacher, Über Gewichte beim gemeinsamen Ausgleich von Seiten und Winkeln, Österreichische Zeitschrift "
        "für Vermessungswesen 38 (1950). The conditions and the table are his, and the sample's numbers our own."
    )
    found = list(islice(triangles_in(sheet.result), _MOST_OFFERED)) if sheet.last_result else []
    triangles = {", ".join(triangle.corners): triangle for triangle in found}
    options = {name: tr("{corners} of the project", corners=name) for name in triangles} | {"sample": tr("The sample")}
    chosen = triangles.get(sheet.choice("triangle", tr("Triangle"), options))
    units = sheet.result.network.settings.units if chosen else Units(angle="dms")
    length = sheet.choice("length", tr("Work lengths in"), labelled(_LENGTH_UNITS))
    angle = sheet.choice("angle", tr("Work angles in"), labelled(_ANGLE_UNITS))
    form = sheet.choice("condition", tr("Side condition"), {"sines": tr("by sines"), "logarithms": tr("by logarithms")})
    mistaken = sheet.toggle("mistake", tr("Make the classic mistake"))
    triangle = _edited(sheet, chosen or _SAMPLE, units)
    triangle.require_sound()
    if not found:
        sheet.say(tr("No triangle of this project has two measured sides and all three angles, so this is the sample."))
    weighted = replace(triangle, sds=triangle.sds * [1e3, 1e3, 1, 1, 1]) if mistaken else triangle
    if mistaken:
        sheet.warn(
            tr(
                "The sides' standard deviations are now entered a thousand times too large, as millimetres would be "
                "among metres. The sides then take up the whole side condition, and the angles only share their own "
                "misclosure."
            )
        )
    step, final = (
        conditions_of(weighted, METRES_PER[length], RADIANS_PER[angle], logarithmic=form == "logarithms", steps=steps)
        for steps in (1, _STEPS)
    )
    sheet.figures(triangle_figure(triangle, units), residual_bars(triangle, final.residuals * final.units, units))
    _table(sheet, step, length, angle, form)
    _comparison(sheet, triangle, step, final, units)


def _edited(sheet: Sheet, triangle: Triangle, units: Units) -> Triangle:
    """A box that was not typed in keeps its exact value."""
    sds = [units.show_small(sd, angular=index > 1).replace(" ", "") for index, sd in enumerate(triangle.sds)]
    boxes = {
        "sides": (
            tr("Sides r and s [{unit}]", unit=units.length),
            [length_word(side, units) for side in triangle.values[:2]],
        ),
        "side_sds": (tr("m of the sides"), sds[:2]),
        "angles": (
            tr("Angles 1, 2 and 3 [{unit}]", unit=units.angle),
            [angle_word(angle, units) for angle in triangle.values[2:]],
        ),
        "angle_sds": (tr("m of the angles"), sds[2:3] if len(set(sds[2:])) == 1 else sds[2:]),
    }
    typed = {key: sheet.entry(key, label, " ".join(words)).split() for key, (label, words) in boxes.items()}
    values, errors = triangle.values.copy(), triangle.sds.copy()
    for key, words in typed.items():
        if words == boxes[key][1]:
            continue
        angular = key.startswith("angle")
        part, count = (slice(2, 5), 3) if angular else (slice(2), 2)
        if len(words) != count and not (key.endswith("sds") and len(words) == 1):
            raise BadValueError(
                coded(
                    "triangle-value-count",
                    "Give {needed} values with blanks between them, such as: {sample}",
                    needed=count,
                    sample=" ".join(boxes[key][1]),
                )
            )
        if key.endswith("sds"):
            errors[part] = [parse_quantity(word, angular=angular) for word in words]
        else:
            values[part] = [
                parse_angle(word, units.angle) if angular else parse_number(word) * units.length_m for word in words
            ]
        triangle = replace(triangle, values=values, sds=errors, residuals=None)
    if not 1e-9 <= errors.min() <= errors.max() <= 1e3:
        raise BadValueError(coded("implausible-sd", "A standard deviation must be above zero and of a plausible size."))
    return triangle


def _general(value: float) -> str:
    return f"{value:.5g}" if value else ""


def _table(sheet: Sheet, step: Conditions, length: str, angle: str, form: str) -> None:
    (a, b), variances, (k1, k2) = step.coefficients, step.variances, step.correlates
    columns = np.column_stack([a, b, variances, a * a * variances, a * b * variances, b * b * variances])
    formulas = (
        tr("Its coefficient in the angle condition."),
        tr("Its coefficient in the side condition."),
        tr("m², with m in the working unit."),
        "a × a × m²",
        "a × b × m²",
        "b × b × m²",
    )
    factors = ((), (), (), (1, 3), (1, 2, 3), (2, 3))
    rows: list[list[str | Cell]] = []
    for row, name in enumerate(SYMBOLS):
        cells = [
            Cell(_general(value), words, [(row, column) for column in used]) if value else ""
            for value, words, used in zip(columns[row], formulas, factors, strict=True)
        ]
        words = tr("v = m² (a k₁ + b k₂), with k₁ = {k1:.5g} and k₂ = {k2:.5g}", k1=k1, k2=k2)
        residual = Cell(f"{step.residuals[row]:+.5g}", words, [(row, 1), (row, 2), (row, 3)], strong=True)
        rows.append([f"{name} [{angle if row > 1 else length}]", *cells, residual])
    sums = [
        Cell(
            _general(columns[:, at].sum()),
            tr("A coefficient of the normal equations."),
            [(row, at + 1) for row in range(5)],
        )
        for at in (3, 4, 5)
    ]
    side = "r sin 2 − s sin 3" if form == "sines" else tr("log(r sin 2) − log(s sin 3), in units of the sixth decimal")
    conditions = (tr("The sum of the angles, less half a circle."), side)
    misclosures = [Cell(f"{w:+.5g}", words) for w, words in zip(step.misclosures, conditions, strict=True)]
    normals = ("[aa/p] k₁ + [ab/p] k₂ + w₁ = 0", "[ab/p] k₁ + [bb/p] k₂ + w₂ = 0")
    terms = [(5, 4), (5, 5), (5, 6), (6, 1), (6, 2)]
    correlates = [
        Cell(
            f"{k:+.5g}",
            tr("From {first_equation} and {second_equation}.", first_equation=normals[0], second_equation=normals[1]),
            terms,
        )
        for k in (k1, k2)
    ]
    rows += [
        [tr("Sum"), "", "", "", *sums, ""],
        [tr("Misclosure w"), *misclosures, *[""] * 5],
        [tr("Correlate k"), *correlates, *[""] * 5],
    ]
    caption = tr(
        "Embacher's table, in {length_unit} and {angle_unit}",
        length_unit=_LENGTH_UNITS[length],
        angle_unit=_ANGLE_UNITS[angle],
    )
    sheet.grid(caption, ["", "a", "b", "1/p", "aa/p", "ab/p", "bb/p", "v"], rows)


def _comparison(sheet: Sheet, triangle: Triangle, step: Conditions, final: Conditions, units: Units) -> None:
    engine = by_coordinates(triangle)
    columns = {
        tr("One step"): (step.residuals * step.units, step.m0),
        tr("Iterated"): (final.residuals * final.units, final.m0),
        tr("By the engine"): (engine.statistics.residual, engine.sigma0_ratio or 0.0),
    }
    if triangle.residuals is not None and sheet.result.dof > engine.dof:
        columns[tr("In the whole project")] = triangle.residuals, sheet.result.sigma0_ratio or 0.0
    rows, adjusted = [], triangle.values + final.residuals * final.units
    for index, name in enumerate(SYMBOLS):
        if index > 1:
            unit, size, digits, value = (
                units.small_angle,
                units.small_angle_rad,
                3,
                units.show_angle(adjusted[index], 5),
            )
        else:
            unit, size, digits = units.small_length, units.small_length_m, units.small_length_decimals + 2
            value = units.show_length(adjusted[index])
        residuals = [signed(column[index] / size, digits) for column, _ in columns.values()]
        sd = fixed(final.adjusted_sds[index] * final.units[index] / size, digits - 1)
        rows.append([f"{name} [{unit}]", *residuals, value, sd, fixed(final.redundancies[index], 3)])
    rows.append(["m₀", *(fixed(m0, 4) for _, m0 in columns.values()), "", "", ""])
    headers = [tr("Residual of"), *columns, tr("Adjusted"), tr("Its m"), tr("Redundancy")]
    sheet.grid(tr("By conditions, beside the engine's adjustment of coordinates"), headers, rows)
