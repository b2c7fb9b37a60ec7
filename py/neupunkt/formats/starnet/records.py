"""The data records. Each takes the words after its code."""

import math
from collections.abc import Callable

from neupunkt.formats.starnet.cursor import Cursor
from neupunkt.formats.starnet.direction_sets import DirectionSets
from neupunkt.formats.starnet.measures import (
    DEFAULT,
    FREE,
    HELD,
    NOT_MEASURED,
    Measure,
    items_found,
    read_measures,
    separate_markers,
    standard_error,
)
from neupunkt.formats.starnet.survey import Entry, Place
from neupunkt.formats.starnet.traverses import Traverses
from neupunkt.messages import BadValueError, Coded, coded, coded_n, quoted
from neupunkt.model import kinds
from neupunkt.model.builder import NAN
from neupunkt.model.kinds import Kind
from neupunkt.model.network import Role
from neupunkt.model.units import EAST, HEIGHT, NORTH

_GEOGRAPHIC = coded(
    "starnet-geographic-unsupported",
    "Latitudes, longitudes and ellipsoidal heights are not supported. Give grid coordinates in a C record.",
)
_GNSS = coded(
    "starnet-gnss-unsupported",
    "GNSS vectors are not read from STAR*NET files. Enter them as 'vector' lines in the project text.",
)
_REFUSED = dict.fromkeys(("P", "PH", "CH", "EH"), _GEOGRAPHIC) | dict.fromkeys(("G0", "G1", "G2", "G3", "G"), _GNSS)


class Records:
    def __init__(self, cursor: Cursor) -> None:
        self.cursor, self.options, self.survey = cursor, cursor.options, cursor.survey
        self.sets, self.traverses = DirectionSets(cursor), Traverses(cursor)
        self.first_levelled: Place | None = None
        self.point_files: dict[str, int] = {}
        self.handlers: dict[str, Callable[[str, list[str]], None]] = {
            "C": self._coordinates,
            "E": lambda name, words: self._position(name, words, [HEIGHT]),
            "A": lambda names, words: self._from_backsight(names, words, []),
            "M": lambda names, words: self._from_backsight(names, words, cursor.distance_and_vertical()),
            "SS": self._sideshot,
            "D": lambda names, words: self._between(names, words, cursor.distance_and_vertical()[:1]),
            "V": lambda names, words: self._between(names, words, self._only_3d()[1:]),
            "DV": lambda names, words: self._between(names, words, self._only_3d()),
            "B": lambda names, words: self._between(names, words, [kinds.AZIMUTH]),
            "BM": lambda names, words: self._between(names, words, [kinds.AZIMUTH, *cursor.distance_and_vertical()]),
            "L": self._levelled,
            "DB": self.sets.begin,
            "DN": lambda name, words: self.sets.sight(name, words, []),
            "DM": lambda name, words: self.sets.sight(name, words, cursor.distance_and_vertical()),
            "DE": self.sets.end,
            "TB": self.traverses.begin,
            "T": self.traverses.station,
            "TE": self.traverses.end,
        }

    def read(self, words: list[str]) -> None:
        code = words[0].upper()
        if code not in self.handlers:
            unknown = coded(
                "starnet-unknown-record",
                "The record {record} is not known. Correct it, or put a # before it.",
                record=quoted(words[0]),
            )
            raise BadValueError(_REFUSED.get(code, unknown))
        if len(words) < 2 and code not in ("DE", "TB"):
            raise BadValueError(
                coded(
                    "starnet-record-cut-short",
                    "The {record} record ends before its stations. Is the file cut short?",
                    record=code,
                )
            )
        self.handlers[code](words[1] if words[1:] else "", words[2:])

    def unfinished(self) -> list[tuple[Place, Coded]]:
        return [*self.sets.unfinished(), *self.traverses.unfinished()]

    def _only_3d(self) -> list[Kind]:
        if not self.cursor.is_3d():
            raise BadValueError(coded("starnet-record-needs-3d", "This record exists only in 3D. Put .3D above it."))
        return self.cursor.distance_and_vertical()

    def _coordinates(self, name: str, words: list[str]) -> None:
        plan = [NORTH, EAST] if self.options.is_north_first() else [EAST, NORTH]
        items = separate_markers(words)
        # A 3D job may hold points without a height. Four items would be a height with too few standard errors.
        is_plan = len(items) == 2 or (len(items) == 4 and items[2] in (HELD, FREE, DEFAULT))
        self._position(name, words, plan if is_plan or not self.cursor.is_3d() else [*plan, HEIGHT])

    def _position(self, name: str, words: list[str], axes: list[int]) -> None:
        items = separate_markers(words)
        if len(items) not in (len(axes), 2 * len(axes)):
            message = coded_n(
                "starnet-item-count",
                "This record takes {count} coordinate here, then a standard error or a marker for each or for none.",
                "This record takes {count} coordinates here, then a standard error or a marker for each or for none.",
                len(axes),
            )
            raise BadValueError(message.then(items_found(len(items))))
        coordinates, roles = [NAN] * 3, [Role.NEW] * 3
        for axis, value, error in zip(axes, items, items[len(axes) :] or [FREE] * 3, strict=False):
            coordinates[axis] = NAN if value == NOT_MEASURED else self.options.length(value)
            if error == HELD:
                roles[axis] = Role.FIXED
            elif error != FREE and value != NOT_MEASURED:
                sd = standard_error(error, self.options, angular=False)
                self.survey.entries.append(
                    Entry(self.cursor.place, Measure(kinds.COORDINATE[axis], coordinates[axis], sd), name, None)
                )
        self.survey.builder.declare(name, coordinates, roles, label=self.cursor.label)
        self.point_files.setdefault(name, self.cursor.place[0])

    def _between(self, names: str, words: list[str], wanted: list[Kind]) -> None:
        station, target = self.options.stations(names, 2)
        self.cursor.add(self.cursor.measures(wanted, words), station, target)

    def _from_backsight(self, names: str, words: list[str], more: list[Kind]) -> None:
        station, backsight, target = self.options.stations(names, 3)
        self.cursor.add(self.cursor.measures([kinds.ANGLE, *more], words), station, target, backsight)

    def _sideshot(self, names: str, words: list[str]) -> None:
        station, backsight, target = self.options.stations(names, 3)
        for measure in self.cursor.measures([kinds.ANGLE, *self.cursor.distance_and_vertical()], words):
            back = backsight if measure.kind.form == "angle" else None
            self.survey.entries.append(Entry(self.cursor.place, measure, station, target, back, is_sideshot=True))

    def _levelled(self, names: str, words: list[str]) -> None:
        station, target = self.options.stations(names, 2)
        if len(words) not in (2, 3):
            raise BadValueError(
                coded(
                    "starnet-item-count",
                    "An L record takes the height difference, the length, and perhaps a standard error.",
                )
            )
        measures = read_measures([kinds.LEVELLED], [words[0], *words[2:]], self.options, is_3d=False)
        for measure in measures:
            length_m = self.options.length(words[1])
            if math.isnan(measure.sd):
                self.first_levelled = self.first_levelled or self.cursor.place
            else:
                length_m = length_m or NAN
            self.survey.entries.append(Entry(self.cursor.place, measure, station, target, length_m=length_m))
