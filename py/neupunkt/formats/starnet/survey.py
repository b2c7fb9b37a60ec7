"""The observations wait here until all is read, since only then is a name known for a sideshot or a mark."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from neupunkt.formats.starnet.measures import FREE, HELD, Measure
from neupunkt.messages import BadValueError, coded
from neupunkt.model import kinds
from neupunkt.model.builder import NAN, NetworkBuilder

# The file's number, and the line.
Place = tuple[int, int]

_AS_AZIMUTH = coded("starnet-angle-as-azimuth", "This angle from a fixed bearing is written as an azimuth.")
_SIDESHOT_OCCUPIED = coded(
    "starnet-sideshot-occupied", "A sideshot cannot be occupied or backsighted. Measure that point with M."
)


@dataclass(frozen=True)
class Entry:
    """A backsight that is a number is a fixed bearing to it."""

    place: Place
    measure: Measure
    station: str
    target: str | None
    backsight: str | float | None = None
    set_number: int = 0
    length_m: float = NAN
    is_sideshot: bool = False


class Survey:
    def __init__(self, builder: NetworkBuilder, sources: list[str | None]) -> None:
        self.builder, self.sources = builder, sources
        self.entries: list[Entry] = []

    def observe_all(self, angle_sd: float) -> list[int]:
        """Gives the number of each row's file. An angle that becomes an azimuth keeps the angles' `angle_sd`."""
        files = []
        for entry in self._with_sideshots_apart(list(self._without_azimuth_marks())):
            self._go_to(entry)
            measure = entry.measure
            if isinstance(entry.backsight, float):
                sd = angle_sd if math.isnan(measure.sd) else measure.sd
                value = (entry.backsight + measure.value) % math.tau
                measure = replace(measure, kind=kinds.AZIMUTH, value=value, sd=sd)
                self.builder.report(_AS_AZIMUTH, "note")
            self.builder.new_setup(entry.set_number)
            try:
                self.builder.observe(
                    measure.kind,
                    entry.station,
                    entry.target,
                    measure.value,
                    measure.sd,
                    backsight=entry.backsight if isinstance(entry.backsight, str) else None,
                    instrument_height=measure.instrument_height_m,
                    target_height=measure.target_height_m,
                    length=entry.length_m,
                    off=measure.marker == FREE,
                )
                files.append(entry.place[0])
            except BadValueError as error:
                self.builder.report(error)
        return files

    def _go_to(self, entry: Entry) -> None:
        self.builder.source, self.builder.line = self.sources[entry.place[0]], entry.place[1]

    def _without_azimuth_marks(self) -> Iterator[Entry]:
        """A name with only a held bearing and angles from one station has no position. It stands for that bearing."""
        marks: dict[str | None, tuple[str, float]] = {}
        for entry in self.entries:
            if entry.measure.kind.from_north and entry.measure.marker == HELD:
                marks.setdefault(entry.target, (entry.station, entry.measure.value))
                marks.setdefault(entry.station, (entry.target or "", entry.measure.value + math.pi))
        uses = Counter(
            name
            for entry in self.entries
            for name in (entry.station, entry.target, entry.backsight)
            if name in marks and not (entry.measure.kind.form == "angle" and marks[name][0] == entry.station)
        )
        angles = [entry for entry in self.entries if entry.backsight is not None]
        in_angles = {name for entry in angles for name in (entry.target, entry.backsight)}
        marks = {
            name: (station, bearing)
            for name, (station, bearing) in marks.items()
            if uses[name] == 1 and name in in_angles and name not in self.builder.indices and not math.isnan(bearing)
        }
        for entry in self.entries:
            measure, backsight = entry.measure, entry.backsight
            if isinstance(backsight, str) and backsight in marks:
                yield replace(entry, backsight=marks[backsight][1])
            elif isinstance(backsight, str) and entry.target in marks:
                turned = replace(measure, value=-measure.value)
                yield replace(entry, measure=turned, target=backsight, backsight=marks[entry.target][1])
            elif not measure.kind.from_north or marks.keys().isdisjoint((entry.station, entry.target)):
                yield entry

    def _with_sideshots_apart(self, entries: list[Entry]) -> Iterator[Entry]:
        """A sideshot takes no part in the adjustment, so one that reuses a name becomes a point of its own."""
        adjusted = [entry for entry in entries if not entry.is_sideshot]
        network = {name for entry in adjusted for name in (entry.station, entry.target, entry.backsight)}
        taken = network | set(self.builder.indices)
        only_shot = {entry.target for entry in entries if entry.is_sideshot} - taken
        names: dict[Place, str] = {}
        for entry in entries:
            if entry.is_sideshot and entry.place not in names:
                self._go_to(entry)
                name, count = entry.target or "", 1
                if entry.station in only_shot or entry.backsight in only_shot:
                    self.builder.report(_SIDESHOT_OCCUPIED)
                while name in taken or (count > 1 and name in only_shot):
                    count += 1
                    name = f"{entry.target}({count})"
                if count > 1:
                    message = coded(
                        "starnet-sideshot-renamed",
                        "The name {name} is in use, so this sideshot is called {new_name}.",
                        name=entry.target,
                        new_name=name,
                    )
                    self.builder.report(message, "note")
                names[entry.place] = name
                taken.add(name)
            yield replace(entry, target=names[entry.place]) if entry.is_sideshot else entry
