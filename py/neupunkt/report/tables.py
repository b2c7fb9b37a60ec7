"""The tables of points and observations, by columns and in the project's units."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.arrays import Floats, Ints
from neupunkt.geodesy.angles import DEGREE
from neupunkt.messages import msg, tr, tr_in
from neupunkt.messages.numbers import trimmed
from neupunkt.model.kinds import IS_ANGULAR, KINDS, Kind, written_signs
from neupunkt.model.network import Network
from neupunkt.model.units import AXIS_LABELS, Units, axis_header, dms
from neupunkt.report import remarks

# A component along an axis that the project writes the other way round, by the kind's form and the axis as written.
_REVERSED_KINDS = {
    ("sight", "west"): msg("vector west"),
    ("sight", "south"): msg("vector south"),
    ("position", "west"): msg("west coordinate"),
    ("position", "south"): msg("south coordinate"),
}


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
    """One row for each point or observation of the network. `marks` holds 0, `ATTENTION` or `UNUSED`."""

    id: str
    title: str
    columns: list[Column]
    lines: Ints
    stations: Ints
    targets: Ints
    marks: Ints


def points_table(result: Result) -> Table:
    network, units = result.network, result.network.settings.units
    columns: list[Column] = []
    for name, (axis, _) in zip([*units.axes, "height"], units.columns, strict=True):
        header = tr("sd {axis} [{unit}]", axis=AXIS_LABELS[name], unit=units.small_length)
        values, help_text = result.sds[:, axis] / units.small_length_m, tr("Standard deviation, one sigma")
        columns.append(Numbers(f"sd_{name}", header, values, units.small_length_decimals, help_text))
    columns += _ellipse_columns(result)
    return _of_points(network, result.coordinates, columns, remarks.on_adjusted_points(result))


def observations_table(result: Result) -> Table:
    return _of_observations(result.network, _statistics_columns(result), remarks.on_adjusted_observations(result))


def given_tables(network: Network) -> tuple[Table, Table]:
    """The points and the observations as they were entered, with no result."""
    return (
        _of_points(network, network.given, [], remarks.on_given_points(network)),
        _of_observations(network, [], remarks.on_given_observations(network)),
    )


def _ellipse_columns(result: Result) -> list[Column]:
    settings, units, factor = result.network.settings, result.network.settings.units, result.ellipse_factor
    major, minor, bearing = result.ellipses
    if settings.ellipse_confidence:
        level = f" {trimmed(100 * settings.ellipse_confidence, 3)} %"
        axis_help = tr("Semi-axis of the confidence ellipse, {factor:.3g} times the standard one", factor=factor)
    else:
        level, axis_help = "", tr("Semi-axis of the standard error ellipse")
    unit, digits, per_m = f"{level} [{units.small_length}]", units.small_length_decimals, factor / units.small_length_m
    return [
        Numbers("major", tr_in("semi-axis", "Major") + unit, major * per_m, digits, axis_help),
        Numbers("minor", tr_in("semi-axis", "Minor") + unit, minor * per_m, digits, axis_help),
        Numbers(
            "bearing",
            tr("Bearing [{unit}]", unit="gon" if units.angle == "gon" else "°"),
            units.sense * bearing % math.pi / units.angle_rad,
            1,
            tr("Of the major axis, clockwise from north")
            if units.clockwise
            else tr("Of the major axis, anticlockwise from north"),
        ),
    ]


def _statistics_columns(result: Result) -> list[Column]:
    kinds, rows, units = result.network.observations.kind, result.statistics, result.network.settings.units
    angular, signs = IS_ANGULAR[kinds], written_signs(units)[kinds]
    small = np.where(angular, units.small_angle_rad, units.small_length_m)
    angle_unit = "mgon" if units.angle == "gon" else "″"
    unit = ", ".join(name for name, used in ((angle_unit, angular), (units.small_length, ~angular)) if used.any())
    digits = max(
        2 if units.angle == "gon" and angular.any() else 1, 1 if angular.all() else units.small_length_decimals
    )
    standardized = signs * rows.standardized_residual
    columns: list[Column] = [
        Numbers(
            "sd",
            tr("sd [{unit}]", unit=unit),
            rows.sd / small,
            digits,
            tr("The standard deviation before the adjustment"),
        ),
        Numbers(
            "residual",
            tr("Residual [{unit}]", unit=unit),
            signs * rows.residual / small,
            digits,
            tr("Adjusted minus observed"),
            by_size=True,
        ),
        Numbers(
            "redundancy",
            tr("Redundancy"),
            rows.redundancy_number,
            2,
            tr("The redundancy number: the share of an error that shows in the residual"),
        ),
        Numbers(
            "standardized",
            tr("Standardized"),
            standardized,
            2,
            tr("The standardized residual, which data snooping tests: the residual over its a priori sd"),
            by_size=True,
        ),
    ]
    if (test := result.outlier_test) and test.name == "Pope":
        help_text = tr(
            "The same over the sigma0 ratio. Pope's test flags it beyond {critical:.2f}", critical=test.critical
        )
        columns.append(
            Numbers("studentized", tr("Studentized"), standardized / test.divisor, 2, help_text, by_size=True)
        )
    return [
        *columns,
        Numbers(
            "detectable",
            tr("Detectable [{unit}]", unit=unit),
            rows.minimal_detectable_bias / small,
            digits,
            tr("The minimal detectable bias: the least error a test would find"),
        ),
        Numbers(
            "effect",
            tr("Effect [{unit}]", unit=units.small_length),
            result.external_reliability_m / units.small_length_m,
            units.small_length_decimals,
            tr("The external reliability: how far an error of that size would move the two points against each other"),
        ),
    ]


def _of_points(network: Network, coordinates: Floats, more: list[Column], remarked: remarks.Remarks) -> Table:
    units, every = network.settings.units, np.arange(len(network.points))
    columns: list[Column] = [Words("name", tr("Point"), network.names, every)]
    for name, (axis, sign) in zip([*units.axes, "height"], units.columns, strict=True):
        values = sign * coordinates[:, axis] / units.length_m
        columns.append(Numbers(name, axis_header(name, units.length), values, 4))
    columns += [
        *more,
        Words("remark", tr("Remark"), remarked.labels, remarked.codes),
        Words("label", tr("Label"), [point.label for point in network.points], every),
    ]
    lines = np.array([point.line for point in network.points], dtype=np.intp)
    return Table("points", tr("Points"), _filled(columns), lines, every, np.full(len(every), -1), remarked.marks)


def _of_observations(network: Network, more: list[Column], remarked: remarks.Remarks) -> Table:
    observations, units = network.observations, network.settings.units
    angular, measured = IS_ANGULAR[observations.kind], written_signs(units)[observations.kind] * observations.value
    angles = np.where(angular, measured % math.tau / units.angle_rad, np.nan)
    lengths = np.where(angular, np.nan, measured / units.length_m)
    names, is_dms, as_observed = [*network.names, ""], units.angle == "dms", tr("As observed")
    columns: list[Column] = [
        Words("kind", tr("Kind"), [_kind_label(kind, units) for kind in KINDS], observations.kind),
        Words("from", tr("From"), names, observations.station),
        Words("backsight", tr("Backsight"), names, observations.backsight % len(names)),
        Words("to", tr("To"), names, observations.target % len(names)),
        Numbers("angle", tr("Angle [{unit}]", unit=units.angle), angles, 1 if is_dms else 5, as_observed, is_dms),
        Numbers("length", tr("Length [{unit}]", unit=units.length), lengths, 4, as_observed),
        *more,
        Words("remark", tr("Remark"), remarked.labels, remarked.codes),
    ]
    ends = observations.station, observations.target
    return Table("observations", tr("Observations"), _filled(columns), observations.line, *ends, remarked.marks)


def _kind_label(kind: Kind, units: Units) -> str:
    written = next(
        (name for name, (axis, _) in zip(units.axes, units.columns, strict=False) if kind.axes == (axis,)), ""
    )
    return str(_REVERSED_KINDS.get((kind.form, written), kind.label))


def _filled(columns: list[Column]) -> list[Column]:
    def has_cells(column: Column) -> bool:
        if isinstance(column, Numbers):
            return not np.isnan(column.values).all()
        return bool(np.array([bool(label) for label in column.labels])[column.codes].any())

    return [column for column in columns if has_cells(column)]
