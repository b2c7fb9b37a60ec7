"""How every reader makes a Network, so that all formats share the same checks."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from neupunkt.arrays import Floats
from neupunkt.messages import BadValueError, quoted
from neupunkt.model import limits
from neupunkt.model.kinds import DIRECTION, DISTANCE, SLOPE, ZENITH, Kind
from neupunkt.model.network import NO_POINT, CovarianceBlock, Network, Observations, Point, Role
from neupunkt.model.problems import Problem, ProblemError, Severity
from neupunkt.model.settings import Settings
from neupunkt.model.units import AXIS_NAMES

NAN = math.nan
_MOST_ERRORS = 200
_SMALLEST_SD, _LARGEST_SD = 1e-15, 1e9
_SAME_COORDINATE_M = 1e-6
_CHUNK_ROWS = 20_000
_INTEGER_COLUMNS, _COLUMNS = 7, 13


class NetworkBuilder:
    """Collects points, observations and problems. Set `line` before each record.

    Methods raise BadValueError for a fault in one record; pass it to `report` and read on.
    """

    def __init__(self, source: str | None = None) -> None:
        self.source = source
        self.line = 0
        self.settings = Settings()
        self.problems: list[Problem] = []
        self.points: list[Point] = []
        self.indices: dict[str, int] = {}
        self.blocks: list[CovarianceBlock] = []
        # Full chunks become arrays at once, since a million tuples would take ten times the memory.
        self._chunks: list[Floats] = []
        self._rows: list[tuple[float, ...]] = []
        self._setups: dict[tuple[int, object], int] = {}
        self._current_setup = object()
        self._errors = 0

    @property
    def row_count(self) -> int:
        return len(self._chunks) * _CHUNK_ROWS + len(self._rows)

    @property
    def setup_key(self) -> object:
        """With this, `new_setup` returns to the present set of directions."""
        return self._current_setup

    def report(self, message: object, severity: Severity = "error", line: int | None = None) -> None:
        self.problems.append(Problem(str(message), line or self.line or None, severity, self.source))
        self._errors += severity == "error"
        if self._errors >= _MOST_ERRORS:
            stop = Problem(f"Reading stopped after {_MOST_ERRORS} errors. Mend these first.", source=self.source)
            raise ProblemError([*self.problems, stop])

    def index(self, name: str) -> int:
        """The point's index. A name not met before becomes a new point."""
        index = self.indices.get(name)
        if index is None:
            if not name.strip() or not name.isprintable():
                raise BadValueError(f"{quoted(name)} cannot be a point's name. Use at least one visible character.")
            index = self.indices[name] = len(self.points)
            if index >= limits.MAX_POINTS:
                self._refuse(f"{limits.MAX_POINTS:,} points")
            self.points.append(Point(name, line=self.line))
        return index

    def declare(
        self,
        name: str,
        coordinates: Sequence[float] = (NAN, NAN, NAN),
        roles: Sequence[Role] = (Role.NEW,) * 3,
        covariance: Floats | None = None,
        label: str = "",
    ) -> None:
        """Gives a point its east, north and height (NaN for none) and their roles. Repeats must agree."""
        for axis, value in enumerate(coordinates):
            if abs(value) > limits.MAX_LENGTH_M:
                raise BadValueError(f"The {AXIS_NAMES[axis]} coordinate of {name} is too large. Check its digits.")
        index = self.index(name)
        point = Point(name, tuple(coordinates), tuple(roles), covariance, label, self.line, declared=True)
        self.points[index] = merged_point(self.points[index], point)

    def new_setup(self, key: object = None) -> None:
        """Directions from here on get a new orientation, or that of the earlier ones with the same key and station."""
        self._current_setup = object() if key is None else key

    def observe(
        self,
        kind: Kind,
        station: str,
        target: str | None,
        value: float,
        sd: float = NAN,
        *,
        backsight: str | None = None,
        instrument_height: float = 0.0,
        target_height: float = 0.0,
        length: float = NAN,
        off: bool = False,
    ) -> None:
        """Adds one row, in metres or clockwise radians. A NaN value is planned, and a NaN sd takes the default."""
        if station in (target, backsight) or (backsight is not None and backsight == target):
            twice = station if station in (target, backsight) else target
            raise BadValueError(f"This {kind.label} names {twice} twice. Its points must differ.")
        if sd < _SMALLEST_SD or sd > _LARGEST_SD:
            raise BadValueError(
                "A standard deviation must be above zero and of a plausible size. Correct or remove it."
            )
        if abs(value) + abs(instrument_height) + abs(target_height) > limits.MAX_LENGTH_M:
            raise BadValueError(f"This {kind.label} holds a number that is too large. Check its digits.")
        if value < _SAME_COORDINATE_M and (kind is DISTANCE or kind is SLOPE):
            raise BadValueError(f"A {kind.label} must be above zero. Correct it, or remove it if it was not measured.")
        if length <= 0 or length > limits.MAX_LENGTH_M:
            raise BadValueError("The length of a levelling line must be above zero. Correct or remove it.")
        if kind is ZENITH:
            if value < 0 or value > math.tau:
                raise BadValueError("A zenith angle lies between zero and a full circle. Is this an elevation angle?")
            value = math.tau - value if value > math.pi else value
        start = self.index(station)
        end = NO_POINT if target is None else self.index(target)
        back = NO_POINT if backsight is None else self.index(backsight)
        setup = self._setups.setdefault((start, self._current_setup), len(self._setups)) if kind is DIRECTION else -1
        row = (
            kind.code,
            start,
            end,
            back,
            setup,
            self.line,
            0,
            value,
            sd,
            instrument_height,
            target_height,
            length,
            off,
        )
        self._rows.append(row)
        if len(self._rows) == _CHUNK_ROWS:
            self._chunks.append(np.array(self._rows, dtype=float))
            self._rows = []
            if self.row_count > limits.MAX_OBSERVATIONS:
                self._refuse(f"{limits.MAX_OBSERVATIONS:,} observations")

    def correlate(self, matrix: Floats, rows_after: int = 0) -> None:
        """Gives the last rows this covariance, in metres and clockwise radians. It replaces their sd."""
        first = self.row_count - rows_after - len(matrix)
        if first < (self.blocks[-1].first + len(self.blocks[-1].matrix) if self.blocks else 0):
            raise BadValueError("This covariance reaches back to values that already have one. Correct its size.")
        require_positive_definite(matrix)
        self.blocks.append(CovarianceBlock(first, matrix))

    def correlate_band(self, numbers: Sequence[float], widths: Sequence[int], units: Sequence[float]) -> None:
        """The same from the upper triangle by rows, each `widths` long from its diagonal, in signed `units`.

        A long band falls apart into blocks wherever nothing is correlated across a row.
        """
        rows = np.repeat(np.arange(len(widths)), widths)
        columns = rows + np.arange(len(rows)) - np.repeat(np.cumsum(widths) - widths, widths)
        values = np.array(numbers) * np.array(units)[rows] * np.array(units)[columns]
        reach = np.arange(len(widths))
        np.maximum.at(reach, rows[values != 0], columns[values != 0])
        first = 0
        for last in np.flatnonzero(np.maximum.accumulate(reach) == np.arange(len(widths))).tolist():
            if last - first >= limits.MAX_CORRELATED:
                raise BadValueError(
                    f"A covariance can tie at most {limits.MAX_CORRELATED:,} values together. Split it."
                )
            own = np.arange(*np.searchsorted(rows, [first, last + 1]))
            own = own[columns[own] <= last]
            matrix = np.zeros((last + 1 - first,) * 2)
            matrix[rows[own] - first, columns[own] - first] = values[own]
            matrix[columns[own] - first, rows[own] - first] = values[own]
            self.correlate(matrix, len(widths) - last - 1)
            first = last + 1

    def build(self) -> Network:
        """The network, or a ProblemError with every problem if any is an error."""
        for point in self.points:
            for axis, role in enumerate(point.roles):
                if role is Role.FIXED and math.isnan(point.coordinates[axis]):
                    missing = f"{point.name} is fixed but has no {AXIS_NAMES[axis]} coordinate."
                    self.report(f"{missing} Give it, or do not fix the point.", line=point.line)
                    break
        problems = tuple(sorted(self.problems, key=lambda problem: problem.line or 0))
        if self._errors:
            raise ProblemError(problems)
        table = np.vstack([*self._chunks, np.array(self._rows, dtype=float).reshape(-1, _COLUMNS)])
        kind, station, target, back, setup, line, source = table[:, :_INTEGER_COLUMNS].T.astype(np.int32, order="C")
        value, sd, instrument, reflector, length, off = table[:, _INTEGER_COLUMNS:].T.copy()
        for block in self.blocks:
            sd[block.rows] = np.sqrt(block.matrix.diagonal())
        rows = Observations(
            kind, station, target, back, setup, line, source, value, sd, instrument, reflector, length, off > 0
        )
        correlated = tuple(block for block in self.blocks if np.count_nonzero(block.matrix) > len(block.matrix))
        return Network(tuple(self.points), rows, self.settings, correlated, problems, (self.source,))

    def _refuse(self, limit: str) -> None:
        remedy = "Use the command line, which takes more." if limits.IN_BROWSER else "Split the network."
        raise ProblemError(Problem(f"The project has more than {limit}. {remedy}", self.line, source=self.source))


