"""Every step of a small adjustment, in Hallert's table."""

import math
from collections.abc import Sequence

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.messages import BadValueError
from neupunkt.messages.numbers import trimmed
from neupunkt.methods.cholesky_table import CholeskyTable, DependentUnknownError, NormalEquations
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
from neupunkt.views.tools.notation import angle_text, fixed, open_example, signed
from neupunkt.views.tools.table_cells import TableCells, products

_SOURCES = {
    "project": "This project",
    "printed": "Hallert's printed example",
    "normals": "My normal equations",
    "observations": "My observation equations",
    "conditions": "My condition equations (correlates)",
}
_LINE_FIT = "1  0    1.1\n1  1    2.9\n1  2    5.2\n1  3    6.8\nweights  1 1 2 1"
_TWO_LOOPS = "1  1  -1  0   0     6\n0  0   1  1  -1    -4\nweights  1 2 1 1 0.5"
_METRIC = {"0.00001 m": "0.01 mm", "0.0001 m": "0.1 mm", "0.001 m": "mm", "0.01 m": "cm", "0.1 m": "dm"}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def fill(sheet: Sheet) -> None:
    sheet.intro = (
        "One pass down one table solves the normal equations, and gives [vv] and the weight coefficients with no back "
        "substitution. A sum column checks every row. Point at a number to see what it was computed from."
    )
    sheet.citation = (
        "B. Hallert, Über einige Verfahren zur Lösung von Normalgleichungen, Zeitschrift für Vermessungswesen 72 "
        "(1943), after Cholesky and Rubin."
    )
    source = sheet.choice("source", "Equations", _SOURCES, "project" if sheet.last_result else "printed")
    decimals = int(sheet.slider("decimals", "Decimals", 3, 1, 8, 1))
    if source == "project":
        _project(sheet, decimals)
    elif source in ("printed", "normals"):
        _normals(sheet, decimals, is_printed=source == "printed")
    elif source == "observations":
        _observations(sheet, decimals)
    else:
        _conditions(sheet, decimals)


def _symbols(letter: str, count: int) -> list[str]:
    return [f"{letter}{number}".translate(_SUBSCRIPTS) for number in range(1, count + 1)]


def _project(sheet: Sheet, decimals: int) -> None:
    result = sheet.result
    try:
        equations = project_equations(result)
    except BadValueError as error:
        sheet.refusal = str(error)
        sheet.say(sheet.refusal)
        sheet.buttons(Action("Show Hallert's example", settings={"source": "printed"}), open_example("hallert-table"))
        return
    units, symbols = result.network.settings.units, _symbols("x", len(equations.slots))
    length = "mm" if units.length == "m" else f"0.001 {units.length}"
    unit_names = [_unit_name(units, *own) for own in zip(equations.kinds, equations.units, strict=True)]
    named = ", ".join(map("{} {} [{}]".format, symbols, equations.names, unit_names))
    remarks = [
        f"The unknowns correct approximate values: {named}.",
        f"Measured lengths are in {length}, and angles in {units.small_angle}, clockwise. A weight p is 1/sd².",
    ]
    if result.defect:
        remarks.append(
            f"The network is free, so {result.defect} coordinates are held at their adjusted values. The weight "
            "coefficients belong to that datum, and not to the project's."
        )
    if np.count_nonzero(equations.weights) > len(equations.weights):
        remarks.append("Some observations are correlated. The normal equations use their whole weight matrix.")
    sheet.say(" ".join(remarks), cites_lines=True)
    labels = [str(result.network.describe(row)) for row in equations.rows.tolist()]
    table = _with_observations(sheet, labels, equations.design, equations.observed, equations.weights, decimals)
    _project_results(sheet, equations, table, decimals, unit_names)
    _weight_coefficients(sheet, table, symbols, decimals)
    settings = {"source": "normals", "normals": normals_text(equations.normals)}
    sheet.buttons(Action("Edit these normal equations", settings=settings))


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
    m0 = _say_m0(sheet, table, result.dof, decimals)
    for index, (symbol, slot) in enumerate(zip(_symbols("x", table.size), equations.slots.tolist(), strict=True)):
        start, change = equations.approximate[index], table.unknowns[index]
        values = start, start + change * equations.units[index], result.solution.values[slot]
        if equations.kinds[index] == "orientation":
            texts = [angle_text(value % math.tau, units) for value in values]
        elif equations.kinds[index] == "scale":
            texts = [fixed(value * 1e6, 2) for value in values]
        else:
            texts = [fixed(value / units.length_m, 4) for value in values]
        sd = fixed((1.0 if m0 is None else m0) * math.sqrt(-table.last_row[index]), decimals)
        name = Cell(f"{symbol} {equations.names[index]}", cites_lines=equations.kinds[index] == "orientation")
        rows.append([name, unit_names[index], signed(change, decimals), sd, *texts])
    headers = ["Unknown", "Unit", "x", "√Q" if m0 is None else "m₀ √Q", "Approximate", "Corrected", "By the engine"]
    sheet.grid("The unknowns, beside the engine's iterated result", headers, rows, text_columns=2)


