"""Which column holds what. A header such as H, SD or Distance takes its meaning from the others, or is asked about."""

from neupunkt.formats.import_context import ImportContext
from neupunkt.formats.import_options import COLUMN, IMPORT_OPTIONS
from neupunkt.formats.table.cells import Table, is_number
from neupunkt.formats.table.columns import (
    ANGULAR,
    ANSWERS,
    AXES,
    FEET,
    HEADINGS,
    MEASURED,
    OBSERVATION_COLUMNS,
    POINT_COLUMNS,
    Column,
)
from neupunkt.formats.table.header_row import columns_under, columns_without_header, join_degrees_minutes_seconds
from neupunkt.messages import BadValueError, Coded, coded, msg, quoted
from neupunkt.model.units import METRES_PER

_POINTS_MAY_HAVE = {*POINT_COLUMNS, *AXES, "type"}
_OBSERVATIONS_MAY_HAVE = {*OBSERVATION_COLUMNS, *MEASURED, "type", "unit", "label"}
_KIN = (("slope", "distance", "DISTANCE"), ("direction", "angle"))
_X_AND_Y = {"east-north": msg("X is east, Y is north"), "north-east": msg("X is north, Y is east")}


def _unknown(column: Column) -> Coded:
    name = quoted(column.text) if column.text else column.index + 1
    return coded("table-column-unknown", "The column {column} is not known.", column=name)