def require_positive_definite(matrix: Floats) -> None:
    variances = matrix.diagonal()
    if np.all(variances >= _SMALLEST_SD**2) and np.all(np.abs(matrix) <= _LARGEST_SD**2):
        sds = np.sqrt(variances)
        try:
            if np.linalg.cholesky(matrix / np.outer(sds, sds)).diagonal().min() > 1e-6:
                return
        except np.linalg.LinAlgError:
            pass
    raise BadValueError(
        "This covariance is not positive definite. Check that each variance is above zero, "
        "that no correlation reaches 1, and that the numbers are in the right order."
    )


def merged_point(earlier: Point, later: Point) -> Point:
    """Two mentions of one point. They may add to each other, but not differ."""
    if not earlier.declared or not later.declared:
        return later if later.declared else earlier
    coordinates, roles = [], []
    for axis, (old, new) in enumerate(zip(earlier.coordinates, later.coordinates, strict=True)):
        stated = {earlier.roles[axis], later.roles[axis]} - {Role.NEW}
        if abs(old - new) > _SAME_COORDINATE_M or len(stated) > 1:
            what = "role" if len(stated) > 1 else f"{AXIS_NAMES[axis]} coordinate"
            raise BadValueError(
                f"Point {later.name} was given before, on line {earlier.line}, with another {what}. "
                "Remove one of the two, or rename it if it is another point."
            )
        coordinates.append(new if math.isnan(old) else old)
        roles.append(stated.pop() if stated else Role.NEW)
    covariance = later.covariance if earlier.covariance is None else earlier.covariance
    if earlier.covariance is not None and later.covariance is not None:
        if not np.any(earlier.covariance.diagonal() * later.covariance.diagonal()):
            covariance = earlier.covariance + later.covariance
        elif not np.allclose(earlier.covariance, later.covariance, atol=0):
            raise BadValueError(f"Point {later.name} was given another error on line {earlier.line}. Keep one of them.")
    label = earlier.label or later.label
    return replace(earlier, coordinates=tuple(coordinates), roles=tuple(roles), covariance=covariance, label=label)
