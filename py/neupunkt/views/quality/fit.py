"""Whether the residuals are as large as the stated standard deviations say."""

import math

import numpy as np

from neupunkt.adjustment.variance_components import VarianceComponent, variance_components
from neupunkt.arrays import Floats
from neupunkt.figures.drawing import Axis, Drawing
from neupunkt.model.problems import ProblemError
from neupunkt.views.sheet import Sheet

_REACH = 4.0
_FEWEST_FOR_HISTOGRAM = 10
# A ratio is remarked on when it is this many of its own standard deviations from 1.
_NOTABLE = 2.0


def fill(sheet: Sheet) -> None:
    sheet.intro = (
        "The σ₀ ratio compares the residuals with the standard deviations that you stated: near 1, they agree. "
        "Each kind of observation has a ratio of its own, which shows where the statement is too hopeful or too modest."
    )
    sheet.citation = "Each kind's weighted squares over its share of the redundancy, after Förstner."
    result = sheet.result
    if result.global_test is None:
        raise ProblemError("No measurement is redundant, so there is no fit to judge. Add an observation as a check.")
    rows = [
        [str(fit.kind.label), _remark(fit), f"{fit.count:,}", f"{max(fit.redundancy, 0):.1f}", *_factors(fit.ratio)]
        for fit in variance_components(result)
    ]
    test, count = result.global_test, sum(fit.count for fit in variance_components(result))
    bounds = f"should lie from {test.lower:.2f} to {test.upper:.2f}"
    rows.append(["all together", bounds, f"{count:,}", f"{result.dof:.1f}", *_factors(test.ratio)])
    headers = ["Kind", "Remark", "Count", "Redundancy", "σ₀ ratio", "Variance factor"]
    sheet.grid("Variance factors", headers, rows, text_columns=2)
    standardized = result.statistics.standardized_residual[~np.isnan(result.statistics.standardized_residual)]
    if len(standardized) >= _FEWEST_FOR_HISTOGRAM:
        sheet.figures(_histogram(standardized))


def _factors(ratio: float | None) -> list[str]:
    return ["", ""] if ratio is None else [f"{ratio:.2f}", f"{ratio**2:.2f}"]


def _remark(fit: VarianceComponent) -> str:
    if fit.ratio is None or fit.redundancy < 1:
        return "too little redundancy to tell"
    if abs(fit.ratio - 1) < _NOTABLE / math.sqrt(2 * fit.redundancy):
        return "as stated"
    return "worse than stated" if fit.ratio > 1 else "better than stated"


def _histogram(standardized: Floats) -> Drawing:
    width = 1.0 if len(standardized) < 100 else 0.5 if len(standardized) < 1000 else 0.25
    edges = np.arange(-_REACH, _REACH + width / 2, width)
    counts = np.bincount(np.searchsorted(edges[1:-1], standardized), minlength=len(edges) - 1)
    along = np.linspace(-_REACH, _REACH, 81)
    expected = len(standardized) * width * np.exp(-(along**2) / 2) / math.sqrt(math.tau)
    drawing = Drawing(
        "Standardized residuals",
        "A histogram of the standardized residuals, with the bell curve that the stated precision would give.",
        (Axis("standardized residual"), Axis("count")),
        (-_REACH, _REACH, 0.0, 1.1 * max(float(counts.max()), float(expected.max()))),
        equal_scale=False,
        height=260,
    )
    outline = np.column_stack([np.repeat(edges, 2), [0, *np.repeat(counts, 2), 0]])
    drawing.line(outline, "blue", filled=True, name="found (the outer bars hold all beyond)")
    drawing.line(np.column_stack([along, expected]), "ink", dash="dash", name="expected")
    return drawing
