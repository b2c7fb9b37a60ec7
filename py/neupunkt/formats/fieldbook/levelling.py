"""The staff readings of a digital level, as height differences."""

import math
from dataclasses import dataclass
from statistics import fmean

from neupunkt.formats.import_context import Preview
from neupunkt.messages import BadValueError, listing
from neupunkt.messages.numbers import trimmed
from neupunkt.model.builder import NAN, NetworkBuilder
from neupunkt.model.kinds import LEVELLED
from neupunkt.model.problems import counted

BACK, FORE, INTERMEDIATE, SET_OUT, SECOND_BACK, SECOND_FORE = 331, 332, 333, 334, 335, 336
READINGS = (BACK, FORE, INTERMEDIATE, SET_OUT, SECOND_BACK, SECOND_FORE)
_MOST_PREVIEW_ROWS = 500
# The two height differences of one set-up should agree far better than this.
_APART_M = 0.002


@dataclass(frozen=True)
class Reading:
    line: int
    point: str
    staff_m: float
    sight_m: float


class Levelling:
    """The readings of a set-up may come in any order. It ends when its first back or fore reading comes again."""

    def __init__(self, builder: NetworkBuilder) -> None:
        self.builder = builder
        self.readings: dict[int, Reading] = {}
        self.intermediates: list[Reading] = []
        self.rows: list[tuple[str, str, float, float, float]] = []
        self.line_number = 0
        self.line_of: dict[str, int] = {}
        self.shared: dict[str, None] = {}

    def begin_line(self) -> None:
        self.end_setup()
        self.line_number += 1

    def add(self, index: int, reading: Reading) -> None:
        if self.line_of.setdefault(reading.point, self.line_number) != self.line_number:
            self.shared[reading.point] = None
        if index in (INTERMEDIATE, SET_OUT):
            self.intermediates.append(reading)
            return
        if index in self.readings:
            self.end_setup()
        self.readings[index] = reading

    def end_setup(self) -> None:
        readings, intermediates, line = self.readings, self.intermediates, self.builder.line
        self.readings, self.intermediates = {}, []
        backs, fores = (
            [readings[own] for own in pair if own in readings] for pair in ((BACK, SECOND_BACK), (FORE, SECOND_FORE))
        )
        if not readings and not intermediates:
            return
        self.builder.line = min(reading.line for reading in [*readings.values(), *intermediates])
        try:
            if not backs or not (fores or intermediates):
                lacking = "foresight" if backs else "backsight"
                self.builder.report(f"This set-up of the level has no {lacking}, so it is left out.", "warning")
                return
            for sights in [fores] * bool(fores) + [[reading] for reading in intermediates]:
                self._observe(backs, sights)
        except BadValueError as error:
            self.builder.report(error)
        finally:
            self.builder.line = line

    def finish(self) -> list[Preview]:
        self.end_setup()
        if self.shared:
            message = f"Several levelling lines pass through {listing(self.shared)}. Each name is taken as one point."
            self.builder.report(f"{message} Rename turning points that only share a number.", "warning", 1)
        units = self.builder.settings.units
        rows = [
            [
                back,
                fore,
                trimmed(dh / units.length_m, 5, 5),
                "" if math.isnan(length) else trimmed(length / units.length_m, 1, 1),
                "" if math.isnan(apart) else trimmed(apart / units.small_length_m, units.small_length_decimals + 1),
            ]
            for back, fore, dh, length, apart in self.rows[:_MOST_PREVIEW_ROWS]
        ]
        headers = [
            "From",
            "To",
            f"dh [{units.length}]",
            f"Length [{units.length}]",
            f"First − second [{units.small_length}]",
        ]
        caption = f"{self.builder.source or 'The text'}: {counted(len(self.rows), 'levelled height difference')}"
        return [Preview(caption, headers, rows, 2)] * bool(rows)

    def _observe(self, backs: list[Reading], fores: list[Reading]) -> None:
        for readings in (backs, fores):
            if readings[0].point != readings[-1].point:
                raise BadValueError(
                    f"The two readings of one staff name {readings[0].point} and {readings[-1].point}. "
                    "Is a line missing, or a name wrong?"
                )
        dh = fmean(reading.staff_m for reading in backs) - fmean(reading.staff_m for reading in fores)
        length = fmean(reading.sight_m for reading in backs) + fmean(reading.sight_m for reading in fores)
        apart = NAN
        if len(backs) == len(fores) == 2:
            apart = (backs[0].staff_m - fores[0].staff_m) - (backs[1].staff_m - fores[1].staff_m)
        if abs(apart) > _APART_M:
            shown = self.builder.settings.units.show_small_length(abs(apart))
            self.builder.report(f"The two height differences of this set-up differ by {shown}. Check them.", "warning")
        self.builder.observe(LEVELLED, backs[0].point, fores[0].point, dh, length=length if length > 0 else NAN)
        self.rows.append((backs[0].point, fores[0].point, dh, length, apart))
