"""Every step of a small adjustment, in Hallert's table."""

import math
from collections.abc import Sequence

import numpy as np

from neupunkt.messages import BadValueError, msg, tr, tr_n
from neupunkt.messages.numbers import trimmed
from neupunkt.methods.cholesky_table import CholeskyTable, NormalEquations
from neupunkt.methods.working import (
    PRINTED_EXAMPLE,
    ProjectEquations,
    UnknownKind,
    normals_text,
    project_equations,
    typed_equations,
    typed_normals,
)
from neupunkt.model.units import Units
from neupunkt.views.sheet import Action, Cell, Sheet
from neupunkt.views.tools.notation import angle_text, decline, fixed, labelled, open_example, signed
from neupunkt.views.tools.table_cells import products
from neupunkt.views.tools.working_tables import (
    numbered,
    say_m0,
    show_observation_equations,
    show_solution,
    show_table,
    show_weight_coefficients,
)

_SOURCES = {
    "project": msg("This project"),
    "printed": msg("Hallert's printed example"),
    "normals": msg("My normal equations"),
    "observations": msg("My observation equations"),
    "conditions": msg("My condition equations (correlates)"),
}
_LINE_FIT = "1  0    1.1\n1  1    2.9\n1  2    5.2\n1  3    6.8\nweights  1 1 2 1"
_TWO_LOOPS = "1  1  -1  0   0     6\n0  0   1  1  -1    -4\nweights  1 2 1 1 0.5"
_METRIC = {"0.00001 m": "0.01 mm", "0.0001 m": "0.1 mm", "0.001 m": "mm", "0.01 m": "cm", "0.1 m": "dm"}


def fill(sheet: Sheet) -> None:
    sheet.intro = tr(
        "One pass down one table solves the normal equations, and gives [vv] and the weight coefficients with no back "
        "substitution. A sum column checks every row. Point at a number to see what it was computed from."
    )
    sheet.citation = tr(
        "B. Hallert, Über einige Verfahren zur Lösung von Normalgleichungen, Zeitschrift für Vermessungswesen 72 "
        "(1943), after Cholesky and Rubin."
    )
    source = sheet.choice("source", tr("Equations"), labelled(_SOURCES), "project" if sheet.last_result else "printed")
    decimals = int(sheet.slider("decimals", tr("Decimals"), 3, 1, 8, 1))
    if source == "project":
        _project(sheet, decimals)
    elif source in ("printed", "normals"):
        _normals(sheet, decimals, is_printed=source == "printed")
    elif source == "observations":
        _observations(sheet, decimals)
    else:
        _conditions(sheet, decimals)


def _project(sheet: Sheet, decimals: int) -> None:
    result = sheet.result
    try:
        equations = project_equations(result)
    except BadValueError as error:
        decline(sheet, error.message)
        sheet.buttons(
            Action(tr("Show Hallert's example"), settings={"source": "printed"}), open_example("hallert-table")
        )
        return
    units, symbols = result.network.settings.units, numbered("x", len(equations.parameters))
    length = "mm" if units.length == "m" else f"0.001 {units.length}"
    unit_names = [_unit_name(units, kind, size) for kind, size in zip(equations.kinds, equations.units, strict=True)]
    named = ", ".join(map("{} {} [{}]".format, symbols, equations.names, unit_names))
    remarks = [
        tr("The unknowns correct approximate values: {unknowns}.", unknowns=named),
        tr(
            "Measured lengths are in {length_unit}, and angles in {angle_unit}, clockwise. A weight p is 1/sd².",
            length_unit=length,
            angle_unit=units.small_angle,
        ),
    ]
    if result.defect:
        remarks.append(
            tr_n(
                "The network is free, so {count} coordinate is held at its adjusted value. The weight "
                "coefficients belong to that datum, and not to the project's.",
                "The network is free, so {count} coordinates are held at their adjusted values. The weight "
                "coefficients belong to that datum, and not to the project's.",
                result.defect,
            )
        )
    if np.count_nonzero(equations.weights) > len(equations.weights):
        remarks.append(tr("Some observations are correlated. The normal equations use their whole weight matrix."))
    sheet.say(" ".join(remarks), cites_lines=True)
    labels = [str(result.network.describe(row)) for row in equations.rows.tolist()]
    table = show_observation_equations(sheet, labels, equations.design, equations.observed, equations.weights, decimals)
    _project_results(sheet, equations, table, decimals, unit_names)
    show_weight_coefficients(sheet, table, symbols, decimals)
    settings = {"source": "normals", "normals": normals_text(equations.normals)}
    sheet.buttons(Action(tr("Edit these normal equations"), settings=settings))


def _unit_name(units: Units, kind: UnknownKind, size: float) -> str:
    if kind == "orientation":
        count, unit = size / units.small_angle_rad, units.small_angle
    elif kind == "scale":
        count, unit = size * 1e6, "ppm"
    else:
        count, unit = size / units.length_m, units.length
    name = f"{trimmed(count, 12)} {unit}".removeprefix("1 ")
    return _METRIC.get(name, name)


