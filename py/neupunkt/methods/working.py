"""The equations of a small project in full, and equations as a student types them."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from neupunkt.adjustment.linear_model import LinearModel
from neupunkt.adjustment.result import Result
from neupunkt.arrays import Floats, Ints
from neupunkt.formats.values import parse_number
from neupunkt.geodesy.angles import signed_angle
from neupunkt.messages import BadValueError, coded, coded_n, msg_n, tr, tr_in
from neupunkt.methods.cholesky_table import NormalEquations
from neupunkt.model.kinds import IS_ANGULAR
from neupunkt.model.units import AXIS_LABELS, AXIS_NAMES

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
    parameters: Ints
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
    model, units = result.linear_model, result.network.settings.units
    unknowns, rows = model.regular_unknowns, np.arange(len(model.rows))
    if not 0 < len(unknowns) <= MOST_UNKNOWNS or len(rows) > MOST_ROWS:
        message = coded(
            "project-too-large-for-table",
            "This project has {unknowns} and {observations}. The table can be read for 1 to {most_unknowns} unknowns "
            "and up to {most_observations} observations. Choose other equations.",
            unknowns=msg_n("{count:,} unknown", "{count:,} unknowns", len(unknowns)),
            observations=msg_n("{count:,} observation", "{count:,} observations", len(rows)),
            most_unknowns=MOST_UNKNOWNS,
            most_observations=MOST_ROWS,
        )
        raise BadValueError(message)
    kinds, length_m = [_kind_of(model, unknown) for unknown in unknowns.tolist()], units.length_m / 1e3
    sizes = np.array([{"orientation": units.small_angle_rad, "scale": 1e-6}.get(kind, length_m) for kind in kinds])
    values = _approximate_values(result, unknowns, 10 * sizes)
    design_rows, computed = model.design_at(values)
    observed, angular = model.computed + model.misclosure - computed, IS_ANGULAR[model.observations.kind]
    row_sizes = np.where(angular, units.small_angle_rad, length_m)
    design = design_rows.dense(unknowns) * sizes / row_sizes[:, None]
    weights = model.weight_matrix(rows) * np.outer(row_sizes, row_sizes)
    factors = _legible_factors((design.T @ weights @ design).diagonal(), kinds)
    return ProjectEquations(
        model.rows,
        unknowns,
        kinds,
        [_unknown_name(result, unknown, kind) for unknown, kind in zip(unknowns.tolist(), kinds, strict=True)],
        values[unknowns],
        sizes * factors,
        design * factors,
        np.where(angular, signed_angle(observed), observed) / row_sizes,
        weights,
    )


def _approximate_values(result: Result, unknowns: Ints, steps: Floats) -> Floats:
    """The given coordinates where one step from them is enough, and otherwise the adjusted values, rounded."""
    model = result.linear_model
    values = model.values.copy()
    values[unknowns] = np.where(model.parameters.is_constant(unknowns), 0.0, np.round(values[unknowns] / steps) * steps)
    given = model.parameters.vector(result.network.given, np.nan)[unknowns]
    reach_m = min(math.sqrt(2 * _LINEAR_M * model.sight_m.min()), 1.0)
    values[unknowns] = np.where(np.abs(given - model.values[unknowns]) < reach_m, given, values[unknowns])
    return values


def _first_row_with(model: LinearModel, unknown: int) -> int:
    return int(np.argmax((model.design(np.arange(len(model.rows))).indices == unknown).any(axis=1)))


def _kind_of(model: LinearModel, unknown: int) -> UnknownKind:
    """A sight's own unknown counts as an orientation if it is an angle, and otherwise as a coordinate."""
    parameters, index = model.parameters, np.array(unknown)
    if parameters.is_detached(index):
        return "coordinate" if parameters.line_unknown_of(unknown) in ("length", "rise") else "orientation"
    for constant, parameter in parameters.constants.items():
        if parameter == unknown:
            return constant.name
    return "coordinate" if parameters.is_coordinate(index) else "orientation"


