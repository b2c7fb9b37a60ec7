"""Whether the residuals are as large as the stated standard deviations say."""

import math

import numpy as np

from neupunkt.adjustment.variance_components import VarianceComponent, variance_components
from neupunkt.arrays import Floats
from neupunkt.figures.drawing import Axis, Drawing
from neupunkt.messages import coded, tr
from neupunkt.model.problems import ProblemError
from neupunkt.views.sheet import Sheet

_REACH = 4.0
_FEWEST_FOR_HISTOGRAM = 10
# A ratio is remarked on when it is this many of its own standard deviations from 1.
_NOTABLE = 2.0


def fill(sheet: Sheet) -> None:
    sheet.intro = tr(
        "The σ₀ ratio compares the residuals with the standard deviations that you stated: near 1, they agree. "
        "Its square is the variance factor, and its bounds are those of the chi-square test. "
        "Each kind of observation has a ratio of its own, which shows where the statement is too hopeful or too modest."
    )
    sheet.citation = tr(
        "Variance components: each kind's weighted squares over its share of the redundancy, after Förstner."
    )
    result = sheet.result
    if result.global_test is None:
        raise ProblemError(
            coded(
                "no-fit-to-judge",
                "No measurement is redundant, so there is no fit to judge. Add an observation as a check.",
            )
        )
    test, components = result.global_test, variance_components(result)
    rows = [
        [
            str(component.kind.label),
            _remark(component),
            *_numbers(component.count, component.redundancy, component.ratio),
        ]
        for component in components
    ]
    bounds = tr("should lie from {lower:.2f} to {upper:.2f}", lower=test.lower, upper=test.upper)
    count = sum(component.count for component in components)
    rows.append([tr("all together"), bounds, *_numbers(count, result.dof, test.ratio)])
    headers = [tr("Kind"), tr("Remark"), tr("Count"), tr("Redundancy"), tr("σ₀ ratio"), tr("Variance factor")]
    sheet.grid(tr("Variance factors"), headers, rows, text_columns=2)
    standardized = result.statistics.standardized_residual[~np.isnan(result.statistics.standardized_residual)]
    if len(standardized) >= _FEWEST_FOR_HISTOGRAM:
        sheet.figures(_histogram(standardized))


def _numbers(count: int, redundancy: float, ratio: float | None) -> list[str]:
    factors = ["", ""] if ratio is None else [f"{ratio:.2f}", f"{ratio**2:.2f}"]
    return [f"{count:,}", f"{max(redundancy, 0):.1f}", *factors]


def _remark(component: VarianceComponent) -> str:
    if component.ratio is None or component.redundancy < 1:
        return tr("too little redundancy to tell")
    if abs(component.ratio - 1) < _NOTABLE / math.sqrt(2 * component.redundancy):
        return tr("as stated")
    return tr("worse than stated") if component.ratio > 1 else tr("better than stated")


def _histogram(standardized: Floats) -> Drawing:
    width = 1.0 if len(standardized) < 100 else 0.5 if len(standardized) < 1000 else 0.25
    edges = np.arange(-_REACH, _REACH + width / 2, width)
    counts = np.bincount(np.searchsorted(edges[1:-1], standardized), minlength=len(edges) - 1)
    along = np.linspace(-_REACH, _REACH, 81)
    expected = len(standardized) * width * np.exp(-(along**2) / 2) / math.sqrt(math.tau)
    drawing = Drawing(
        tr("Standardized residuals"),
        tr("A histogram of the standardized residuals, with the bell curve that the stated precision would give."),
        (Axis(tr("standardized residual")), Axis(tr("count"))),
        (-_REACH, _REACH, 0.0, 1.1 * max(float(counts.max()), float(expected.max()))),
        equal_scale=False,
        height=260,
    )
    outline = np.column_stack([np.repeat(edges, 2), [0, *np.repeat(counts, 2), 0]])
    drawing.line(outline, "blue", filled=True, name=tr("found (the outer bars hold all beyond)"))
    drawing.line(np.column_stack([along, expected]), "ink", dash="dash", name=tr("expected"))
    return drawing
