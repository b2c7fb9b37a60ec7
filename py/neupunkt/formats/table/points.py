"""The rows of a point list."""

import math
import re
from functools import cached_property

import numpy as np

from neupunkt.formats.table.cells import Row
from neupunkt.formats.table.columns import AXES, Column
from neupunkt.formats.table.headers import MARKS
from neupunkt.formats.table.layout import Layout
from neupunkt.formats.table.quantities import Quantities, cell_of
from neupunkt.messages import BadValueError, coded, quoted
from neupunkt.model.builder import NAN, NetworkBuilder
from neupunkt.model.kinds import COORDINATE
from neupunkt.model.network import Role
from neupunkt.model.units import COMPASS, EAST, HEIGHT, NORTH, SPACE

_ROLES = {"fixed": Role.FIXED, "datum": Role.DATUM}


class PointRows:
    def __init__(self, layout: Layout, quantities: Quantities, builder: NetworkBuilder) -> None:
        self.layout, self.quantities, self.builder = layout, quantities, builder
        self.name = layout.find("point")
        self.axes = [column for column in layout.columns if column.meaning in AXES and not column.is_sd]
        plan = sorted(COMPASS[column.meaning][0] for column in self.axes if column.meaning != "height")
        if self.name is None or not self.axes or plan not in ([], [EAST, NORTH]):
            raise BadValueError(
                coded(
                    "table-columns-missing",
                    "A point list needs the columns point, east and north, or point and height.",
                )
            )
        self.sds = {
            column.meaning: layout.find(column.meaning, sd=True) or layout.find("point", sd=True)
            for column in self.axes
        }
        for column in layout.columns:
            if column.meaning == "type":
                column.meaning = "fixed" if not layout.find("fixed") and self._holds_marks(column) else "label"
        self.marks = layout.find("fixed")
        self.labels = [column for column in layout.columns if column.meaning == "label"]
        self.has_unused_sds = False

    @property
    def order(self) -> tuple[str, str] | None:
        plan = [column.meaning for column in self.axes if column.meaning != "height"]
        return (plan[0], plan[1]) if plan else None

    def read(self, row: Row) -> None:
        name = cell_of(row, self.name)
        if not name:
            raise BadValueError(
                coded("table-row-without-point", "This row has no point name. Add one, or remove the row.")
            )
        if sum(map(bool, row.cells)) == 1 and len(re.split(r"[\s,;|]+", name)) > 2:
            message = coded(
                "table-row-in-one-cell",
                "{cell} stands in one cell, so it is not read as a point. Check what separates its cells.",
                cell=quoted(name),
            )
            self.builder.report(message, "error" if re.search(r"\d[\s,;|]+-?\d", name) else "warning")
            return
        coordinates, sds = [NAN] * 3, [NAN] * 3
        for column in self.axes:
            axis, sign = COMPASS.get(column.meaning, (HEIGHT, 1.0))
            coordinates[axis] = sign * self.quantities.length(row, column)
            sds[axis] = self.quantities.length(row, self.sds[column.meaning])
        if math.isnan(coordinates[EAST]) != math.isnan(coordinates[NORTH]):
            raise BadValueError(
                coded(
                    "table-plan-coordinate-missing",
                    "{point} has only one of its two plan coordinates. Give both, or neither.",
                    point=name,
                )
            )
        given = [axis for axis in SPACE if not math.isnan(coordinates[axis])]
        mark, axes = self._mark(row, is_given=bool(given))
        marked = [axis for axis in axes if axis in given or (mark == "datum" and not given)]
        if mark == "fixed" and not marked:
            raise BadValueError(
                coded(
                    "table-control-without-coordinates",
                    "{point} is fixed but lacks the coordinates. Give them, or mark it 'no'.",
                    point=name,
                )
            )
        if mark == "weighted" and not marked:
            raise BadValueError(
                coded(
                    "table-control-without-coordinates",
                    "{point} is weighted but lacks the coordinates. Give them, or mark it 'no'.",
                    point=name,
                )
            )
        stated = [axis for axis in marked if not math.isnan(sds[axis])]
        covariance = None
        if mark == "fixed" and stated:
            if not all(sds[axis] == 0 or 1e-12 <= sds[axis] <= 1e6 for axis in stated):
                raise BadValueError(
                    coded(
                        "implausible-sd", "A standard deviation must be above zero and of a plausible size. Correct it."
                    )
                )
            variances = [sds[axis] ** 2 if axis in stated else 0.0 for axis in SPACE]
            covariance = np.diag(variances) if any(variances) else None
        elif mark != "weighted" and stated and self.marks and not self.has_unused_sds:
            self.has_unused_sds = True
            message = coded(
                "table-point-sds-unused",
                "Standard deviations of points that are not fixed are not used. Mark them 'weighted' to use them.",
            )
            self.builder.report(message, "warning")
        roles = [_ROLES.get(mark, Role.NEW) if axis in marked else Role.NEW for axis in SPACE]
        label = " ".join(
            " ".join(row.cells[column.index] for column in self.labels if column.index < len(row.cells)).split()
        )
        self.builder.declare(name, coordinates, roles, covariance, label)
        for axis in marked if mark == "weighted" else ():
            self.builder.observe(COORDINATE[axis], name, None, coordinates[axis], sds[axis])

    def finish(self) -> None:
        """Nothing waits for later rows."""

    def _holds_marks(self, column: Column) -> bool:
        words = {cell.casefold() for cell in self.layout.cells(column)} - {""}
        # Single letters and digits under "type" are more likely codes.
        return any(len(word) > 2 and word in MARKS for word in words)

    def _mark(self, row: Row, *, is_given: bool) -> tuple[str, tuple[int, ...]]:
        if self.marks is None:
            return (self._unmarked if is_given else "start"), SPACE
        word = cell_of(row, self.marks).casefold() or "no"
        if word not in MARKS:
            raise BadValueError(
                coded(
                    "table-role-unknown",
                    "{word} under {column} is not known. Use yes, no, xy, z, weighted or datum.",
                    word=quoted(word),
                    column=quoted(self.marks.text),
                )
            )
        return MARKS[word]

    @cached_property
    def _unmarked(self) -> str:
        """Asked only once a row has coordinates."""
        text = coded(
            "table-roles-unstated", "The list has no column 'fixed', so it does not say what its coordinates are."
        )
        # With standard deviations it may as well be weighted control, or the result of an earlier run.
        assumed = None if any(self.sds.values()) else "fixed"
        return self.layout.context.ask("listed_points", text, self.layout.line, assumed=assumed)