def _normals(sheet: Sheet, decimals: int, *, is_printed: bool) -> None:
    label = "N x + u = 0: each row, whole or from its diagonal on, ends with u. Then [ll], if you have it"
    text = PRINTED_EXAMPLE if is_printed else sheet.entry("normals", label, PRINTED_EXAMPLE, lines=True)
    normals, has_square_sum = typed_normals(text)
    symbols = _symbols("x", len(normals.absolute))
    table = _table(sheet, normals, symbols, decimals)
    if not has_square_sum:
        sheet.say(
            "No [ll] was given, so it is taken as zero. Add your [ll] to the first cell of the last row R for [vv]."
        )
    elif table.vv < -1e-9 * abs(normals.square_sum):
        sheet.warn("[vv] comes out below zero, which no sum of squares can. Check [ll] and the absolute terms.")
    _results(sheet, table, symbols, decimals)
    if is_printed:
        sheet.say(
            "The paper prints -0.067 in row R3, column β. That is a misprint, and the sum check finds it: the row "
            "would add up to 1.233."
        )
        sheet.buttons(Action("Edit these normal equations", settings={"source": "normals", "normals": text}))


def _observations(sheet: Sheet, decimals: int) -> None:
    label = "v = A x − l: each row has its coefficients, then l. A line 'weights' may follow"
    design, observed, weights = typed_equations(
        sheet.entry("observations", label, _LINE_FIT, lines=True), conditions=False
    )
    table = _with_observations(sheet, _symbols("v", len(design)), design, observed, np.diag(weights), decimals)
    m0 = _say_m0(sheet, table, len(design) - table.size, decimals)
    _results(sheet, table, _symbols("x", table.size), decimals, m0)


def _conditions(sheet: Sheet, decimals: int) -> None:
    label = "B v − w = 0: each row has its coefficients, then w. A line 'weights' may follow"
    matrix, misclosures, weights = typed_equations(
        sheet.entry("conditions", label, _TWO_LOOPS, lines=True), conditions=True
    )
    symbols = _symbols("k", len(matrix))
    table = _table(
        sheet, NormalEquations.of_conditions(matrix, misclosures, weights), symbols, decimals, conditions=True
    )
    residuals = table.unknowns @ matrix / weights
    rows: list[list[str | Cell]] = []
    for name, column, weight, residual in zip(_symbols("v", len(weights)), matrix.T, weights, residuals, strict=True):
        terms = products(list(zip(column, table.unknowns, strict=True)), decimals) or "0"
        words = f"({terms}) / {weight:g}. Its coefficient in each condition times that correlate, over its weight."
        rows.append(
            [name, f"{weight:g}", Cell(signed(residual, decimals), words), fixed(weight * residual**2, decimals)]
        )
    sheet.grid(
        "The residuals", ["", "p", "v", "pvv"], [*rows, ["Sum", "", "", fixed(float(weights @ residuals**2), decimals)]]
    )
    m0 = math.sqrt(max(-table.vv, 0) / table.size)
    sheet.say(
        f"The table gives [pvv] = {fixed(-table.vv, decimals)}, "
        f"and so m₀ = √([pvv] / {table.size}) = {fixed(m0, decimals)}."
    )
    _results(sheet, table, symbols, decimals)


