"""The equations of a small project in full, and equations as a student types them."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from neupunkt.adjustment.equations import OFFSET, SCALE, Equations
from neupunkt.adjustment.reliability import design_rows
from neupunkt.adjustment.result import Result
from neupunkt.arrays import Floats, Ints
from neupunkt.formats.values import parse_number
from neupunkt.geodesy.angles import signed_angle
from neupunkt.messages import BadValueError
from neupunkt.methods.cholesky_table import NormalEquations
from neupunkt.model.problems import counted
from neupunkt.model.units import AXIS_NAMES, HEIGHT

UnknownKind = Literal["coordinate", "orientation", "scale", "offset"]

MOST_UNKNOWNS, MOST_ROWS = 16, 120
# One step from the approximate coordinates must come this near to the iterated result.
_LINEAR_M = 2e-5
# Outside this range of its diagonal, three decimals would show either N or its inverse as noughts.
_LEAST_DIAGONAL, _MOST_DIAGONAL = 0.05, 50

# The numbers of B. Hallert's example.
PRINTED_EXAMPLE = """\
8.825  4.142  -0.128  -2.700  -0.274
       9.992   0.918  -5.197  -2.327
               3.362  -0.509  -0.020
                       7.526   2.685
                               3.689"""


@dataclass(frozen=True)
class ProjectEquations:
    """v = design x - observed, with v in thousandths of the project's length unit and in its small angle unit."""

    rows: Ints
    slots: Ints
    kinds: list[UnknownKind]
    names: list[str]
    # For each unknown: its approximate value in metres or radians, and the size of its unit.
    approximate: Floats
    units: Floats
    design: Floats
    observed: Floats
    weights: Floats

    @property
    def normals(self) -> NormalEquations:
        return NormalEquations.of_observations(self.design, self.observed, self.weights)


def project_equations(result: Result) -> ProjectEquations:
    """In a free network, as many unknowns as its defect are held at their adjusted values."""
    solution, units = result.solution, result.network.settings.units
    equations, rows = solution.system.equations, solution.system.rows
    slots = solution.system.normals.slot_of[~solution.held]
    if not 0 < len(slots) <= MOST_UNKNOWNS or len(rows) > MOST_ROWS:
        raise BadValueError(
            f"This project has {counted(len(slots), 'unknown')} and {counted(len(rows), 'observation')}. The table can "
            f"be read for 1 to {MOST_UNKNOWNS} unknowns and up to {MOST_ROWS} observations. Choose other equations."
        )
    values, length_m = solution.values.copy(), units.length_m / 1e3
    sizes = np.where(np.arange(equations.slot_count) < equations.first_setup, length_m, units.small_angle_rad)
    sizes[SCALE], sizes[OFFSET] = 1e-6, length_m
    steps = np.where(slots < equations.first_setup, 10 * length_m, 10 * units.small_angle_rad)
    values[slots] = np.where(slots < equations.slot_count - 2, np.round(values[slots] / steps) * steps, 0.0)
    placed = slots[slots < equations.first_setup]
    given = result.network.given.ravel()[placed]
    reach_m = min(math.sqrt(2 * _LINEAR_M * solution.final.sight_m.min()), 1.0)
    values[placed] = np.where(np.abs(given - solution.values[placed]) < reach_m, given, values[placed])

    linearised, final = equations.linearise(values), solution.final
    observed = final.computed + final.misclosure - linearised.computed
    row_sizes = np.where(equations.angular, units.small_angle_rad, length_m)
    design = design_rows(equations, linearised.derivatives, np.arange(len(rows)))[slots].T
    design = design * sizes[slots] / row_sizes[:, None]
    weights = np.array([solution.weights.times(column) for column in np.eye(len(rows))])
    weights *= np.outer(row_sizes, row_sizes)
    kinds = [_kind_of(equations, slot) for slot in slots.tolist()]
    factors = _legible_factors((design.T @ weights @ design).diagonal(), kinds)
    return ProjectEquations(
        rows,
        slots,
        kinds,
        [_unknown_name(result, slot, kind) for slot, kind in zip(slots.tolist(), kinds, strict=True)],
        values[slots],
        sizes[slots] * factors,
        design * factors,
        np.where(equations.angular, signed_angle(observed), observed) / row_sizes,
        weights,
    )


def _kind_of(equations: Equations, slot: int) -> UnknownKind:
    if slot >= equations.slot_count - 2:
        return "scale" if slot == equations.slot_count + SCALE else "offset"
    return "coordinate" if slot < equations.first_setup else "orientation"


def _legible_factors(diagonal: Floats, kinds: list[UnknownKind]) -> Floats:
    """The power of ten by which each unknown's unit grows. It is the same for all of one kind."""
    factors = np.ones(len(diagonal))
    for kind in set(kinds):
        is_of_kind = np.array(kinds) == kind
        least = diagonal[is_of_kind].min()
        if not _LEAST_DIAGONAL <= least <= _MOST_DIAGONAL:
            factors[is_of_kind] = 10.0 ** math.ceil(math.log10(_LEAST_DIAGONAL / least) / 2)
    return factors


