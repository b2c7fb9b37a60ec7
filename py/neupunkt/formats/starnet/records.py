"""The data records. Each takes the words after its code."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from neupunkt.formats.fieldbook.faces import Faces
from neupunkt.formats.starnet.measures import (
    DEFAULT,
    FREE,
    HELD,
    NOT_MEASURED,
    Measure,
    read_measures,
    separate_markers,
    standard_error,
)
from neupunkt.formats.starnet.options import Options
from neupunkt.formats.starnet.survey import Entry, Survey
from neupunkt.formats.values import parse_dms, split_quadrant
from neupunkt.messages import BadValueError, quoted
from neupunkt.model import kinds
from neupunkt.model.builder import NAN
from neupunkt.model.kinds import Kind
from neupunkt.model.network import Role
from neupunkt.model.problems import counted
from neupunkt.model.units import EAST, HEIGHT, NORTH

_GEOGRAPHIC = "Latitudes, longitudes and ellipsoidal heights are not supported. Give grid coordinates in a C record."
_GNSS = "GNSS vectors are not read from STAR*NET files. Enter them as 'vector' lines in the project text."
_REFUSED = dict.fromkeys(("P", "PH", "CH", "EH"), _GEOGRAPHIC) | dict.fromkeys(("G0", "G1", "G2", "G3", "G"), _GNSS)


@dataclass
class _Traverse:
    """`leg` was measured at `station`, and waits for the name of the next one."""

    place: tuple[int, int]
    backsight: str | float | None
    station: str | None = None
    leg: Sequence[Measure] = ()


class Records:
    def __init__(self, options: Options, survey: Survey, is_3d_at_first: bool) -> None:
        self.options, self.survey, self.builder = options, survey, survey.builder
        self.is_3d_at_first = is_3d_at_first
        # Whether a line depended on that.
        self.needed_layout = False
        self.place = (0, 0)
        self.label = ""
        self.set_station: str | None = None
        self.set_place, self.set_count, self.faces = (0, 0), 0, Faces()
        self.traverse: _Traverse | None = None
        self.first_levelled: tuple[int, int] | None = None
        self.point_files: dict[str, int] = {}
        self.handlers: dict[str, Callable[[str, list[str]], None]] = {
            "C": self._coordinates,
            "E": lambda name, words: self._position(name, words, [HEIGHT]),
            "A": lambda names, words: self._from_backsight(names, words, []),
            "M": lambda names, words: self._from_backsight(names, words, self._distance_and_vertical()),
            "SS": self._sideshot,
            "D": lambda names, words: self._between(names, words, self._distance_and_vertical()[:1]),
            "V": lambda names, words: self._between(names, words, self._only_3d()[1:]),
            "DV": lambda names, words: self._between(names, words, self._only_3d()),
            "B": lambda names, words: self._between(names, words, [kinds.AZIMUTH]),
            "BM": lambda names, words: self._between(names, words, [kinds.AZIMUTH, *self._distance_and_vertical()]),
            "L": self._levelled,
            "DB": self._begin_set,
            "DN": lambda name, words: self._in_set(name, words, []),
            "DM": lambda name, words: self._in_set(name, words, self._distance_and_vertical()),
            "DE": self._end_set,
            "TB": self._begin_traverse,
            "T": self._traverse_station,
            "TE": self._end_traverse,
        }

    def read(self, words: list[str]) -> None:
        code = words[0].upper()
        if code not in self.handlers:
            unknown = f"The record {quoted(words[0])} is not known. Correct it, or put a # before it."
            raise BadValueError(_REFUSED.get(code, unknown))
        if len(words) < 2 and code not in ("DE", "TB"):
            raise BadValueError(f"The {code} record ends before its stations. Is the file cut short?")
        self.handlers[code](words[1] if words[1:] else "", words[2:])

    def unfinished(self) -> list[tuple[tuple[int, int], str]]:
        cut = "Add it, and check that the file is whole."
        faults = [(self.set_place, f"This set of directions has no DE. {cut}")] * (self.set_station is not None)
        return faults + (
            [(self.traverse.place, f"The traverse has no TE after this line. {cut}")] if self.traverse else []
        )

    def _is_3d(self) -> bool:
        self.needed_layout |= self.options.is_3d is None
        return self.is_3d_at_first if self.options.is_3d is None else self.options.is_3d

    def _distance_and_vertical(self) -> list[Kind]:
        if not self._is_3d():
            return [kinds.DISTANCE]
        return [kinds.DISTANCE, kinds.LEVELLED] if self.options.is_delta else [kinds.SLOPE, kinds.ZENITH]

    def _only_3d(self) -> list[Kind]:
        if not self._is_3d():
            raise BadValueError("This record exists only in 3D. Put .3D above it.")
        return self._distance_and_vertical()

    def _measures(self, wanted: Sequence[Kind], words: list[str]) -> list[Measure]:
        is_3d = (not all(kind.horizontal_angle for kind in wanted) or "/" in "".join(words)) and self._is_3d()
        return read_measures(wanted, words, self.options, is_3d=is_3d)

    def _add(
        self, measures: Sequence[Measure], station: str, target: str, backsight: str | float | None = None
    ) -> None:
        # A distance to the backsight itself is written with an angle of zero.
        self.survey.entries += [
            Entry(self.place, own, station, target, backsight if own.kind is kinds.ANGLE else None, self.set_count)
            for own in measures
            if not (own.kind is kinds.ANGLE and backsight == target and own.value == 0 and len(measures) > 1)
        ]

    def _coordinates(self, name: str, words: list[str]) -> None:
        plan = [NORTH, EAST] if self.options.is_north_first() else [EAST, NORTH]
        items = separate_markers(words)
        # A 3D job may hold points without a height. Four items would be a height with too few standard errors.
        is_plan = len(items) == 2 or (len(items) == 4 and items[2] in (HELD, FREE, DEFAULT))
        self._position(name, words, plan if is_plan or not self._is_3d() else [*plan, HEIGHT])

    def _position(self, name: str, words: list[str], axes: list[int]) -> None:
        items = separate_markers(words)
        if len(items) not in (len(axes), 2 * len(axes)):
            raise BadValueError(
                f"This record takes {counted(len(axes), 'coordinate')} here, then a standard error or a marker for "
                f"each or for none. It has {counted(len(items), 'item')}."
            )
        coordinates, roles = [NAN] * 3, [Role.NEW] * 3
        for axis, value, error in zip(axes, items, items[len(axes) :] or [FREE] * 3, strict=False):
            coordinates[axis] = NAN if value == NOT_MEASURED else self.options.length(value)
            if error == HELD:
                roles[axis] = Role.FIXED
            elif error != FREE and value != NOT_MEASURED:
                sd = standard_error(error, self.options, angular=False)
                self.survey.entries.append(
                    Entry(self.place, Measure(kinds.COORDINATE[axis], coordinates[axis], sd), name, None)
                )
        self.builder.declare(name, coordinates, roles, label=self.label)
        self.point_files.setdefault(name, self.place[0])

    def _between(self, names: str, words: list[str], wanted: list[Kind]) -> None:
        station, target = self.options.stations(names, 2)
        self._add(self._measures(wanted, words), station, target)

    def _from_backsight(self, names: str, words: list[str], more: list[Kind]) -> None:
        station, backsight, target = self.options.stations(names, 3)
        self._add(self._measures([kinds.ANGLE, *more], words), station, target, backsight)

    def _sideshot(self, names: str, words: list[str]) -> None:
        station, backsight, target = self.options.stations(names, 3)
        for measure in self._measures([kinds.ANGLE, *self._distance_and_vertical()], words):
            back = backsight if measure.kind is kinds.ANGLE else None
            self.survey.entries.append(Entry(self.place, measure, station, target, back, is_sideshot=True))

    def _levelled(self, names: str, words: list[str]) -> None:
        station, target = self.options.stations(names, 2)
        if len(words) not in (2, 3):
            raise BadValueError("An L record takes the height difference, the length, and perhaps a standard error.")
        measures = read_measures([kinds.LEVELLED], [words[0], *words[2:]], self.options, is_3d=False)
        for measure in measures:
            length_m = self.options.length(words[1])
            if math.isnan(measure.sd):
                self.first_levelled = self.first_levelled or self.place
            else:
                length_m = length_m or NAN
            self.survey.entries.append(Entry(self.place, measure, station, target, length_m=length_m))

    def _begin_set(self, name: str, words: list[str]) -> None:
        unclosed, self.set_station = self.set_station, name
        self.set_place, self.set_count, self.faces = self.place, self.set_count + 1, Faces()
        if unclosed is not None:
            raise BadValueError(f"The set at {unclosed} has no DE before this DB. Add it.")
        _nothing_more(words)

    def _in_set(self, target: str, words: list[str], more: list[Kind]) -> None:
        if self.set_station is None:
            raise BadValueError("This record belongs into a set of directions. Put 'DB station' above it.")
        measures = self._measures([kinds.DIRECTION, *more], words)
        zenith = next((own.value for own in measures if own.kind is kinds.ZENITH), NAN)
        if measures and measures[0].kind is kinds.DIRECTION:
            measures[0] = replace(measures[0], value=self.faces.in_face_one(target, measures[0].value, zenith))
        self._add(measures, self.set_station, target)

    def _end_set(self, name: str, words: list[str]) -> None:
        station, self.set_station = self.set_station, None
        if station is None:
            raise BadValueError("This DE ends no set of directions. Remove it, or add the DB.")
        _nothing_more([name, *words] if name else [])

    def _begin_traverse(self, word: str, words: list[str]) -> None:
        unclosed, self.traverse = self.traverse, _Traverse(self.place, word or None)
        # A number alone is a station's name.
        if split_quadrant(word) or parse_dms(word) is not None:
            self.traverse.backsight = self.options.bearing(word)
        if unclosed:
            raise BadValueError("The traverse above has no TE before this TB. Add it.")
        _nothing_more(words)

    def _arrive(self, station: str) -> _Traverse:
        """Ends the leg that leads to this station."""
        traverse = self.traverse
        if traverse is None:
            raise BadValueError("This record belongs to a traverse. Put 'TB backsight' above it.")
        if traverse.station is not None:
            place, self.place = self.place, traverse.place
            self._add(traverse.leg, traverse.station, station, traverse.backsight)
            self.place, traverse.backsight = place, traverse.station
        traverse.station, traverse.place, traverse.leg = station, self.place, ()
        return traverse

    def _traverse_station(self, station: str, words: list[str]) -> None:
        traverse = self._arrive(station)
        first = kinds.AZIMUTH if self.options.is_map_mode else kinds.ANGLE
        leg = self._measures([first, *self._distance_and_vertical()], words)
        if traverse.backsight is None and any(own.kind is kinds.ANGLE for own in leg):
            raise BadValueError("This angle has no backsight. Name one after TB.")
        traverse.leg = leg

    def _end_traverse(self, station: str, words: list[str]) -> None:
        traverse = self._arrive(station)
        self.traverse = None
        if not words:
            return
        if len(words) < 2 or self.options.is_map_mode or split_quadrant(words[1]) or parse_dms(words[1]) is not None:
            raise BadValueError(
                "TE takes a closing angle and then the foresight's name. For a closing bearing, name a mark here "
                "and hold the bearing to it in a B record."
            )
        if traverse.backsight is None:
            raise BadValueError("This angle has no backsight. Name one after TB.")
        self._add(self._measures([kinds.ANGLE], [words[0], *words[2:]]), station, words[1], traverse.backsight)


def _nothing_more(words: list[str]) -> None:
    if words:
        raise BadValueError(f"{quoted(words[0])} is one item too many. Remove it, or put a # before it.")
