"""The Rubin-Cholesky table as cells that say what they were computed from."""

from collections.abc import Sequence

from neupunkt.messages import tr
from neupunkt.methods.cholesky_table import CholeskyTable
from neupunkt.views.sheet import Cell
from neupunkt.views.tools.notation import fixed

_GREEK = "αβγδεζηθικλμνξοπ"
_MOST_TERMS = 6


def products(pairs: Sequence[Sequence[float]], decimals: int, joint: str = " + ") -> str:
    """Such as 1.394 × 0.345 + (-0.909) × 2.000, without those that are zero."""
    terms = [
        " × ".join(f"({fixed(factor, decimals)})" if factor < 0 else fixed(factor, decimals) for factor in factors)
        for factors in pairs
        if all(factors)
    ]
    return joint.join([*terms[:_MOST_TERMS], *["…"] * (len(terms) > _MOST_TERMS)])


class TableCells:
    """The first column and the row between the blocks hold words, so the sources are shifted by them."""

    def __init__(self, table: CholeskyTable, symbols: Sequence[str], decimals: int, *, conditions: bool) -> None:
        self.table, self.symbols, self.decimals, self.conditions = table, symbols, decimals, conditions
        self.size, self.sum_column = table.size, 2 * table.size + 1
        self.headers = ["", *symbols, "−w" if conditions else "−l", *_GREEK[: table.size], tr("Sum"), tr("Across")]

    def rows(self) -> list[list[str | Cell]]:
        size, width = self.size, len(self.headers)
        rows: list[list[str | Cell]] = []
        for row in range(size + 1):
            cells = [self._upper(row, column) for column in range(self.sum_column + 1)]
            rows.append([f"N{row + 1}", *cells, ""])
        rows.append([Cell(tr("Reduced"), strong=True), *[""] * (width - 1)])
        for row in range(size + 1):
            cells = [self._reduced(row, column) for column in range(self.sum_column + 1)]
            rows.append([f"R{row + 1}", *cells, self._check(row)])
        rows.append(["−Q", *[""] * (size + 1), *map(self._weight_coefficient, range(size)), "", ""])
        return rows

    def _text(self, value: float) -> str:
        return fixed(value, self.decimals)

    def _at(self, row: int, column: int) -> tuple[int, int]:
        """The place of a reduced cell."""
        return self.size + 2 + row, column + 1

    def _is_blank(self, row: int, column: int) -> bool:
        return column < row or self.size + 1 + row < column < self.sum_column

    def _upper(self, row: int, column: int) -> str | Cell:
        size, value = self.size, self.table.upper[row, column]
        if column < row or (size < column < self.sum_column and not value):
            return ""
        if column == self.sum_column:
            sources = [(min(row, other), max(row, other) + 1) for other in range(size + 1)]
            sources += [(row, size + 2 + row)] * (row < size)
            words = tr(
                "The sum of the whole row. Its part left of the diagonal is not printed, and is read down the column."
            )
            return Cell(self._text(value), words, sources)
        if column > size:
            return Cell(
                "-1",
                tr(
                    "This -1 starts the column that will give {unknown} and its weight coefficient.",
                    unknown=self.symbols[row],
                ),
            )
        if row == size:
            words = (
                tr("Zero: conditions have no [ll].")
                if self.conditions
                else tr("[ll], the weighted sum of the squares of l.")
            )
        elif column == size:
            words = tr("The absolute term of normal equation {number}.", number=row + 1)
        else:
            words = tr(
                "The coefficient of {unknown} in normal equation {number}.",
                unknown=self.symbols[column],
                number=row + 1,
            )
        return Cell(self._text(value), words)

    def _reduced(self, row: int, column: int) -> str | Cell:
        if self._is_blank(row, column):
            return ""
        size, reduced, text = self.size, self.table.reduced, self._text(self.table.reduced[row, column])
        earlier = [above for above in range(row) if not self._is_blank(above, column)]
        terms = products([(reduced[above, row], reduced[above, column]) for above in earlier], self.decimals, " − ")
        formula = self._text(self.table.upper[row, column]) + (f" − {terms}" if terms else "")
        sources = [(row, column + 1), *(self._at(above, at) for above in earlier for at in {row, column})]
        if row < size and column == row:
            formula = f"√({formula})"
            words = tr("On the diagonal: the cell above, less the squares over it, and the root.")
        elif row < size:
            sources.append(self._at(row, row))
            formula = f"({formula}) / {self._text(reduced[row, row])}"
            words = tr(
                "The cell of the upper block, less the products of the two marked columns, over the row's first cell."
            )
        elif column == size:
            words = tr("This is {symbol}.", symbol="−[pvv]" if self.conditions else "[vv]")
        elif column < self.sum_column:
            words = tr("With its sign changed, this is {unknown}.", unknown=self.symbols[column - size - 1])
        else:
            words = tr("The sum is reduced like any other cell.")
        return Cell(text, f"{formula} = {text}. {words}", sources, strong=row == size and column < self.sum_column)

    def _check(self, row: int) -> Cell:
        passed = self.table.checks[row]
        sources = [self._at(row, column) for column in range(self.sum_column) if not self._is_blank(row, column)]
        if passed:
            words = tr("The check: the row, added across, equals the sum carried through the reduction.")
        else:
            words = tr("The check: the row, added across, differs from the carried sum.")
        text = f"{self._text(self.table.sums_across[row])} {'✓' if passed else '✗'}"
        return Cell(text, words, sources)

    def _weight_coefficient(self, index: int) -> Cell:
        column, rows = self.size + 1 + index, range(index, self.size)
        terms = products([[self.table.reduced[row, column]] * 2 for row in rows], self.decimals)
        text = self._text(self.table.last_row[index])
        words = tr("With its sign changed, this is the weight coefficient of {unknown}.", unknown=self.symbols[index])
        return Cell(text, f"−({terms}) = {text}. {words}", [self._at(row, column) for row in rows], strong=True)