def _with_observations(
    sheet: Sheet, labels: Sequence[str], design: Floats, observed: Floats, weights: Floats, decimals: int
) -> CholeskyTable:
    """The observation equations with the normal equations below them, in one grid so that a sum can mark its terms."""
    normals, symbols = NormalEquations.of_observations(design, observed, weights), _symbols("x", design.shape[1])
    table = _solved(normals, "unknown")
    count, size = design.shape
    columns, own_weights = np.column_stack([design, -observed]), weights.diagonal()
    rows: list[list[str | Cell]] = []
    for row, residual in enumerate(design @ table.unknowns - observed):
        terms = products([*zip(design[row], table.unknowns, strict=True), (-observed[row],)], decimals) or "0"
        sources = [(row, column + 1) for column in np.flatnonzero(columns[row]).tolist()]
        cells = [fixed(value, decimals) if value else "" for value in columns[row]]
        solved = Cell(signed(residual, decimals), f"{terms}, with the unknowns from the table below.", sources)
        rows.append([labels[row], *cells, f"{own_weights[row]:.4g}", solved])
    rows.append([Cell("Normal equations", strong=True), *[""] * (size + 3)])
    is_diagonal = np.count_nonzero(weights) == count
    for first in range(size + 1):
        sums: list[str | Cell] = [""] * first
        for second in range(first, size + 1):
            both = np.flatnonzero(columns[:, first] * columns[:, second] if is_diagonal else own_weights).tolist()
            terms = products([(own_weights[row], columns[row, first], columns[row, second]) for row in both], decimals)
            words = f"{terms or 'No observation has both'}: p times the two columns, summed over the observations."
            if not is_diagonal:
                words = "The one column times the whole weight matrix times the other."
            sources = [(row, column + 1) for row in both for column in {first, second, size + 1}]
            sums.append(Cell(fixed(table.upper[first, second], decimals), words, sources))
        rows.append([f"N{first + 1}", *sums, "", ""])
    sheet.grid("Observation equations v = A x − l", ["", *symbols, "−l", "p", "v"], rows)
    return _table(sheet, normals, symbols, decimals)


def _solved(normals: NormalEquations, what: str) -> CholeskyTable:
    try:
        return CholeskyTable.of(normals)
    except DependentUnknownError as error:
        raise BadValueError(
            f"The table stops in row {error.row + 1}: what stands under the root is not above zero. Either {what} "
            f"{error.row + 1} depends on those before it and must be left out, or a coefficient is wrong."
        ) from None


def _table(
    sheet: Sheet, normals: NormalEquations, symbols: Sequence[str], decimals: int, *, conditions: bool = False
) -> CholeskyTable:
    table = _solved(normals, "condition" if conditions else "unknown")
    cells = TableCells(table, symbols, decimals, conditions=conditions)
    results = "−[pvv], the correlates" if conditions else "[vv], the unknowns"
    caption = f"The Rubin-Cholesky table. In bold: {results} negated, and their weight coefficients negated"
    sheet.grid(caption, cells.headers, cells.rows())
    return table


def _say_m0(sheet: Sheet, table: CholeskyTable, dof: int, decimals: int) -> float | None:
    if dof < 1:
        sheet.say("Nothing measured is redundant, so there is no m₀.")
        return None
    m0 = math.sqrt(max(table.vv, 0) / dof)
    sheet.say(
        f"The table gives [vv] = {fixed(table.vv, decimals)}, and so m₀ = √([vv] / {dof}) = {fixed(m0, decimals)}."
    )
    return m0


def _results(
    sheet: Sheet, table: CholeskyTable, symbols: Sequence[str], decimals: int, m0: float | None = None
) -> None:
    rows = [["Value", *(signed(value, decimals) for value in table.unknowns)]]
    if m0 is not None:
        rows.append(["m₀ √Q", *(fixed(m0 * math.sqrt(-value), decimals) for value in table.last_row)])
    sheet.grid("The solution", ["", *symbols], rows)
    _weight_coefficients(sheet, table, symbols, decimals)


def _weight_coefficients(sheet: Sheet, table: CholeskyTable, symbols: Sequence[str], decimals: int) -> None:
    columns, rows = table.reduced[:-1, table.size + 1 : -1], []
    for first, values in enumerate(table.weight_coefficients):
        cells: list[str | Cell] = [symbols[first], *[""] * first]
        for second in range(first, table.size):
            terms = products(columns[:, [first, second]].tolist(), decimals) or "0"
            words = f"{terms}. The products of the two Greek columns of the reduced rows."
            cells.append(Cell(fixed(values[second], decimals), words))
        rows.append(cells)
    sheet.grid("All weight coefficients Q", ["", *symbols], rows)
