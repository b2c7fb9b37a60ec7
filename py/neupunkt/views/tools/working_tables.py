"""The tables of the working, wherever its equations come from."""

import math
from collections.abc import Sequence

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.messages import BadValueError, coded, tr
from neupunkt.methods.cholesky_table import CholeskyTable, DependentUnknownError, NormalEquations
from neupunkt.views.sheet import Cell, Sheet
from neupunkt.views.tools.notation import fixed, signed
from neupunkt.views.tools.table_cells import TableCells, products

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def numbered(letter: str, count: int) -> list[str]:
    return [f"{letter}{number}".translate(_SUBSCRIPTS) for number in range(1, count + 1)]


def show_observation_equations(
    sheet: Sheet, labels: Sequence[str], design: Floats, observed: Floats, weights: Floats, decimals: int
) -> CholeskyTable:
    """The observation equations with the normal equations below them, in one grid so that a sum can mark its terms."""
    normals, symbols = NormalEquations.of_observations(design, observed, weights), numbered("x", design.shape[1])
    table = _solved(normals, conditions=False)
    count, size = design.shape
    columns, diagonal = np.column_stack([design, -observed]), weights.diagonal()
    rows: list[list[str | Cell]] = []
    for row, residual in enumerate(design @ table.unknowns - observed):
        terms = products([*zip(design[row], table.unknowns, strict=True), (-observed[row],)], decimals) or "0"
        sources = [(row, column + 1) for column in np.flatnonzero(columns[row]).tolist()]
        cells = [fixed(value, decimals) if value else "" for value in columns[row]]
        solved = Cell(
            signed(residual, decimals), tr("{formula}, with the unknowns from the table below.", formula=terms), sources
        )
        rows.append([labels[row], *cells, f"{diagonal[row]:.4g}", solved])
    rows.append([Cell(tr("Normal equations"), strong=True), *[""] * (size + 3)])
    is_diagonal = np.count_nonzero(weights) == count
    for first in range(size + 1):
        sums: list[str | Cell] = [""] * first
        for second in range(first, size + 1):
            both = np.flatnonzero(columns[:, first] * columns[:, second] if is_diagonal else diagonal).tolist()
            terms = products([(diagonal[row], columns[row, first], columns[row, second]) for row in both], decimals)
            if not is_diagonal:
                words = tr("The one column times the whole weight matrix times the other.")
            elif terms:
                words = tr("{formula}: p times the two columns, summed over the observations.", formula=terms)
            else:
                words = tr("No observation has both: p times the two columns, summed over the observations.")
            sources = [(row, column + 1) for row in both for column in {first, second, size + 1}]
            sums.append(Cell(fixed(table.upper[first, second], decimals), words, sources))
        rows.append([f"N{first + 1}", *sums, "", ""])
    sheet.grid(tr("Observation equations v = A x − l"), ["", *symbols, "−l", "p", "v"], rows)
    return show_table(sheet, normals, symbols, decimals)


def _solved(normals: NormalEquations, *, conditions: bool) -> CholeskyTable:
    try:
        return CholeskyTable.of(normals)
    except DependentUnknownError as error:
        row = error.row + 1
    if conditions:
        raise BadValueError(
            coded(
                "equations-singular",
                "The table stops in row {row}: what stands under the root is not above zero. Either condition "
                "{row} depends on those before it and must be left out, or a coefficient is wrong.",
                row=row,
            )
        )
    raise BadValueError(
        coded(
            "equations-singular",
            "The table stops in row {row}: what stands under the root is not above zero. Either unknown "
            "{row} depends on those before it and must be left out, or a coefficient is wrong.",
            row=row,
        )
    )


def show_table(
    sheet: Sheet, normals: NormalEquations, symbols: Sequence[str], decimals: int, *, conditions: bool = False
) -> CholeskyTable:
    table = _solved(normals, conditions=conditions)
    cells = TableCells(table, symbols, decimals, conditions=conditions)
    if conditions:
        caption = tr(
            "The Rubin-Cholesky table. In bold: −[pvv], the correlates negated, and their weight coefficients negated"
        )
    else:
        caption = tr(
            "The Rubin-Cholesky table. In bold: [vv], the unknowns negated, and their weight coefficients negated"
        )
    sheet.grid(caption, cells.headers, cells.rows())
    return table


def say_m0(sheet: Sheet, table: CholeskyTable, dof: int, decimals: int) -> float | None:
    if dof < 1:
        sheet.say(tr("Nothing measured is redundant, so there is no m₀."))
        return None
    m0 = math.sqrt(max(table.vv, 0) / dof)
    sheet.say(
        tr(
            "The table gives [vv] = {square_sum}, and so m₀ = √([vv] / {dof}) = {m0}.",
            square_sum=fixed(table.vv, decimals),
            dof=dof,
            m0=fixed(m0, decimals),
        )
    )
    return m0


def show_solution(
    sheet: Sheet, table: CholeskyTable, symbols: Sequence[str], decimals: int, m0: float | None = None
) -> None:
    rows = [[tr("Value"), *(signed(value, decimals) for value in table.unknowns)]]
    if m0 is not None:
        rows.append(["m₀ √Q", *(fixed(m0 * math.sqrt(-value), decimals) for value in table.last_row)])
    sheet.grid(tr("The solution"), ["", *symbols], rows)
    show_weight_coefficients(sheet, table, symbols, decimals)


def show_weight_coefficients(sheet: Sheet, table: CholeskyTable, symbols: Sequence[str], decimals: int) -> None:
    columns, rows = table.reduced[:-1, table.size + 1 : -1], []
    for first, values in enumerate(table.weight_coefficients):
        cells: list[str | Cell] = [symbols[first], *[""] * first]
        for second in range(first, table.size):
            terms = products(columns[:, [first, second]].tolist(), decimals) or "0"
            words = tr("{formula}. The products of the two Greek columns of the reduced rows.", formula=terms)
            cells.append(Cell(fixed(values[second], decimals), words))
        rows.append(cells)
    sheet.grid(tr("All weight coefficients Q"), ["", *symbols], rows)
