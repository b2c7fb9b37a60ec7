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
from neupunkt.messages import Message, msg_in, tr, tr_in, tr_n
from neupunkt.methods.budget import budget_of
from neupunkt.methods.remembering import remembered
from neupunkt.methods.resection import resection_of, why_no_resection
from neupunkt.methods.surroundings import Surroundings, surroundings
from neupunkt.model.ellipse import ellipse_axes
from neupunkt.model.kinds import KINDS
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
    sheet.intro = tr(
        "Every observation and every uncertain control point adds its share to the variance of this point, and "
        "the shares add up to the whole. The bars on the map show how far, and along which line, each one moves "
        "it."
    )
    sheet.citation = tr("For any network, after {citation}", citation=CITATION)
    result, point = sheet.result, sheet.point
    units, here = result.network.settings.units, surroundings(result, point)
    total = float(here.covariance.trace())
    wording.require_error(here)
    sources, rest = _sources(result, point, _MOST_BARS)
    step = sheet.steps(_captions(sources, total, units))
    sheet.figures(_chart(here.name, sources, rest, total, step), _map(here, sources, units, step))
    sheet.say(
        tr(
            "The variance of {point}, east and north together, is {variance}: a point error of {point_error}. By "
            "kind: {shares}.",
            point=here.name,
            variance=wording.variance(units, total),
            point_error=wording.error(units, math.sqrt(total)),
            shares=_by_kind(result, point),
        )
    )
    if not why_no_resection(result, point):
        if warning := wording.danger_warning(units, resection_of(result, point), here.name):
            sheet.warn(warning)
        sheet.say(
            tr(
                "{point} is a three-point resection. The view Resection has Ackerl's own figure and coefficients.",
                point=here.name,
            )
        )
    if budget_of(result, point).variances[-1] < -_NEGLIGIBLE * total:
        sheet.say(tr("Correlated observations have half of their common term each, so a share can be negative."))
    if result.defect:
        sheet.say(tr("The network is free, so the variance and its shares hold for the chosen datum."))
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
                _Source(
                    tr("control {point}", point=network.names[control]),
                    network.points[control].line,
                    "green",
                    covariance,
                )
            )
    others = len(counting) - len(shown)
    rest = budget.covariances.sum(axis=0) - budget.covariances[shown].sum(axis=0)
    name = tr_n("{count:,} other", "{count:,} others", others)
    return sources, [_Source(name, 0, "faint", rest)] * bool(others)


@remembered
def _shares_by_kind(result: Result, point: int) -> list[tuple[Message, float]]:
    budget = budget_of(result, point)
    codes = np.where(budget.rows >= 0, result.network.observations.kind[budget.rows], len(KINDS))
    sums = np.bincount(codes, budget.variances) / budget.variances.sum()
    labels = [*(kind.label for kind in KINDS), msg_in("source of error", "control")]
    return [(labels[code], float(sums[code])) for code in np.argsort(-sums) if abs(sums[code]) > 5e-4]


def _by_kind(result: Result, point: int) -> str:
    return ", ".join(f"{label} {_percent(share)}" for label, share in _shares_by_kind(result, point))


def _percent(share: float) -> str:
    return f"{100 * share:.1f} %".replace("-", "−")


def _captions(sources: list[_Source], total: float, units: Units) -> list[str]:
    sums = np.cumsum([source.variance for source in sources])
    return [
        tr(
            "Bar {number}: {source}, with {variance} or {share}. The ellipse of the bars so far has {share_so_far} "
            "of the variance.",
            number=number,
            source=source.name,
            variance=wording.variance(units, source.variance),
            share=_percent(source.variance / total),
            share_so_far=_percent(so_far / total),
        )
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
    description = tr(
        "The sources of the error of {point}. The largest is the {source}, with {share}.",
        point=name,
        source=sources[0].name,
        share=bars[0].text,
    )
    title = tr("Shares of the variance")
    if rest:
        title = tr(
            "Shares of the variance; {others}: {share}", others=rest[0].name, share=_percent(rest[0].variance / total)
        )
    return BarChart(title, description, tr("Per cent"), bars, least_height=340)


def _map(here: Surroundings, sources: list[_Source], units: Units, step: int) -> Drawing:
    description = tr("{point} with its sights, and a numbered bar for each source of its error.", point=here.name)
    panel = CloseUp(tr("Bars at the point"), description, about_the_point(here), step, (340, 340), bars=2)
    whole, of_the_bars = major_of(here.covariance), major_of(np.sum([source.covariance for source in sources], axis=0))
    # Where many small sources make up most of the error, the whole ellipse would leave the bars too short to read.
    fits = of_the_bars > 0.7 * whole
    magnification = panel.magnifying(max(of_the_bars, whole * fits), 120)
    panel.map_scales(units, magnification, tr_in("scale bar", "errors"))
    panel.neighbours(here, "muted")
    panel.points([0j], size=6)
    so_far = np.sum([source.covariance for source in sources[:step]], axis=0)
    if fits:
        panel.line(magnification * error_ellipse(here.covariance), "faint", 1, "dot")
    else:
        panel.title = tr("Bars at the point, and the ellipse of these alone")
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
        tips = aside + end, aside - end
        ends.append(max(tips, key=lambda tip: min((abs(tip - other) for other in ends), default=0)))
        panel.label(ends[-1], str(panel.step), source.colour, side=ends[-1])
    return panel


def _table(sheet: Sheet, sources: list[_Source], total: float, units: Units) -> None:
    def cells(variance: float) -> list[str]:
        alone = significant(math.sqrt(variance) / units.small_length_m) if variance >= 0 else ""
        return [significant(variance / units.small_length_m**2), _percent(variance / total), alone]

    rows: list[list[str | Cell]] = [
        [source.name, line_cell(source.line), *cells(source.variance)] for source in sources
    ]
    rows.append(
        [Cell(text, strong=True) for text in (tr("Sum"), "", *cells(sum(source.variance for source in sources)))]
    )
    headers = [
        tr("Source"),
        tr_in("of the project text", "Line"),
        tr("Variance [{unit}²]", unit=units.small_length),
        tr("Share"),
        tr("Alone [{unit}]", unit=units.small_length),
    ]
    sheet.grid(tr("The budget"), headers, rows)