def _legible_factors(diagonal: Floats, kinds: list[UnknownKind]) -> Floats:
    """The power of ten by which each unknown's unit grows. It is the same for all of one kind."""
    factors = np.ones(len(diagonal))
    for kind in set(kinds):
        is_of_kind = np.array(kinds) == kind
        least = diagonal[is_of_kind].min()
        if not _LEAST_DIAGONAL <= least <= _MOST_DIAGONAL:
            factors[is_of_kind] = 10.0 ** math.ceil(math.log10(_LEAST_DIAGONAL / least) / 2)
    return factors


def _unknown_name(result: Result, unknown: int, kind: UnknownKind) -> str:
    parameters, network = result.linear_model.parameters, result.network
    if parameters.is_detached(np.array(unknown)):
        return _own_unknown_name(result, unknown)
    if kind == "coordinate":
        axis = AXIS_LABELS[AXIS_NAMES[parameters.axis_of(unknown)]]
        return tr("{axis} {point}", axis=axis, point=network.names[parameters.point_of(unknown)])
    if kind != "orientation":
        return tr_in("unknown", "scale") if kind == "scale" else tr_in("unknown", "offset")
    observations = network.observations
    row = np.argmax(observations.setup == parameters.setup_of(unknown))
    at_station = (observations.station == observations.station[row]) & (observations.setup >= 0)
    station = network.names[observations.station[row]]
    if np.ptp(observations.setup[at_station]) == 0:
        return tr("orientation {station}", station=station)
    return tr("orientation {station} (line {line})", station=station, line=observations.line[row])


def _own_unknown_name(result: Result, unknown: int) -> str:
    model, names = result.linear_model, result.network.names
    row, name = _first_row_with(model, unknown), model.parameters.line_unknown_of(unknown)
    if name is None:
        return str(result.network.describe(int(model.rows[row])))
    station, target, backsight = model.observations.ends[row].tolist()
    is_backsight = name == "bearing" and model.design(np.array([row])).indices[0, -1] == unknown
    first, second = (names[end] for end in sorted((station, backsight if is_backsight else target)))
    if name == "bearing":
        return tr("bearing {first} → {second}", first=first, second=second)
    if name == "length":
        return tr("horizontal length {first} → {second}", first=first, second=second)
    return tr("rise {first} → {second}", first=first, second=second)


def typed_normals(text: str) -> tuple[NormalEquations, bool]:
    """Rows in full or from the diagonal on, each ending with its absolute term. True if [ll] follows them."""
    rows = [numbers for _, numbers in _typed_rows(text)]
    size = len(rows[0]) - 1
    _require_size(size, conditions=False)
    if len(rows) not in (size, size + 1):
        raise BadValueError(
            coded_n(
                "normals-row-count",
                "The first row has {count} coefficient and an absolute term, so there must be {count} row, "
                "and one more for [ll] if you have it. There are {found}.",
                "The first row has {count} coefficients and an absolute term, so there must be {count} rows, "
                "and one more for [ll] if you have it. There are {found}.",
                size,
                found=len(rows),
            )
        )
    table = np.zeros((size + 1, size + 1))
    for index, numbers in enumerate(rows):
        if len(numbers) not in (size + 1, size + 1 - index):
            raise BadValueError(
                coded_n(
                    "normals-row-length",
                    "Row {row} has {count:,} number. Give all {whole}, or the {upper} from its diagonal on.",
                    "Row {row} has {count:,} numbers. Give all {whole}, or the {upper} from its diagonal on.",
                    len(numbers),
                    row=index + 1,
                    whole=size + 1,
                    upper=size + 1 - index,
                )
            )
        table[index, index:] = numbers[index - size - 1 :]
        for column, number in enumerate(numbers[:index] if len(numbers) > size else ()):
            if number != table[column, index]:
                raise BadValueError(
                    coded(
                        "normals-not-symmetric",
                        "Normal equations are symmetric, but row {row} has {below:g} in column {column}, and "
                        "row {column} has {above:g} in column {row}. Correct one of them.",
                        row=index + 1,
                        column=column + 1,
                        below=number,
                        above=table[column, index],
                    )
                )
    table += np.triu(table, 1).T
    return NormalEquations(table[:size, :size], table[:size, size], float(table[size, size])), len(rows) > size


