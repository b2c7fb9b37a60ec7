"""What an instrument's reader fills: readings as they were taken, in metres and radians, each with its line."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from neupunkt.messages import BadValueError, Coded
from neupunkt.model import kinds
from neupunkt.model.builder import NAN, NetworkBuilder
from neupunkt.model.kinds import Kind
from neupunkt.model.problems import Problem, Severity
from neupunkt.model.units import Units

# What a shot can hold, in the order of its rows in the network.
SHOT_KINDS = (kinds.DIRECTION, kinds.ZENITH, kinds.SLOPE, kinds.DISTANCE, kinds.LEVELLED)

Origin = Literal["station", "stored", "shot"]


@dataclass(frozen=True)
class Shot:
    """One pointing, in either face. `readings` lacks what was not measured, and what was only derived."""

    line: int
    target: str
    readings: Mapping[Kind, float]
    instrument_height_m: float = 0.0
    target_height_m: float = 0.0


@dataclass
class Setup:
    """One centring of a total station, with its shots in the order of taking."""

    line: int
    station: str
    shots: list[Shot] = field(default_factory=list)

    def can_use(self, shot: Shot) -> bool:
        return bool(shot.readings) and shot.target != self.station


@dataclass(frozen=True)
class StaffReading:
    line: int
    point: str
    staff_m: float
    sight_m: float = NAN


@dataclass
class LevelSetup:
    """One set-up of a level. The back and the fore staff may each be read twice, the first reading first."""

    backsights: list[StaffReading] = field(default_factory=list)
    foresights: list[StaffReading] = field(default_factory=list)
    intermediates: list[StaffReading] = field(default_factory=list)

    @property
    def readings(self) -> list[StaffReading]:
        """In the order of the file."""
        return sorted([*self.backsights, *self.foresights, *self.intermediates], key=lambda reading: reading.line)

    @property
    def is_complete(self) -> bool:
        return bool(self.backsights and (self.foresights or self.intermediates))


@dataclass
class LevelRun:
    setups: list[LevelSetup] = field(default_factory=list)


@dataclass(frozen=True)
class Position:
    """Of a station, of a stored point, or as the instrument computed it from a shot."""

    line: int
    name: str
    # East, north and height, NaN where not given.
    coordinates: tuple[float, ...]
    origin: Origin


class PositionOptions(NamedTuple):
    """The keys of the import options that settle a book's coordinates."""

    # What they are: "start", "fixed" or "ignore".
    use: str
    # Which count if a point is stored again: "first" or "last".
    repeats: str


@dataclass
class FieldBook:
    # As a message would name it.
    format_name: str
    position_options: PositionOptions
    source: str | None = None
    # Those that the file writes, and the project will.
    units: Units = field(default_factory=Units)
    setups: list[Setup] = field(default_factory=list)
    level_runs: list[LevelRun] = field(default_factory=list)
    positions: list[Position] = field(default_factory=list)
    # Names that may have lost leading zeros with the format's padding, and the lines on which they stand.
    unpadded_names: dict[str, set[int]] = field(default_factory=dict)
    # Of single records. An error among them refuses the file, once the reduction has added its own.
    problems: list[Problem] = field(default_factory=list)
    # On the file as a whole. They are told after whatever else concerns their line.
    remarks: list[Problem] = field(default_factory=list)

    def __post_init__(self) -> None:
        # A builder keeps the list, so that reading stops after as many errors as in any other format.
        self._log = NetworkBuilder(self.source)
        self._log.problems = self.problems

    def report(self, message: Coded | BadValueError, line: int, severity: Severity = "error") -> None:
        self._log.report(message, severity, line)

    def remark(self, message: Coded, line: int, severity: Severity) -> None:
        self.remarks.append(Problem(message, line, severity, self.source))
