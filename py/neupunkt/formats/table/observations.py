"""The rows of an observation list: one column for each kind, or a column of kinds beside one of values."""

import math
from collections import Counter, defaultdict
from itertools import groupby

from neupunkt.formats.fieldbook.faces import Faces
from neupunkt.formats.table.cells import Row
from neupunkt.formats.table.columns import KIND_OF, MEASURED, SINGLE_KINDS, Column
from neupunkt.formats.table.headers import understand, unit_named
from neupunkt.formats.table.layout import Layout
from neupunkt.formats.table.quantities import Quantities, cell_of
from neupunkt.messages import BadValueError, coded, coded_n, listing, quoted
from neupunkt.model import kinds
from neupunkt.model.builder import NAN, NetworkBuilder
from neupunkt.model.kinds import Kind


class ObservationRows:
    order = None

    def __init__(self, layout: Layout, quantities: Quantities, builder: NetworkBuilder) -> None:
        self.layout, self.quantities, self.builder = layout, quantities, builder
        self.column = {column.meaning: column for column in layout.columns[::-1] if not column.is_sd}.get
        self.values = [column for column in layout.columns if column.meaning in MEASURED and not column.is_sd]
        self.sds = {column.meaning: column for column in layout.columns if column.is_sd}
        if not (self.column("station") and self.column("target") and self.values):
            raise BadValueError(
                coded(
                    "table-columns-missing",
                    "An observation list needs the columns station and target, and one such as direction or distance.",
                )
            )
        if self.column("value") and not self.column("type"):
            raise BadValueError(
                coded(
                    "table-columns-missing",
                    "The column of values needs one beside it, named 'kind', that says what each is.",
                )
            )
        self.station, self.set_name, self.instrument_height_m = "", "", 0.0
        self.scattered = self._scattered_stations()
        self.visit, self.is_continued = 0, False
        self.faces: dict[object, Faces] = defaultdict(Faces)
        self.last_with_direction = ""
        self.zeniths: list[float] = []
        self.without_value: list[int] = []
        self.measured_twice = False

    def read(self, row: Row) -> None:
        station, target = cell_of(row, self.column("station")), cell_of(row, self.column("target"))
        if station and station != self.station:
            self.station, self.set_name, self.instrument_height_m = station, "", 0.0
        # Where a station is written only once, writing it again means that it was set up again.
        self.visit += bool(station and self.is_continued and not self.column("set"))
        self.is_continued = not station
        self.set_name = cell_of(row, self.column("set")) or self.set_name
        if not math.isnan(height_m := self.quantities.length(row, self.column("hi"))):
            self.instrument_height_m = height_m
        measured = {found[0]: found for column in self.values if (found := self._measured(row, column))}
        if not measured:
            self.without_value += [row.line] * bool(target or not station or self._is_sentence(station))
            return
        if not self.station:
            raise BadValueError(
                coded("table-row-without-station", "This row has no station. Add it, or remove the row.")
            )
        if not target:
            raise BadValueError(coded("table-row-without-target", "This row has no target. Add it, or remove the row."))
        named = KIND_OF.get(understand(cell_of(row, self.column("type"))).meaning.lower())
        if named and named not in measured:
            raise BadValueError(
                coded(
                    "table-kind-contradicts-column",
                    "This row is called a {kind}, but its value stands in another column. "
                    "With a column of kinds, name the column of values 'value'.",
                    kind=named.label,
                )
            )
        if kinds.SLOPE in measured and kinds.ZENITH in measured:
            for derived in (kinds.DISTANCE, kinds.LEVELLED):
                self.measured_twice |= measured.pop(derived, None) is not None
        zenith = measured[kinds.ZENITH][1] if kinds.ZENITH in measured else NAN
        self.zeniths += [zenith] * (not math.isnan(zenith))
        target_height_m = self.quantities.length(row, self.column("ht"))
        for kind, value, sd in measured.values():
            backsight = cell_of(row, self.column("backsight")) if kind.form == "angle" else None
            if backsight == "":
                raise BadValueError(
                    coded(
                        "table-row-without-backsight",
                        "An angle needs its backsight. Add it, or call the value a direction.",
                    )
                )
            if kind.oriented:
                value = self._faces_of_set().in_face_one(target, value, zenith)
            self.builder.observe(
                kind,
                self.station,
                target,
                value,
                sd,
                backsight=backsight,
                instrument_height=self.instrument_height_m if kind.spatial else 0.0,
                target_height=target_height_m if kind.spatial and not math.isnan(target_height_m) else 0.0,
                length=self.quantities.length(row, self.column("length")) if kind.default_by_length else NAN,
            )

    def finish(self) -> None:
        report, line = self.builder.report, self.layout.line
        if self.zeniths and all(abs(math.sin(zenith)) < 0.5 for zenith in self.zeniths):
            message = coded(
                "zeniths-near-zero",
                "All vertical angles are near zero, so they look like elevation angles. Give zenith angles.",
            )
            report(message, line=line)
        if self.without_value:
            message = coded_n(
                "table-rows-without-value",
                "Left out for lack of a value: {count:,} row, at {lines}.",
                "Left out for lack of a value: {count:,} rows, at {lines}.",
                len(self.without_value),
                lines=listing(self.without_value),
            )
            report(message, "warning", line)
        if self.measured_twice:
            message = coded(
                "table-derived-values-left-out",
                "Horizontal distances and height differences beside a slope distance and a zenith angle are left out, "
                "since they are the same measurement.",
            )
            report(message, "note", line)
        if self.scattered:
            message = coded(
                "table-directions-scattered",
                "The directions at {stations} are scattered over the table. "
                "They are read as one set each. If they are not, add a column 'set'.",
                stations=listing(sorted(self.scattered)),
            )
            report(message, "warning", line)
        if self.column("dh") and (self.column("hi") or self.column("ht")):
            message = coded(
                "table-heights-not-applied",
                "Height differences are taken from mark to mark, without instrument or target heights.",
            )
            report(message, "warning", line)

    def _is_sentence(self, station: str) -> bool:
        """A station may stand on a row of its own, but a whole row in the first cell has another delimiter."""
        return len(station.replace(";", " ").replace(",", " ").split()) > 2

    def _measured(self, row: Row, column: Column) -> tuple[Kind, float, float] | None:
        cell = cell_of(row, column)
        if not cell:
            return None
        kind, unit = KIND_OF.get(column.meaning) or self._kind_of(row), ""
        if (
            column.meaning == "value"
            and (named := cell_of(row, self.column("unit")))
            and not (unit := unit_named(named))
        ):
            raise BadValueError(
                coded(
                    "table-unit-unknown",
                    "{unit} is not a unit that is known. Use one such as m, usft, gon or deg.",
                    unit=quoted(named),
                )
            )
        sd_column = self.sds.get(column.meaning)
        if kind.angular:
            value = NAN if cell == "?" else self.quantities.angle(row, column, unit, is_azimuth=kind.from_north)
            return kind, value, self.quantities.angle(row, sd_column)
        value = NAN if cell == "?" else self.quantities.length(row, column, unit)
        return kind, value, self.quantities.length(row, sd_column)

    def _kind_of(self, row: Row) -> Kind:
        word = cell_of(row, self.column("type"))
        header = understand(word)
        kind = None if header.is_sd else KIND_OF.get(header.meaning.lower())
        if kind is None:
            raise BadValueError(
                coded(
                    "table-kind-unknown",
                    "{word} is not a kind of observation. Use {allowed}.",
                    word=quoted(word),
                    allowed=listing(SINGLE_KINDS, last="or"),
                )
            )
        return kind

    def _faces_of_set(self) -> Faces:
        """A set ends where the directions of another station begin, or where the column 'set' says."""
        if self.station != self.last_with_direction:
            self.visit += 1
        self.last_with_direction = self.station
        key = (self.layout.line, self.station, self.set_name, self.station not in self.scattered and self.visit)
        self.builder.new_setup(key)
        return self.faces[key]

    def _scattered_stations(self) -> set[str]:
        """A station that returns with a single direction was not set up again: the table is sorted otherwise."""
        station, stations = "", []
        names, value, kind = map(self.column, ("station", "direction", "type"))
        assert names is not None
        for row in self.layout.table.rows:
            cells = dict(enumerate(row.cells))
            station = cells.get(names.index, "") or station
            if (
                cells.get(value.index)
                if value
                else kind and understand(cells.get(kind.index, "")).meaning == "direction"
            ):
                stations.append(station)
        runs = [(name, len(list(run))) for name, run in groupby(stations)]
        visits = Counter(name for name, _ in runs)
        return {name for name, size in runs if size == 1 and visits[name] > 1}