def typed_equations(text: str, *, conditions: bool) -> tuple[Floats, Floats, Floats]:
    """Coefficients, right-hand sides and weights: one for each row, or for conditions one for each column."""
    typed = _typed_rows(text, "weights")
    rows = [numbers for label, numbers in typed if not label]
    if not rows or len(rows[0]) < 2:
        raise BadValueError(
            coded("equation-too-short", "Type one equation on each line: its coefficients, then its right-hand side.")
        )
    if uneven := [index for index, numbers in enumerate(rows) if len(numbers) != len(rows[0])]:
        raise BadValueError(
            coded(
                "equations-uneven",
                "Row {row} must have {numbers} numbers, like the first. Write 0 in gaps.",
                row=uneven[0] + 1,
                numbers=len(rows[0]),
            )
        )
    table = np.array(rows)
    size, count = (len(rows), len(rows[0]) - 1) if conditions else (len(rows[0]) - 1, len(rows))
    _require_size(size, conditions=conditions)
    if count > MOST_ROWS:
        raise BadValueError(coded("equations-too-many", "The table takes up to {most} observations.", most=MOST_ROWS))
    weights = np.array([weight for label, numbers in typed if label for weight in numbers] or [1.0] * count)
    if len(weights) != count or weights.min() < 1e-12:
        raise BadValueError(
            coded_n(
                "equations-bad-weights",
                "The line 'weights' needs {count} number above zero, one for each residual.",
                "The line 'weights' needs {count} numbers above zero, one for each residual.",
                count,
            )
        )
    return table[:, :-1], table[:, -1], weights


def normals_text(normals: NormalEquations) -> str:
    """As `typed_normals` reads them."""
    rows = [[*row[index:], normals.absolute[index]] for index, row in enumerate(normals.matrix)]
    return "\n".join("  ".join(f"{value + 0:.8g}" for value in row) for row in [*rows, [normals.square_sum]])


def _require_size(size: int, *, conditions: bool) -> None:
    if 0 < size <= MOST_UNKNOWNS:
        return
    if conditions:
        raise BadValueError(
            coded(
                "equations-size",
                "The table takes 1 to {most} conditions, and these equations have {size}.",
                most=MOST_UNKNOWNS,
                size=size,
            )
        )
    raise BadValueError(
        coded(
            "equations-size",
            "The table takes 1 to {most} unknowns, and these equations have {size}.",
            most=MOST_UNKNOWNS,
            size=size,
        )
    )


def _typed_rows(text: str, label: str = "") -> list[tuple[bool, list[float]]]:
    rows = []
    for number, line in enumerate(text.splitlines(), start=1):
        words = [word.rstrip(",") for word in line.partition("#")[0].replace(";", " ").replace("|", " ").split()]
        labelled = bool(words) and words[0].lower() == label
        try:
            numbers = [parse_number(word, decimal_comma=True) for word in words[labelled:]]
        except BadValueError as error:
            raise BadValueError(
                coded("equations-bad-number", "Line {line} of the equations: {fault}", line=number, fault=error.message)
            ) from None
        if max(map(abs, numbers), default=0) > 1e15:
            raise BadValueError(
                coded(
                    "equations-number-too-large",
                    "Line {line} of the equations holds a number that is too large. Use smaller units.",
                    line=number,
                )
            )
        if numbers:
            rows.append((labelled, numbers))
    if not rows:
        raise BadValueError(coded("equations-missing", "Type the equations into the box, one on each line."))
    return rows