def _project_results(
    sheet: Sheet, equations: ProjectEquations, table: CholeskyTable, decimals: int, unit_names: Sequence[str]
) -> None:
    result = sheet.result
    rows: list[list[str | Cell]] = []
    units = result.network.settings.units
    m0 = say_m0(sheet, table, result.dof, decimals)
    adjusted = result.linear_model.values[equations.parameters]
    for index, symbol in enumerate(numbered("x", table.size)):
        approximate, change = equations.approximate[index], table.unknowns[index]
        values = approximate, approximate + change * equations.units[index], adjusted[index]
        if equations.kinds[index] == "orientation":
            texts = [angle_text(value % math.tau, units) for value in values]
        elif equations.kinds[index] == "scale":
            texts = [fixed(value * 1e6, 2) for value in values]
        else:
            texts = [fixed(value / units.length_m, 4) for value in values]
        sd = fixed((1.0 if m0 is None else m0) * math.sqrt(-table.last_row[index]), decimals)
        name = Cell(f"{symbol} {equations.names[index]}", cites_lines=equations.kinds[index] == "orientation")
        rows.append([name, unit_names[index], signed(change, decimals), sd, *texts])
    headers = [
        tr("Unknown"),
        tr("Unit"),
        "x",
        "√Q" if m0 is None else "m₀ √Q",
        tr("Approximate"),
        tr("Corrected"),
        tr("By the engine"),
    ]
    sheet.grid(tr("The unknowns, beside the engine's iterated result"), headers, rows, text_columns=2)


def _normals(sheet: Sheet, decimals: int, *, is_printed: bool) -> None:
    label = tr("N x + u = 0: each row, whole or from its diagonal on, ends with u. Then [ll], if you have it")
    text = PRINTED_EXAMPLE if is_printed else sheet.entry("normals", label, PRINTED_EXAMPLE, lines=True)
    normals, has_square_sum = typed_normals(text)
    symbols = numbered("x", len(normals.absolute))
    table = show_table(sheet, normals, symbols, decimals)
    if not has_square_sum:
        sheet.say(
            tr("No [ll] was given, so it is taken as zero. Add your [ll] to the first cell of the last row R for [vv].")
        )
    elif table.vv < -1e-9 * abs(normals.square_sum):
        sheet.warn(tr("[vv] comes out below zero, which no sum of squares can. Check [ll] and the absolute terms."))
    show_solution(sheet, table, symbols, decimals)
    if is_printed:
        sheet.say(
            tr(
                "The paper prints -0.067 in row R3, column β. That is a misprint, and the sum check finds it: the row "
                "would add up to 1.233."
            )
        )
        sheet.buttons(Action(tr("Edit these normal equations"), settings={"source": "normals", "normals": text}))


def _observations(sheet: Sheet, decimals: int) -> None:
    label = tr("v = A x − l: each row has its coefficients, then l. A line 'weights' may follow")
    design, observed, weights = typed_equations(
        sheet.entry("observations", label, _LINE_FIT, lines=True), conditions=False
    )
    table = show_observation_equations(sheet, numbered("v", len(design)), design, observed, np.diag(weights), decimals)
    m0 = say_m0(sheet, table, len(design) - table.size, decimals)
    show_solution(sheet, table, numbered("x", table.size), decimals, m0)


def _conditions(sheet: Sheet, decimals: int) -> None:
    label = tr("B v − w = 0: each row has its coefficients, then w. A line 'weights' may follow")
    matrix, misclosures, weights = typed_equations(
        sheet.entry("conditions", label, _TWO_LOOPS, lines=True), conditions=True
    )
    symbols = numbered("k", len(matrix))
    table = show_table(
        sheet, NormalEquations.of_conditions(matrix, misclosures, weights), symbols, decimals, conditions=True
    )
    residuals = table.unknowns @ matrix / weights
    rows: list[list[str | Cell]] = []
    for name, column, weight, residual in zip(numbered("v", len(weights)), matrix.T, weights, residuals, strict=True):
        terms = products(list(zip(column, table.unknowns, strict=True)), decimals) or "0"
        words = tr(
            "{formula}. Its coefficient in each condition times that correlate, over its weight.",
            formula=f"({terms}) / {weight:g}",
        )
        rows.append(
            [name, f"{weight:g}", Cell(signed(residual, decimals), words), fixed(weight * residual**2, decimals)]
        )
    sheet.grid(
        tr("The residuals"),
        ["", "p", "v", "pvv"],
        [*rows, [tr("Sum"), "", "", fixed(float(weights @ residuals**2), decimals)]],
    )
    m0 = math.sqrt(max(-table.vv, 0) / table.size)
    sheet.say(
        tr(
            "The table gives [pvv] = {square_sum}, and so m₀ = √([pvv] / {dof}) = {m0}.",
            square_sum=fixed(-table.vv, decimals),
            dof=table.size,
            m0=fixed(m0, decimals),
        )
    )
    show_solution(sheet, table, symbols, decimals)