def _unknown_name(result: Result, slot: int, kind: UnknownKind) -> str:
    equations, network = result.solution.system.equations, result.network
    if kind == "coordinate":
        return f"{AXIS_NAMES[slot % (HEIGHT + 1)]} {network.names[slot // (HEIGHT + 1)]}"
    if kind != "orientation":
        return kind
    observations = network.observations
    row = np.argmax(observations.setup == slot - equations.first_setup)
    at_station = (observations.station == observations.station[row]) & (observations.setup >= 0)
    is_only = np.ptp(observations.setup[at_station]) == 0
    line = "" if is_only else f" (line {observations.line[row]})"
    return f"orientation {network.names[observations.station[row]]}{line}"


def typed_normals(text: str) -> tuple[NormalEquations, bool]:
    """Rows in full or from the diagonal on, each ending with its absolute term. True if [ll] follows them."""
    rows = [numbers for _, numbers in _typed_rows(text)]
    size = len(rows[0]) - 1
    _require_size(size, "unknowns")
    if len(rows) not in (size, size + 1):
        raise BadValueError(
            f"The first row has {counted(size, 'coefficient')} and an absolute term, so there must be "
            f"{counted(size, 'row')}, and one more for [ll] if you have it. There are {len(rows)}."
        )
    table = np.zeros((size + 1, size + 1))
    for index, numbers in enumerate(rows):
        if len(numbers) not in (size + 1, size + 1 - index):
            raise BadValueError(
                f"Row {index + 1} has {counted(len(numbers), 'number')}. Give all {size + 1}, or the "
                f"{size + 1 - index} from its diagonal on."
            )
        table[index, index:] = numbers[index - size - 1 :]
        for column, number in enumerate(numbers[:index] if len(numbers) > size else ()):
            if number != table[column, index]:
                raise BadValueError(
                    f"Normal equations are symmetric, but row {index + 1} has {number:g} in column {column + 1}, and "
                    f"row {column + 1} has {table[column, index]:g} in column {index + 1}. Correct one of them."
                )
    table += np.triu(table, 1).T
    return NormalEquations(table[:size, :size], table[:size, size], float(table[size, size])), len(rows) > size


def typed_equations(text: str, *, conditions: bool) -> tuple[Floats, Floats, Floats]:
    """Coefficients, right-hand sides and weights: one for each row, or for conditions one for each column."""
    typed = _typed_rows(text, "weights")
    rows = [numbers for label, numbers in typed if not label]
    if not rows or len(rows[0]) < 2:
        raise BadValueError("Type one equation on each line: its coefficients, then its right-hand side.")
    if uneven := [index for index, numbers in enumerate(rows) if len(numbers) != len(rows[0])]:
        raise BadValueError(f"Row {uneven[0] + 1} must have {len(rows[0])} numbers, like the first. Write 0 in gaps.")
    table = np.array(rows)
    size, count = (len(rows), len(rows[0]) - 1) if conditions else (len(rows[0]) - 1, len(rows))
    _require_size(size, "conditions" if conditions else "unknowns")
    if count > MOST_ROWS:
        raise BadValueError(f"The table takes up to {MOST_ROWS} observations.")
    weights = np.array([weight for label, numbers in typed if label for weight in numbers] or [1.0] * count)
    if len(weights) != count or weights.min() < 1e-12:
        raise BadValueError(f"The line 'weights' needs {counted(count, 'number')} above zero, one for each residual.")
    return table[:, :-1], table[:, -1], weights


def normals_text(normals: NormalEquations) -> str:
    """As `typed_normals` reads them."""
    rows = [[*row[index:], normals.absolute[index]] for index, row in enumerate(normals.matrix)]
    return "\n".join("  ".join(f"{value + 0:.8g}" for value in row) for row in [*rows, [normals.square_sum]])


def _require_size(size: int, what: str) -> None:
    if not 0 < size <= MOST_UNKNOWNS:
        raise BadValueError(f"The table takes 1 to {MOST_UNKNOWNS} {what}, and these equations have {size}.")


def _typed_rows(text: str, label: str = "") -> list[tuple[bool, list[float]]]:
    rows = []
    for number, line in enumerate(text.splitlines(), start=1):
        words = [word.rstrip(",") for word in line.partition("#")[0].replace(";", " ").replace("|", " ").split()]
        labelled = bool(words) and words[0].lower() == label
        try:
            numbers = [parse_number(word, decimal_comma=True) for word in words[labelled:]]
        except BadValueError as error:
            raise BadValueError(f"Line {number} of the equations: {error}") from None
        if max(map(abs, numbers), default=0) > 1e15:
            raise BadValueError(f"Line {number} of the equations holds a number that is too large. Use smaller units.")
        if numbers:
            rows.append((labelled, numbers))
    if not rows:
        raise BadValueError("Type the equations into the box, one on each line.")
    return rows
