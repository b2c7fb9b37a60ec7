"""The view of a point's error budget."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.arrays import Floats
from neupunkt.figures.close_up import CloseUp, about_the_point, error_ellipse, major_of, significant
from neupunkt.figures.drawing import Bar, BarChart, Drawing
from neupunkt.figures.lettering import wrapped
from neupunkt.figures.palette import Colour
from neupunkt.methods.budget import budget_of
from neupunkt.methods.remembering import remembered
from neupunkt.methods.resection import resection_of, why_no_resection
from neupunkt.methods.surroundings import Surroundings, surroundings
from neupunkt.model.ellipse import ellipse_axes
from neupunkt.model.kinds import KINDS
from neupunkt.model.problems import counted
from neupunkt.model.units import Units
from neupunkt.views.sheet import Cell, Sheet, line_cell
from neupunkt.views.study import wording
from neupunkt.views.study.resection import CITATION

_MOST_BARS, _MOST_ROWS = 10, 40
_BAR_LABEL_CHARACTERS = 26
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class _Source:
    name: str
    line: int
    colour: Colour
    covariance: Floats

    @property
    def variance(self) -> float:
        return float(self.covariance.trace())


def fill(sheet: Sheet) -> None:
    sheet.intro = (
        "Every observation and every uncertain control point adds its share to the variance of this point, and the "
        "shares add up to the whole. The bars on the map show how far, and along which line, each one moves it."
    )
    sheet.citation = f"For any network, after {CITATION}"
    result, point = sheet.result, sheet.point
    units, here = result.network.settings.units, surroundings(result, point)
    total = float(here.covariance.trace())
    wording.require_error(here)
    sources, rest = _sources(result, point, _MOST_BARS)
    step = sheet.steps(_captions(sources, total, units))
    sheet.figures(_chart(here.name, sources, rest, total, step), _map(here, sources, units, step))
    sheet.say(
        f"The variance of {here.name}, east and north together, is {wording.variance(units, total)}: a point error of "
        f"{wording.error(units, math.sqrt(total))}. By kind: {_by_kind(result, point)}."
    )
    if not why_no_resection(result, point):
        if warning := wording.danger_warning(units, resection_of(result, point), here.name):
            sheet.warn(warning)
        sheet.say(
            f"{here.name} is a three-point resection. The view Resection has Ackerl's own figure and coefficients."
        )
    if budget_of(result, point).variances[-1] < -_NEGLIGIBLE * total:
        sheet.say("Correlated observations have half of their common term each, so a share can be negative.")
    if result.defect:
        sheet.say("The network is free, so the variance and its shares hold for the chosen datum.")
    sources, rest = _sources(result, point, _MOST_ROWS)
    _table(sheet, [*sources, *rest], total, units)


def _sources(result: Result, point: int, most: int) -> tuple[list[_Source], list[_Source]]:
    """The largest, and any others as one."""
    budget, network = budget_of(result, point), result.network
    sizes = np.abs(budget.variances)
    counting = np.flatnonzero(sizes > _NEGLIGIBLE * sizes.sum())
    shown = counting if len(counting) <= most + 1 else np.sort(np.argsort(-sizes, kind="stable")[:most])
    sources = []
    for index in shown.tolist():
        row, control, covariance = int(budget.rows[index]), int(budget.points[index]), budget.covariances[index]
        if row >= 0:
            sources.append(_Source(str(network.describe(row)), int(network.observations.line[row]), "blue", covariance))
        else:
            sources.append(
                _Source(f"control {network.names[control]}", network.points[control].line, "green", covariance)
            )
    others = len(counting) - len(shown)
    rest = budget.covariances.sum(axis=0) - budget.covariances[shown].sum(axis=0)
    return sources, [_Source(counted(others, "other"), 0, "faint", rest)] * bool(others)


@remembered
def _by_kind(result: Result, point: int) -> str:
    budget = budget_of(result, point)
    codes = np.where(budget.rows >= 0, result.network.observations.kind[budget.rows], len(KINDS))
    sums = np.bincount(codes, budget.variances) / budget.variances.sum()
    labels = [*(str(kind.label) for kind in KINDS), "control"]
    return ", ".join(f"{labels[code]} {_percent(sums[code])}" for code in np.argsort(-sums) if abs(sums[code]) > 5e-4)


def _percent(share: float) -> str:
    return f"{100 * share:.1f} %".replace("-", "−")


def _captions(sources: list[_Source], total: float, units: Units) -> list[str]:
    sums = np.cumsum([source.variance for source in sources])
    return [
        f"Bar {number}: {source.name}, with {wording.variance(units, source.variance)} or "
        f"{_percent(source.variance / total)}. "
        f"The ellipse of the bars so far has {_percent(so_far / total)} of the variance."
        for number, (source, so_far) in enumerate(zip(sources, sums, strict=True), start=1)
    ]


def _chart(name: str, sources: list[_Source], rest: list[_Source], total: float, step: int) -> BarChart:
    bars = [
        Bar(
            wrapped(f"{source.name} ({number})", _BAR_LABEL_CHARACTERS),
            max(100 * source.variance / total, 0.0),
            _percent(source.variance / total),
            source.colour if number <= step else "grid",
        )
        for number, source in enumerate(sources, start=1)
    ]
    description = f"The sources of the error of {name}. The largest is the {sources[0].name}, with {bars[0].text}."
    title = "Shares of the variance" + "".join(f"; {own.name}: {_percent(own.variance / total)}" for own in rest)
    return BarChart(title, description, "Per cent", bars, least_height=340)


def _map(here: Surroundings, sources: list[_Source], units: Units, step: int) -> Drawing:
    description = f"{here.name} with its sights, and a numbered bar for each source of its error."
    panel = CloseUp("Bars at the point", description, about_the_point(here), step, (340, 340), bars=2)
    whole, of_the_bars = major_of(here.covariance), major_of(np.sum([own.covariance for own in sources], axis=0))
    # Where many small sources make up most of the error, the whole ellipse would leave the bars too short to read.
    fits = of_the_bars > 0.7 * whole
    magnification = panel.magnifying(max(of_the_bars, whole * fits), 120)
    panel.map_scales(units, magnification, "errors")
    panel.neighbours(here, "muted")
    panel.points([0j], size=6)
    so_far = np.sum([source.covariance for source in sources[:step]], axis=0)
    if fits:
        panel.line(magnification * error_ellipse(here.covariance), "faint", 1, "dot")
    else:
        panel.title += ", and the ellipse of these alone"
    panel.line(magnification * error_ellipse(so_far), "ink", 1.4)
    ends: list[complex] = []
    bearings: list[float] = []
    for panel.step, source in enumerate(sources, start=1):
        if source.variance <= 0:
            continue
        major, minor, bearing = map(float, ellipse_axes(source.covariance))
        end = cmath.rect(magnification * major, bearing)
        # Sources that act along one line stand side by side.
        alike = sum(abs(math.sin(bearing - other)) < 0.03 for other in bearings)
        aside = cmath.rect(4 * panel.pixel * ((alike + 1) // 2) * (-1) ** alike, bearing + math.pi / 2)
        bearings.append(bearing)
        panel.line([aside - end, aside + end], source.colour, 2.6)
        # A control point of a redundant network can move the point in two ways.
        if minor > major / 20:
            panel.line([-1j * end * minor / major, 1j * end * minor / major], source.colour, 2.6)
        ends.append(max(aside + end, aside - end, key=lambda own: min((abs(own - other) for other in ends), default=0)))
        panel.label(ends[-1], str(panel.step), source.colour, side=ends[-1])
    return panel


def _table(sheet: Sheet, sources: list[_Source], total: float, units: Units) -> None:
    def cells(variance: float) -> list[str]:
        alone = significant(math.sqrt(variance) / units.small_length_m) if variance >= 0 else ""
        return [significant(variance / units.small_length_m**2), _percent(variance / total), alone]

    rows: list[list[str | Cell]] = [[own.name, line_cell(own.line), *cells(own.variance)] for own in sources]
    rows.append([Cell(text, strong=True) for text in ("Sum", "", *cells(sum(own.variance for own in sources)))])
    headers = ["Source", "Line", f"Variance [{units.small_length}²]", "Share", f"Alone [{units.small_length}]"]
    sheet.grid("The budget", headers, rows)
