"""Sorts the records of a GSI file into stations, shots, coordinates and staff readings."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from neupunkt.formats.fieldbook.levelling import READINGS, Levelling, Reading
from neupunkt.formats.fieldbook.positions import Origin, Position, add_positions
from neupunkt.formats.fieldbook.rounds import Setup, Shot
from neupunkt.formats.fieldbook.sights import add_setups
from neupunkt.formats.gsi.words import Record, Values, split_record, text_of
from neupunkt.formats.import_context import ImportContext
from neupunkt.messages import BadValueError, listing
from neupunkt.model.builder import NetworkBuilder
from neupunkt.model.network import Network
from neupunkt.model.problems import counted
from neupunkt.model.units import METRES_PER

NAME, STATION_NAME, CODE = 11, 16, 41
DIRECTION, ZENITH, SLOPE, DISTANCE, HEIGHT_DIFFERENCE = 21, 22, 31, 32, 33
TARGET_COORDINATES, STATION_COORDINATES = (81, 82, 83), (84, 85, 86)
TARGET_HEIGHT, INSTRUMENT_HEIGHT = 87, 88
_MEASURED = (DIRECTION, ZENITH, SLOPE, DISTANCE, HEIGHT_DIFFERENCE)
_CORRECTIONS = (51, 58, 59)
# Serial numbers, dates, remarks, and what the instrument derived from the readings.
_WITHOUT_BEARING = {12, 13, 17, 18, 19, 25, *range(42, 50), 52, 53, *range(71, 80), 390, 391, 392, *range(571, 575)}
_KNOWN = {
    *(NAME, STATION_NAME, CODE, TARGET_HEIGHT, INSTRUMENT_HEIGHT),
    *(*_MEASURED, *TARGET_COORDINATES, *STATION_COORDINATES, *_CORRECTIONS, *READINGS, *_WITHOUT_BEARING),
}
_STATION_CODES, _TARGET_HEIGHT_CODE = ("2", "21"), "3"
_LEVELLING_CODE = re.compile(r"\?\.+\d+")


def read_gsi(text: str, context: ImportContext, others: Sequence[Network] = ()) -> Network:
    """`others` are the files of the same project that were read before."""
    return _Reader(context, others).read(text)


class _Reader:
    def __init__(self, context: ImportContext, others: Sequence[Network]) -> None:
        self.context, self.others = context, others
        names = {name for other in others for name in other.names}
        bare = Counter(name.lstrip("0") for name in names)
        self.padded_names = {own: name for name in names if (own := name.lstrip("0")) != name and bare[own] == 1}
        self.builder = NetworkBuilder(context.source)
        self.values = Values(context)
        self.levelling = Levelling(self.builder)
        self.setups: list[Setup] = []
        self.positions: list[Position] = []
        self.station_position: tuple[str, ...] = ()
        self.instrument_height_m = self.target_height_m = 0.0
        # What one unit of a height in a code record is: such a word has no unit digit.
        self.coded_unit_m = 1.0
        self.is_levelling = False
        # For each remark on the whole file, the lines that it concerns.
        self.remarks: dict[str, set[int]] = {}
        self.unknown_codes: dict[str, int] = {}
        self.unknown_words: dict[int, int] = {}

    def read(self, text: str) -> Network:
        builder, records = self.builder, []
        for builder.line, line in enumerate(text.split("\n"), start=1):
            try:
                records += [(builder.line, split_record(line.strip()))] if line.strip() else []
            except BadValueError as error:
                builder.report(error)
        feet = (line for line, record in records if any(record.get(own, "." * 6)[5] in "17" for own in (31, 32, 87)))
        if (first_in_feet := next(feet, None)) and not any(
            record.get(SLOPE, "." * 6)[5] in "068" for _, record in records
        ):
            self.coded_unit_m = METRES_PER[self.context.foot(first_in_feet)]
        for builder.line, record in records:
            self.values.line = builder.line
            try:
                self._record(record)
            except BadValueError as error:
                builder.report(error)
            builder.settings = replace(builder.settings, units=self.values.units)
        previews = self.context.previews
        previews += add_positions(self.positions, builder, self.context, self.others)
        if setups := [setup for setup in self.setups if setup.shots]:
            previews.append(add_setups(setups, builder))
        previews += self.levelling.finish()
        self._report_remarks()
        if not builder.points and not self._has_coordinates():
            builder.report("The file holds no shots, coordinates or staff readings. Check what was exported.", line=1)
        return builder.build()

    def _has_coordinates(self) -> bool:
        return any(not math.isnan(value) for position in self.positions for value in position.coordinates)

    def _record(self, record: Record) -> None:
        for index in record.keys() - _KNOWN:
            self.unknown_words.setdefault(index, self.builder.line)
        if CODE in record and NAME not in record:
            self._code(record)
        elif any(index in record for index in READINGS):
            self._staff_reading(record)
        elif self._is_shot(record):
            self._shot(record)
        elif self._is_station(record):
            self._station(self._name(record.get(STATION_NAME) or record[NAME]), record)
        else:
            self._take_heights(record)
            is_derived = self.is_levelling and (self.levelling.readings or self.levelling.rows) and 81 not in record
            if NAME in record and not (is_derived and record.get(83, "." * 5)[4] not in "15"):
                self._position(self._name(record[NAME]), record, TARGET_COORDINATES, "stored")

    def _is_shot(self, record: Record) -> bool:
        """A station record may hold the circle's reading too, and a shot may repeat its station's coordinates."""
        if not any(index in record for index in _MEASURED):
            return False
        has_distance = any(self.values.length(record, index) > 0 for index in (SLOPE, DISTANCE))
        if has_distance or not self._station_words(record):
            return True
        is_set_up_again = NAME in record and any(own.station == self._name(record[NAME]) for own in self.setups[-1:])
        return self._station_words(record) == self.station_position and not is_set_up_again

    def _is_station(self, record: Record) -> bool:
        """A stored point may carry the instrument height too."""
        has_only_height = INSTRUMENT_HEIGHT in record and not any(index in record for index in TARGET_COORDINATES)
        return STATION_NAME in record or (NAME in record and (has_only_height or bool(self._station_words(record))))

    def _name(self, word: str) -> str:
        name = text_of(word)
        if name in self.padded_names:
            self._remark("GSI cannot tell leading zeros from padding, so names take them from the other files")
        return self.padded_names.get(name, name)

    def _station_words(self, record: Record) -> tuple[str, ...]:
        return tuple(record[index][6] + text_of(record[index]) for index in STATION_COORDINATES if index in record)

    def _code(self, record: Record) -> None:
        code = text_of(record[CODE])
        if _LEVELLING_CODE.fullmatch(code):
            self.is_levelling = True
            self.levelling.begin_line()
        elif code in _STATION_CODES:
            if 42 not in record:
                raise BadValueError("This code begins a station, but word 42 with its name is missing. Add it.")
            self._station(self._name(record[42]), {})
            self.instrument_height_m = self._coded_height(record, 43, 0.0)
            self.target_height_m = self._coded_height(record, 44, self.target_height_m)
        elif code == _TARGET_HEIGHT_CODE:
            self.target_height_m = self._coded_height(record, 42, self.target_height_m)
        else:
            self.unknown_codes.setdefault(code, self.builder.line)

    def _coded_height(self, record: Record, index: int, otherwise: float) -> float:
        height = self.values.coded_height(record, index)
        return otherwise if math.isnan(height) else height * (self.coded_unit_m if record[index][5] == "." else 1.0)

    def _station(self, name: str, record: Record) -> None:
        self.is_levelling = False
        # One station may be written on two lines, such as a code record and then its coordinates.
        if not (self.setups and self.setups[-1].station == name and not self.setups[-1].shots):
            self.setups.append(Setup(name, self.builder.line))
            self.instrument_height_m = 0.0
        self.station_position = self._station_words(record)
        self._take_heights(record)
        self._position(name, record, STATION_COORDINATES, "station")

    def _take_heights(self, record: Record) -> None:
        if not math.isnan(height_m := self.values.length(record, INSTRUMENT_HEIGHT)):
            self.instrument_height_m = height_m
        if not math.isnan(height_m := self.values.length(record, TARGET_HEIGHT)):
            self.target_height_m = height_m

    def _position(self, name: str, record: Record, words: tuple[int, ...], origin: Origin) -> None:
        coordinates = tuple(self.values.length(record, index) for index in words)
        self.positions.append(Position(self.builder.line, name, coordinates, origin))
        if len(record.get(words[0], "")) == 15 and max(map(abs, coordinates[:2])) >= 1e4:
            self._remark("GSI-8 has room for eight digits, so large coordinates may have lost their first ones")

    def _shot(self, record: Record) -> None:
        if NAME not in record:
            raise BadValueError("This shot has no word 11, which names its target. Add it, or remove the line.")
        self._ensure_station(record)
        self._take_heights(record)
        target, setup, values = self._name(record[NAME]), self.setups[-1], self.values
        direction, zenith = values.angle(record, DIRECTION), values.angle(record, ZENITH)
        slope, distance = (values.length(record, index) or math.nan for index in (SLOPE, DISTANCE))
        if zenith < 0:
            raise BadValueError("Word 22 is below zero, so it is no zenith angle. Export zenith angles.")
        is_face_two = zenith > math.pi
        measured = {
            "direction": direction + math.pi * is_face_two,
            "zenith": math.tau - zenith if is_face_two else zenith,
        }
        # Of what the instrument derived from one measurement, only the measurement counts.
        if not math.isnan(slope) and (not math.isnan(zenith) or math.isnan(distance)):
            measured["slope"] = slope
        else:
            measured["distance"] = distance
        has_distance = not (math.isnan(slope) and math.isnan(distance))
        if math.isnan(zenith) and has_distance:
            measured["dh"] = values.length(record, HEIGHT_DIFFERENCE)
        if any(record.get(index, "")[7:].strip("0+-") for index in _CORRECTIONS):
            self._remark("The ppm and the prism constant are taken to be in the distances already")
        measured = {key: value for key, value in measured.items() if not math.isnan(value)}
        if target == setup.station or not measured:
            why = f"has the name of its own station, {target}" if measured else "holds no reading"
            self.builder.report(f"This shot {why}, so it is left out.", "warning")
            return
        heights = self.instrument_height_m, self.target_height_m
        setup.shots.append(Shot(self.builder.line, target, measured, *heights, is_face_two))
        if has_distance:
            self._position(target, record, TARGET_COORDINATES, "shot")

    def _ensure_station(self, record: Record) -> None:
        words, named = self._station_words(record), record.get(STATION_NAME)
        if named and (not self.setups or self._name(named) != self.setups[-1].station):
            self._station(self._name(named), record)
        elif self.setups and words and not self.station_position:
            self.station_position = words
            self._position(self.setups[-1].station, record, STATION_COORDINATES, "station")
        elif not self.setups or words not in ((), self.station_position):
            # The file's name keeps the stations of several such files apart.
            stem = PurePath(self.builder.source or "").stem
            name = "-".join(filter(None, ("station", re.sub(r"\W+", "-", stem), str(len(self.setups) or ""))))
            message = f"No record names the station of this shot and those after it, so it is called {name}."
            self.builder.report(f"{message} Check that they were all taken from one set-up.", "warning")
            self._station(name, record)

    def _staff_reading(self, record: Record) -> None:
        index = next(index for index in READINGS if index in record)
        staff_m = self.values.length(record, index)
        if NAME not in record or math.isnan(staff_m):
            raise BadValueError("This staff reading lacks its point (word 11) or its value. Complete or remove it.")
        self.is_levelling = True
        sight_m = self.values.length(record, DISTANCE)
        self.levelling.add(index, Reading(self.builder.line, self._name(record[NAME]), staff_m, sight_m))

    def _remark(self, text: str) -> None:
        self.remarks.setdefault(text, set()).add(self.builder.line)

    def _report_remarks(self) -> None:
        report = self.builder.report
        for text, lines in self.remarks.items():
            report(f"{text} ({counted(len(lines), 'line')}).", "note", min(lines))
        if self.unknown_codes:
            message = f"Code records other than 2, 21 and 3 are not used: {listing(self.unknown_codes)}."
            remedy = "If one of them begins a station, change its word 41 to 21."
            report(f"{message} {remedy}", "warning", min(self.unknown_codes.values()))
        if self.unknown_words:
            message = f"Words that are not known, and so not used: {listing(map(str, sorted(self.unknown_words)))}."
            report(message, "warning", min(self.unknown_words.values()))
        zeniths = [shot.values["zenith"] for setup in self.setups for shot in setup.shots if "zenith" in shot.values]
        if len(zeniths) > 2 and all(math.sin(zenith) < 0.5 for zenith in zeniths):
            report("All vertical readings are near zero, so they look like elevation angles. Check that.", "warning", 1)
