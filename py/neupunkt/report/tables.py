"""The tables of points and observations, by columns and in the project's units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from neupunkt.adjustment.result import Result, Use
from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.geodesy.angles import DEGREE
from neupunkt.messages.numbers import trimmed
from neupunkt.model.kinds import IS_ANGULAR, IS_POSITION, KINDS, written_signs
from neupunkt.model.network import Network, Role
from neupunkt.model.units import HEIGHT, Units, dms


@dataclass(frozen=True)
class Words:
    """Each row holds the index of its label."""

    key: str
    header: str
    labels: Sequence[str]
    codes: Ints
    help: str = ""

    def cells(self) -> list[str]:
        return [self.labels[code] for code in self.codes.tolist()]


@dataclass(frozen=True)
class Numbers:
    """NaN is an empty cell. With `is_dms` the values are degrees, and the decimals those of the seconds."""

    key: str
    header: str
    values: Floats
    decimals: int
    help: str = ""
    is_dms: bool = False
    # Its sign says nothing of how bad a value is.
    by_size: bool = False

    def cells(self) -> list[str]:
        places, values = self.decimals, self.values.tolist()
        if self.is_dms:
            return ["" if math.isnan(value) else dms(value * DEGREE, places) for value in values]
        return ["" if math.isnan(value) else trimmed(value, places, places) for value in values]


Column = Words | Numbers


@dataclass(frozen=True)
class Table:
    """One row for each point or observation of the network. `marks` is 1 for attention and 2 for not used."""

    id: str
    title: str
    columns: list[Column]
    lines: Ints
    stations: Ints
    targets: Ints
    marks: Ints


def points_table(result: Result) -> Table:
    network, units = result.network, result.network.settings.units
    small, digits = units.small_length, units.small_length_decimals
    names = [*units.axes, "height"]
    columns: list[Column] = []
    for name, (axis, _) in zip(names, units.columns, strict=True):
        values = result.sds[:, axis] / units.small_length_m
        columns.append(Numbers(f"sd_{name}", f"sd {name} [{small}]", values, digits, "Standard deviation, one sigma"))
    major, minor, bearing = result.ellipses
    confidence = network.settings.ellipse_confidence
    level = f" {trimmed(100 * confidence, 3)} %" if confidence else ""
    per_m = result.ellipse_factor / units.small_length_m
    help_text = f"Semi-axis of the error ellipse, {result.ellipse_factor:.3g} times the standard one"
    turned = units.sense * bearing % math.pi / units.angle_rad
    bearing_help = f"Of the major axis, {'clockwise' if units.clockwise else 'anticlockwise'} from north"
    status, marks = _point_status(result)
    columns += [
        Numbers("major", f"Major{level} [{small}]", major * per_m, digits, help_text),
        Numbers("minor", f"Minor{level} [{small}]", minor * per_m, digits, help_text),
        Numbers("bearing", f"Bearing [{'gon' if units.angle == 'gon' else '°'}]", turned, 1, bearing_help),
        status,
    ]
    return _of_points(network, result.coordinates, columns, marks)


def given_tables(network: Network) -> tuple[Table, Table]:
    """The points and the observations as they were entered, with no result."""
    fixed, off = (network.roles == Role.FIXED).any(axis=1), network.observations.off
    status = _remarks({"fixed": fixed, "not adjusted": ~fixed})
    return (
        _of_points(network, network.given, [status], np.zeros(len(fixed), dtype=np.intp)),
        _of_observations(network, [_remarks({"off": off})], 2 * off),
    )


def _of_points(network: Network, coordinates: Floats, more: list[Column], marks: Ints) -> Table:
    units, every = network.settings.units, np.arange(len(network.points))
    columns: list[Column] = [Words("name", "Point", network.names, every)]
    for name, (axis, sign) in zip([*units.axes, "height"], units.columns, strict=True):
        values = sign * coordinates[:, axis] / units.length_m
        columns.append(Numbers(name, f"{name.capitalize()} [{units.length}]", values, 4))
    columns += [*more, Words("label", "Label", [point.label for point in network.points], every)]
    lines = np.array([point.line for point in network.points], dtype=np.intp)
    return Table("points", "Points", _filled(columns), lines, every, np.full(len(every), -1), marks)


def _point_status(result: Result) -> tuple[Words, Ints]:
    observations, solved = result.network.observations, result.solution.system.network
    weighted = np.zeros(len(result.adjusted), dtype=bool)
    weighted[observations.station[IS_POSITION[observations.kind] & (result.statistics.use == Use.USED)]] = True
    adjusted, fixed = result.adjusted.any(axis=1), result.fixed.any(axis=1)
    remarks = {
        "adjusted": adjusted,
        "datum point": adjusted & (solved.roles == Role.DATUM).any(axis=1) & (result.defect > 0),
        "weighted": adjusted & weighted,
        "fixed": fixed,
        "partly fixed": fixed & adjusted,
        "fixed in plan": result.fixed[:, :HEIGHT].all(axis=1) & adjusted,
        "fixed in height": result.fixed[:, HEIGHT] & result.adjusted[:, :HEIGHT].all(axis=1),
        "over tolerance": result.over_tolerance,
        "not adjusted": ~adjusted & ~fixed,
    }
    return _remarks(remarks), result.over_tolerance + 2 * remarks["not adjusted"]


def observations_table(result: Result) -> Table:
    network, rows, units = result.network, result.statistics, result.network.settings.units
    observations = network.observations
    angular, signs = IS_ANGULAR[observations.kind], written_signs(units)[observations.kind]
    small = np.where(angular, units.small_angle_rad, units.small_length_m)
    angle_unit = "mgon" if units.angle == "gon" else "″"
    named = [unit for unit, chosen in ((angle_unit, angular), (units.small_length, ~angular)) if chosen.any()]
    in_small = f"[{', '.join(named)}]"
    digits = max(
        2 if units.angle == "gon" and angular.any() else 1, 1 if angular.all() else units.small_length_decimals
    )
    columns: list[Column] = [
        Numbers("sd", f"sd {in_small}", rows.sd / small, digits, "The standard deviation before the adjustment"),
        Numbers(
            "residual",
            f"Residual {in_small}",
            signs * rows.residual / small,
            digits,
            "Adjusted minus observed",
            by_size=True,
        ),
        Numbers(
            "redundancy", "Redundancy", rows.redundancy_number, 2, "The share of an error that shows in the residual"
        ),
        Numbers(
            "standardized",
            "Standardized",
            signs * rows.standardized_residual,
            2,
            "The residual over its a priori sd",
            by_size=True,
        ),
    ]
    if (test := result.outlier_test) and test.name == "Pope":
        help_text = f"The same over the sigma0 ratio. Pope's test flags it beyond {test.critical:.2f}"
        columns.append(
            Numbers(
                "studentized",
                "Studentized",
                signs * rows.standardized_residual / test.divisor,
                2,
                help_text,
                by_size=True,
            )
        )
    remarks = _row_remarks(result)
    columns += [
        Numbers(
            "detectable",
            f"Detectable {in_small}",
            rows.minimal_detectable_bias / small,
            digits,
            "The least error a test would find",
        ),
        Numbers(
            "effect",
            f"Effect [{units.small_length}]",
            result.external_reliability_m / units.small_length_m,
            units.small_length_decimals,
            "How far an error of that size would move the two points against each other",
        ),
        _remarks(remarks),
    ]
    attention = remarks["outlier"] | remarks["suspect"] | (rows.use >= Use.SET_ASIDE)
    marks = np.where(attention, 1, 2 * (rows.use >= Use.OFF))
    return _of_observations(network, columns, marks)


def _of_observations(network: Network, more: list[Column], marks: Ints) -> Table:
    observations, units = network.observations, network.settings.units
    angular, measured = IS_ANGULAR[observations.kind], written_signs(units)[observations.kind] * observations.value
    angles = np.where(angular, measured % math.tau / units.angle_rad, np.nan)
    lengths = np.where(angular, np.nan, measured / units.length_m)
    names, is_dms = [*network.names, ""], units.angle == "dms"
    columns: list[Column] = [
        Words("kind", "Kind", [_kind_label(code, units) for code in range(len(KINDS))], observations.kind),
        Words("from", "From", names, observations.station),
        Words("backsight", "Backsight", names, observations.backsight % len(names)),
        Words("to", "To", names, observations.target % len(names)),
        Numbers("angle", f"Angle [{units.angle}]", angles, 1 if is_dms else 5, "As observed", is_dms),
        Numbers("length", f"Length [{units.length}]", lengths, 4, "As observed"),
        *more,
    ]
    ends = observations.station, observations.target
    return Table("observations", "Observations", _filled(columns), observations.line, *ends, marks)


def _kind_label(code: int, units: Units) -> str:
    label = str(KINDS[code].label)
    for inner, written in (("east", "west"), ("north", "south")):
        label = label.replace(inner, written) if written in units.axes else label
    return label


def _row_remarks(result: Result) -> dict[str, Flags]:
    use, suspect = result.statistics.use, result.suspect
    suspected = np.zeros(len(use), dtype=bool)
    suspected[[suspect.row, *suspect.inseparable] if suspect else []] = True
    return {
        "unchecked": np.isnan(result.statistics.blunder_sd),
        "outlier": result.outliers,
        "suspect": suspected,
        "planned": use == Use.PLANNED,
        "off": use == Use.OFF,
        "left out": use == Use.LEFT_OUT,
        "gross error, set aside": use == Use.SET_ASIDE,
        "rejected": use == Use.REJECTED,
    }


def _remarks(remarks: dict[str, Flags]) -> Words:
    """Where several apply, the last stands."""
    codes = (np.array(list(remarks.values())) * np.arange(1, len(remarks) + 1)[:, None]).max(axis=0)
    return Words("remark", "Remark", ["", *remarks], codes)


def _filled(columns: list[Column]) -> list[Column]:
    def has_cells(column: Column) -> bool:
        if isinstance(column, Numbers):
            return not np.isnan(column.values).all()
        return bool(np.array([bool(label) for label in column.labels])[column.codes].any())

    return [column for column in columns if has_cells(column)]