class Layout:
    def __init__(self, table: Table, context: ImportContext) -> None:
        self.table, self.context = table, context
        if table.header is None:
            self.columns = columns_without_header(table)
        else:
            self.columns = columns_under(table.header, table.rows, context)
        self.line = (table.header or table.rows[0]).line
        # The columns whose meaning waits for an answer.
        self.unanswered: set[int] = set()
        self._take_answers()
        join_degrees_minutes_seconds(self.columns, table.rows)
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
        return next((column for column in self.columns if column.meaning == meaning and column.is_sd == sd), None)

    def cells(self, column: Column) -> list[str]:
        return [row.cells[column.index] for row in self.table.rows if column.index < len(row.cells)]

    def _has(self, *meanings: str) -> bool:
        return any(map(self.find, meanings))

    def _rename(self, **meanings: str) -> None:
        for column in self.columns:
            column.meaning = meanings.get(column.meaning, column.meaning)

    def _take_answers(self) -> None:
        """An answer that holds for all files also overrules a header that is known."""
        for column in self.columns:
            if (answer := self.context.answers.get(COLUMN + column.text)) and column.text:
                if answer not in ANSWERS:
                    raise BadValueError(
                        coded(
                            "table-bad-column-option",
                            "A column cannot hold {answer}. Use one of {allowed}.",
                            answer=quoted(answer),
                            allowed=", ".join(ANSWERS),
                        )
                    )
                self._ask(column, _unknown(column), list(ANSWERS))

    def _ask(self, column: Column, text: Coded, meanings: list[str], assumed: str | None = None) -> None:
        among = {meaning: HEADINGS[meaning] for meaning in meanings}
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
            self.unanswered.add(column.index)
        column.meaning, column.is_sd = answer if answer not in ("ignore", "sd") else "", answer == "sd"
        if answer == "ignore":
            column.meaning = "IGNORED"

    def _resolve_points(self) -> None:
        if self._has("GEOGRAPHIC") and not self._has("east", "X", "R"):
            raise BadValueError(
                coded(
                    "table-geographic-coordinates",
                    "Latitudes and longitudes cannot be adjusted. Convert them to grid coordinates first.",
                )
            )
        if not self._has("point"):
            self._rename(**{"station" if self._has("station") else "NUMBER": "point"})
        if self._has("R") and self._has("H") and not self._has("east", "north"):
            self._rename(R="east", H="north")
        self._rename(Z="height", H="height", D="label", TYPE="type")
        if (first := self.find("X")) and self._has("Y") and not self._has("east", "north"):
            if first.text:
                among = _X_AND_Y
                text = coded(
                    "table-axis-order-unstated",
                    "The header does not say whether X is east or north. Name the axis of X, then that of Y.",
                )
            else:
                among = dict(IMPORT_OPTIONS["order"].choices)
                text = coded(
                    "table-axis-order-unstated", "The list has no header to say whether east or north comes first."
                )
            x, y = self.context.ask("order", text, self.line, among=among).split("-")
            if self.context.is_open("order"):
                self.unanswered |= {column.index for column in self.columns if column.meaning in ("X", "Y")}
            self._rename(X=x, Y=y)

    def _resolve_observations(self) -> None:
        if self._has("AT", "station") and self._has("FROM"):
            self._rename(FROM="backsight")
        self._rename(AT="station", FROM="station", TYPE="type")
        if not self._has("target"):
            self._rename(**{"point" if self._has("point") else "NUMBER": "target"})
        if self._has("DX") and self._has("DY"):
            text = coded(
                "table-axis-order-unstated",
                "The header does not say whether dX is east or north. Geocentric vectors cannot be read.",
            )
            x, y = self.context.ask("order", text, self.line, among=_X_AND_Y).split("-")
            self._rename(DX=f"vector-{x}", DY=f"vector-{y}")
        is_vector = self._has("vector-east") and self._has("vector-north")
        self._rename(**dict.fromkeys(("DZ", "dh"), "vector-height" if is_vector else "dh"))
        if not self._has("backsight") and not self._has("direction"):
            self._rename(angle="direction")
        elif (column := self.find("direction")) and self._has("backsight") and not self._has("angle"):
            text = coded(
                "table-column-ambiguous",
                "{column} may be a circle reading, or the angle from the backsight.",
                column=quoted(column.text),
            )
            self._ask(column, text, ["direction", "angle"])
            if not self._has("direction"):
                self._rename(direction="angle")
        self._resolve_distances()
        self._match_sds()

    def _resolve_distances(self) -> None:
        bare = [
            column
            for column in self.columns
            if column.text.lower().startswith("sd") and column.is_sd and not column.meaning
        ]
        if len(bare) == 1 and bare[0].unit in ("", "m", *FEET) and not self._has("slope", "value"):
            if self._has("zenith") and not self._has("DISTANCE", "distance"):
                bare[0].meaning, bare[0].is_sd = "slope", False
            elif self._has("zenith") or not self._has("DISTANCE", "distance", "dh"):
                text = coded(
                    "table-column-ambiguous",
                    "{column} may be a slope distance or a standard deviation.",
                    column=quoted(bare[0].text),
                )
                self._ask(bare[0], text, ["slope", "sd"])
        only_levelled = self._has("dh", "value") and not self._has(*ANGULAR)
        self._rename(LENGTH="length" if only_levelled or self._has("DISTANCE", "distance") else "DISTANCE")
        if (column := self.find("DISTANCE")) is not None:
            if self._has("zenith") and not self._has("slope"):
                text = coded(
                    "table-column-ambiguous",
                    "Beside a zenith angle, {column} may be a slope or a horizontal distance.",
                    column=quoted(column.text),
                )
                self._ask(column, text, ["slope", "distance"])
            elif only_levelled and not self._has("length"):
                text = coded(
                    "table-column-ambiguous",
                    "Beside a height difference, {column} may be measured, or only give the weight.",
                    column=quoted(column.text),
                )
                self._ask(column, text, ["length", "distance"], assumed="length")
            else:
                column.meaning = "distance"
            self._rename(DISTANCE=column.meaning)

    def _match_sds(self) -> None:
        """'sd distance' also fits a slope distance, and 'sd angle' a direction."""
        for column in self.columns:
            if column.is_sd and not self._has(column.meaning):
                kin = next((family for family in _KIN if column.meaning in family), ())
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
                offered = POINT_COLUMNS if self.is_points else OBSERVATION_COLUMNS
                free = [meaning for meaning in offered if not self._has(meaning)]
                self._ask(column, _unknown(column), ["ignore", *free, "sd"], assumed="ignore")
                column.meaning = column.meaning or self._owner_of(column)
        self._rename(IGNORED="")
        for column in self.columns:
            first = self.find(column.meaning, sd=column.is_sd)
            if column.meaning not in ("", "label", "type") and first and first is not column:
                raise BadValueError(
                    coded(
                        "table-column-twice",
                        "The columns {first} and {second} both hold the {quantity}. Remove or rename one of them.",
                        first=quoted(first.text),
                        second=quoted(column.text),
                        quantity=column.noun,
                    )
                )

    def _owner_of(self, sd: Column) -> str:
        """A bare 'sd' belongs to the nearest value before it that its unit fits, or to all of a point's."""
        values = [
            column for column in self.columns[: sd.index] if column.meaning in (*MEASURED, *AXES) and not column.is_sd
        ]
        if sd.unit:
            is_length = sd.unit in METRES_PER or sd.unit == "feet"
            values = [
                column for column in values if column.meaning == "value" or (column.meaning not in ANGULAR) == is_length
            ]
        if self.is_points and sum(column.is_sd for column in self.columns) == 1:
            return "point"
        return values[-1].meaning if values else "UNKNOWN"
