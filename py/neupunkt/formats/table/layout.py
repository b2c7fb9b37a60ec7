"""Which column holds what. A header such as H, SD or Distance takes its meaning from the others, or is asked about."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from neupunkt.formats.import_context import ImportContext
from neupunkt.formats.import_options import COLUMN, IMPORT_OPTIONS
from neupunkt.formats.table.cells import Row, Table, is_number, is_point_row
from neupunkt.formats.table.headers import Header, understand, unit_named
from neupunkt.messages import BadValueError, quoted
from neupunkt.model.units import METRES_PER

POINT_COLUMNS = {
    "point": "Point",
    "east": "East",
    "north": "North",
    "height": "Height",
    "fixed": "Fixed",
    "label": "Label",
}
OBSERVATION_COLUMNS = {
    "station": "Station",
    "target": "Target",
    "backsight": "Backsight",
    "direction": "Direction",
    "angle": "Angle",
    "azimuth": "Azimuth",
    "zenith": "Zenith angle",
    "distance": "Horizontal distance",
    "slope": "Slope distance",
    "dh": "Height difference",
    "length": "Length of the levelling line",
    "hi": "Instrument height",
    "ht": "Target height",
    "set": "Set",
}
ANGULAR = ("direction", "angle", "azimuth", "zenith")
VECTOR_COLUMNS = ("vector-east", "vector-north", "vector-height")
MEASURED = (*ANGULAR, "distance", "slope", "dh", "value", *VECTOR_COLUMNS)
AXES = ("east", "north", "height", "west", "south")
NUMERIC = (*MEASURED, *AXES, "length", "hi", "ht")
_LABELS = POINT_COLUMNS | OBSERVATION_COLUMNS | {"sd": "Standard deviation", "ignore": "Not used"}
_POINTS_MAY_HAVE = {*POINT_COLUMNS, *AXES, "type"}
_OBSERVATIONS_MAY_HAVE = {*OBSERVATION_COLUMNS, *MEASURED, "type", "unit", "label"}
_KIN = (("slope", "distance", "DISTANCE"), ("direction", "angle"))
_X_AND_Y: Mapping[str, str] = {"east-north": "X is east, Y is north", "north-east": "X is north, Y is east"}
_FEET = ("feet", "ft", "usft")


@dataclass
class Column:
    """`meaning` is empty for a column that is not used. For a standard deviation, it is that of its value."""

    index: int
    text: str
    meaning: str
    unit: str = ""
    is_sd: bool = False

    @property
    def label(self) -> str:
        name = _LABELS.get(self.meaning or "ignore") or self.meaning.replace("-", " ").capitalize()
        return f"sd {name.lower()}" if self.is_sd and self.meaning else name


class Layout:
    def __init__(self, table: Table, context: ImportContext) -> None:
        self.table, self.context = table, context
        self.line = (table.header or table.rows[0]).line
        # The columns whose meaning waits for an answer.
        self.in_doubt: set[int] = set()
        self.columns = self._headerless() if table.header is None else self._from_header(table.header)
        self._take_answers()
        self._join_degrees_minutes_seconds()
        # A point list may have a column such as the bearing of an ellipse, but never two ends.
        has_values = self._has(*MEASURED, "DISTANCE", "LENGTH", "DX", "DZ")
        has_place = self._has("east", "west", "X", "R") and not self._has("station", "FROM", "AT")
        self.is_points = not self._has("target") and (has_place or not has_values)
        if self.is_points:
            self._resolve_points()
        else:
            self._resolve_observations()
        self._settle_the_rest()

    def find(self, meaning: str, *, sd: bool = False) -> Column | None:
        return next((own for own in self.columns if own.meaning == meaning and own.is_sd == sd), None)

    def cells(self, column: Column) -> list[str]:
        return [row.cells[column.index] for row in self.table.rows if column.index < len(row.cells)]

    def _has(self, *meanings: str) -> bool:
        return any(map(self.find, meanings))

    def _rename(self, **meanings: str) -> None:
        for column in self.columns:
            column.meaning = meanings.get(column.meaning, column.meaning)

    def _headerless(self) -> list[Column]:
        """Point, two coordinates, perhaps a height, and a description of any number of words."""
        rows = self.table.rows
        first = next((index for index, row in enumerate(rows) if is_point_row(row.cells)), None)
        if first is None:
            raise BadValueError("No header was found. Put one such as 'point, east, north' above the rows.")
        self.table.above, self.table.rows = rows[:first], rows[first:]
        self.line = rows[first].line
        if all(re.fullmatch(r"-?\d+[.,]\d{3,}", row.cells[0]) for row in self.table.rows):
            raise BadValueError("The first column holds coordinates, not names. Put a name before each point.")
        for row in self.table.rows:
            cells = row.cells + [""] * (4 - len(row.cells))
            is_word = cells[3].lower().strip("+-") not in ("nan", "inf", "infinity") and cells[3][:1].isalpha()
            height, words = ("", cells[3:]) if is_word else (cells[3], cells[4:])
            row.cells[:] = [*cells[:3], height, " ".join(filter(None, words))]
        return [Column(index, "", meaning) for index, meaning in enumerate(("point", "X", "Y", "height", "label"))]

    def _from_header(self, header: Row) -> list[Column]:
        texts = [" ".join(cell.split()) for cell in header.cells]
        headers = list(map(understand, texts))
        below = self.table.rows[0].cells if self.table.rows else []
        if (
            sum(map(bool, map(unit_named, below))) > 0
            and all(cell in ("", "-", "[-]", "[]") or unit_named(cell) for cell in below)
            and below[0] in ("", "-", "[-]", "[]")
        ):
            for index, cell in enumerate(self.table.rows.pop(0).cells[: len(headers)]):
                headers[index] = headers[index]._replace(unit=unit_named(cell) or headers[index].unit)
        for text, own in zip(texts, headers, strict=True):
            answered = self.context.given(COLUMN + text)
            if own.stranger and own.meaning.lower() in (*NUMERIC, "x", "y", "z") and not own.unit and not answered:
                raise BadValueError(
                    f"{quoted(own.stranger)} in the header {quoted(text)} is not a unit that is known. "
                    "Write one such as [m], [usft], [gon], [deg] or [dms]."
                )
        if not any(own.meaning in ("point", "NUMBER", "station", "target") for own in headers):
            first = next((index for index, own in enumerate(headers) if own.meaning in (*AXES, "X", "Y")), 0)
            if first and not headers[first - 1].meaning:
                headers[first - 1] = Header("point")
        return [Column(index, texts[index], *own[:3]) for index, own in enumerate(headers)]

    def _take_answers(self) -> None:
        """An answer that holds for all files also overrules a header that is known."""
        for column in self.columns:
            if (answer := self.context.answers.get(COLUMN + column.text)) and column.text:
                if answer not in _LABELS:
                    raise BadValueError(f"A column cannot hold {quoted(answer)}. Use one of {', '.join(_LABELS)}.")
                self._ask(column, "", list(_LABELS))

    def _ask(self, column: Column, text: str, meanings: list[str], assumed: str | None = None) -> None:
        among = {meaning: _LABELS[meaning] for meaning in meanings}
        holds_numbers = any(cell[:1].isdecimal() or is_number(cell) for cell in self.cells(column)[:50])
        key = COLUMN + (column.text or str(column.index + 1))
        answer = self.context.ask(
            key,
            text,
            self.line,
            among=among,
            assumed=assumed,
            severity="warning" if holds_numbers else "note",
        )
        if self.context.is_open(key):
            self.in_doubt.add(column.index)
        column.meaning, column.is_sd = answer if answer not in ("ignore", "sd") else "", answer == "sd"
        if answer == "ignore":
            column.meaning = "IGNORED"

    def _join_degrees_minutes_seconds(self) -> None:
        for degrees, minutes, seconds in zip(self.columns, self.columns[1:], self.columns[2:], strict=False):
            lettered = [own.text.lower() for own in (minutes, seconds)] == ["m", "s"]
            if not lettered and ((minutes.unit, seconds.unit) != ("arcmin", "arcsec") or seconds.is_sd):
                continue
            for row in self.table.rows:
                parts = row.cells[degrees.index : seconds.index + 1]
                row.cells[degrees.index : degrees.index + 1] = [" ".join(parts).strip()][: len(parts)]
            degrees.meaning, degrees.unit = degrees.meaning if degrees.meaning in ANGULAR else "angle", "dms"
            minutes.meaning = seconds.meaning = "IGNORED"

    def _resolve_points(self) -> None:
        if self._has("GEOGRAPHIC") and not self._has("east", "X", "R"):
            raise BadValueError("Latitudes and longitudes cannot be adjusted. Convert them to grid coordinates first.")
        if not self._has("point"):
            self._rename(**{"station" if self._has("station") else "NUMBER": "point"})
        if self._has("R") and self._has("H") and not self._has("east", "north"):
            self._rename(R="east", H="north")
        self._rename(Z="height", H="height", D="label", TYPE="type")
        if (first := self.find("X")) and self._has("Y") and not self._has("east", "north"):
            text, among = (
                "The header does not say whether X is east or north. Name the axis of X, then that of Y.",
                _X_AND_Y,
            )
            if not first.text:
                text, among = (
                    "The list has no header to say whether east or north comes first.",
                    IMPORT_OPTIONS["order"].choices,
                )
            x, y = self.context.ask("order", text, self.line, among=among).split("-")
            if self.context.is_open("order"):
                self.in_doubt |= {own.index for own in self.columns if own.meaning in ("X", "Y")}
            self._rename(X=x, Y=y)

    def _resolve_observations(self) -> None:
        if self._has("AT", "station") and self._has("FROM"):
            self._rename(FROM="backsight")
        self._rename(AT="station", FROM="station", TYPE="type")
        if not self._has("target"):
            self._rename(**{"point" if self._has("point") else "NUMBER": "target"})
        if self._has("DX") and self._has("DY"):
            text = "The header does not say whether dX is east or north. Geocentric vectors cannot be read."
            x, y = self.context.ask("order", text, self.line, among=_X_AND_Y).split("-")
            self._rename(DX=f"vector-{x}", DY=f"vector-{y}")
        is_vector = self._has("vector-east") and self._has("vector-north")
        self._rename(**dict.fromkeys(("DZ", "dh"), "vector-height" if is_vector else "dh"))
        if not self._has("backsight") and not self._has("direction"):
            self._rename(angle="direction")
        elif (column := self.find("direction")) and self._has("backsight") and not self._has("angle"):
            text = f"{quoted(column.text)} may be a circle reading, or the angle from the backsight."
            self._ask(column, text, ["direction", "angle"])
            if not self._has("direction"):
                self._rename(direction="angle")
        self._resolve_distances()
        self._match_sds()

    def _resolve_distances(self) -> None:
        bare = [own for own in self.columns if own.text.lower().startswith("sd") and own.is_sd and not own.meaning]
        if len(bare) == 1 and bare[0].unit in ("", "m", *_FEET) and not self._has("slope", "value"):
            if self._has("zenith") and not self._has("DISTANCE", "distance"):
                bare[0].meaning, bare[0].is_sd = "slope", False
            elif self._has("zenith") or not self._has("DISTANCE", "distance", "dh"):
                text = f"{quoted(bare[0].text)} may be a slope distance or a standard deviation."
                self._ask(bare[0], text, ["slope", "sd"])
        only_levelled = self._has("dh", "value") and not self._has(*ANGULAR)
        self._rename(LENGTH="length" if only_levelled or self._has("DISTANCE", "distance") else "DISTANCE")
        if (column := self.find("DISTANCE")) is not None:
            if self._has("zenith") and not self._has("slope"):
                text = f"Beside a zenith angle, {quoted(column.text)} may be a slope or a horizontal distance."
                self._ask(column, text, ["slope", "distance"])
            elif only_levelled and not self._has("length"):
                text = f"Beside a height difference, {quoted(column.text)} may be measured, or only give the weight."
                self._ask(column, text, ["length", "distance"], assumed="length")
            else:
                column.meaning = "distance"
            self._rename(DISTANCE=column.meaning)

    def _match_sds(self) -> None:
        """'sd distance' also fits a slope distance, and 'sd angle' a direction."""
        for column in self.columns:
            if column.is_sd and not self._has(column.meaning):
                kin = next((own for own in _KIN if column.meaning in own), ())
                column.meaning = next((meaning for meaning in kin if self._has(meaning)), column.meaning)

    def _settle_the_rest(self) -> None:
        allowed = _POINTS_MAY_HAVE if self.is_points else _OBSERVATIONS_MAY_HAVE
        for column in self.columns:
            if column.is_sd and not column.meaning:
                column.meaning = self._owner_of(column)
            if not any(self.cells(column)) and column.meaning not in allowed:
                column.meaning = "IGNORED"
        for column in list(self.columns):
            known = column.meaning in allowed or (column.is_sd and column.meaning == "point")
            if column.meaning != "IGNORED" and (not known or (column.is_sd and not self._has(column.meaning))):
                free = [own for own in (POINT_COLUMNS if self.is_points else OBSERVATION_COLUMNS) if not self._has(own)]
                name = quoted(column.text) if column.text else column.index + 1
                self._ask(column, f"The column {name} is not known.", ["ignore", *free, "sd"], assumed="ignore")
                column.meaning = column.meaning or self._owner_of(column)
        self._rename(IGNORED="")
        for column in self.columns:
            first = self.find(column.meaning, sd=column.is_sd)
            if column.meaning not in ("", "label", "type") and first and first is not column:
                raise BadValueError(
                    f"The columns {quoted(first.text)} and {quoted(column.text)} both hold the "
                    f"{column.label.lower()}. Remove or rename one of them."
                )

    def _owner_of(self, sd: Column) -> str:
        """A bare 'sd' belongs to the nearest value before it that its unit fits, or to all of a point's."""
        values = [own for own in self.columns[: sd.index] if own.meaning in (*MEASURED, *AXES) and not own.is_sd]
        if sd.unit:
            is_length = sd.unit in METRES_PER or sd.unit == "feet"
            values = [own for own in values if own.meaning == "value" or (own.meaning not in ANGULAR) == is_length]
        if self.is_points and sum(own.is_sd for own in self.columns) == 1:
            return "point"
        return values[-1].meaning if values else "UNKNOWN"
