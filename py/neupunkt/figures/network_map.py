"""The map of a result: points, sights and error ellipses."""

import math
from collections.abc import Collection
from typing import Literal

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.adjustment.statistics import Use
from neupunkt.arrays import Flags, Ints
from neupunkt.diagnosis.explanations import likeliest_cause
from neupunkt.figures import shapes
from neupunkt.figures.drawing import Handle, Mark, Range, Style
from neupunkt.figures.map_frame import (
    ADJUSTED,
    CONTROL,
    MOST_LABELS,
    SIGHT,
    UNDETERMINED,
    WEIGHTED,
    MapFrame,
    NetworkMap,
    firsts,
    whole_range,
)
from neupunkt.figures.plan import Plan
from neupunkt.figures.solution_marks import mark_solutions
from neupunkt.messages import tr, tr_in
from neupunkt.messages.numbers import trimmed
from neupunkt.model.kinds import IS_POSITION
from neupunkt.model.units import AXIS_LABELS, HEIGHT

Colouring = Literal["plain", "residual", "redundancy"]

_MOST_HANDLES, _MOST_OF_A_CAUSE = 60, 12
# With more sights than this, each pair of points gets one line: that of its worst observation.
_MOST_REPEATED = 100
_SMALLEST_ELLIPSE_PX = 1.5
_PLANNED = Style("teal", 1.4, "dash")
_UNUSED, _WRONG = Style("faint", 1, "dot"), Style("red", 2.6)
# From good to bad; the worse are drawn on top and wider.
_GRADES = (Style("faint", 1), Style("muted", 1.8), Style("purple", 2.8), Style("red", 4))


def network_map(
    plan: Plan,
    width: int = 680,
    height: int = 520,
    extent: Range | None = None,
    magnification: float | None = None,
    colouring: Colouring = "plain",
    selected: Collection[str] = (),
) -> NetworkMap:
    magnification = magnification or plan.magnification
    if extent is None:
        reach = np.nan_to_num(plan.sizes)[:, None] * min(magnification, plan.magnification)
        places = np.vstack([plan.places - reach, plan.places + reach, *plan.solution_places.values()])
        extent = whole_range(places, width, height)
    return _Painter(plan, MapFrame(plan, width, height, extent, selected), magnification).paint(colouring)


def ellipse_statement(result: Result) -> str:
    """A noun phrase that says which ellipses are drawn."""
    confidence = result.network.settings.ellipse_confidence
    if confidence is None:
        return tr("Standard ellipses (one sigma, factor 1)")
    return tr(
        "{percent} % ellipses (factor {factor:.2f})", percent=trimmed(100 * confidence, 3), factor=result.ellipse_factor
    )


class _Painter:
    def __init__(self, plan: Plan, frame: MapFrame, magnification: float) -> None:
        self.plan, self.result, self.magnification = plan, plan.result, magnification
        self.frame, self.drawing = frame, frame.drawing
        # Looked up once, since every point has a hover.
        self._ellipse_label, self._height_label = tr("ellipse"), str(AXIS_LABELS["height"])

    def paint(self, colouring: Colouring) -> NetworkMap:
        result, frame, has_ellipses = self.result, self.frame, bool(self.result.in_plan.any())
        sentences = [*mark_solutions(frame), *self._likeliest_cause()]
        shown = frame.points_to_draw(result.fixed.any(axis=1) | result.over_tolerance | ~result.adjusted.any(axis=1))
        self._sights(colouring)
        self._ellipses(shown)
        self._points(shown)
        if not self.plan.is_sketch:
            frame.scale_bar(tr_in("scale bar", "map"), "ink")
        is_drawn = ~np.isnan(self.plan.places[:, 0])
        if (self.plan.sizes[is_drawn] > 0).any():
            magnified = tr_in("scale bar", "ellipses") if has_ellipses else tr_in("scale bar", "heights")
            frame.scale_bar(magnified, "blue", self.magnification)
        if has_ellipses:
            sentences.append(
                tr(
                    "{ellipses}, magnified {factor:,.0f} times.",
                    ellipses=ellipse_statement(result),
                    factor=self.magnification,
                )
            )
        if (is_drawn & result.adjusted[:, HEIGHT] & np.isnan(result.ellipses[0])).any():
            sentences.append(tr("Upright bars are one sigma of the height."))
        return frame.finished(sentences, self.magnification)

    def _likeliest_cause(self) -> list[str]:
        """Its points are drawn and named however dense the map is. Returns the sentences for the caption."""
        if not (cause := likeliest_cause(self.result)):
            return []
        from neupunkt.figures.cause_marks import mark_cause, points_concerned

        if not (points := points_concerned(self.plan, cause)):
            return []
        self.frame.selected += [point for point in points[:_MOST_OF_A_CAUSE] if point not in self.frame.selected]
        sentences = mark_cause(self.drawing, self.plan, cause, self.frame.per_pixel)
        return [tr("The likeliest cause is in red."), *sentences]

    def _sights(self, colouring: Colouring) -> None:
        (ends, rows), chosen = self.plan.sights, self.frame.sights_near()
        styles, grades = _sight_styles(self.result, colouring)
        chosen = chosen[np.argsort(-grades[rows[chosen]], kind="stable")]
        if len(chosen) > _MOST_REPEATED:
            pairs = ends[chosen].astype(np.int64)
            chosen = chosen[firsts(pairs.min(axis=1) * len(self.plan.places) + pairs.max(axis=1))]
        chosen = self.frame.thinned_sights(chosen)
        for grade, style in enumerate(styles):
            graded = chosen[grades[rows[chosen]] == grade]
            lines = shapes.segments(*self.plan.places[ends[graded]].swapaxes(0, 1))
            style = style._replace(meta="observations", size=style.size / (2 if len(chosen) > 1000 else 1))
            self.drawing.marks.append(Mark(lines, style, rows=np.repeat(rows[graded], 3)))

    def _ellipses(self, shown: Ints) -> None:
        result, places = self.result, self.plan.places
        sizes = self.plan.sizes * self.magnification
        drawn = shown[sizes[shown] > (_SMALLEST_ELLIPSE_PX * self.frame.per_pixel if len(shown) > MOST_LABELS else 0)]
        major, minor, bearing = result.ellipses
        factor = self.magnification * result.ellipse_factor
        corners = 72 if len(drawn) < 30 else 32 if len(drawn) < 200 else 16
        for chosen, style in (
            (result.in_plan & ~result.over_tolerance, Style("blue", 1.6, filled=len(drawn) < 200, meta="ellipses")),
            (result.over_tolerance, Style("red", 2.4, filled=len(drawn) < 200, meta="ellipses")),
            (~result.in_plan & ~np.isnan(major), Style("muted", 1.2, "dash", meta="ellipses")),
        ):
            points = drawn[chosen[drawn]]
            outlines = shapes.ellipses(
                places[points], factor * major[points], factor * minor[points], bearing[points], corners
            )
            self.drawing.marks.append(Mark(outlines, style))
        bars = drawn[np.isnan(major[drawn])]
        up = sizes[bars, None] * [0, 1]
        self.drawing.line(shapes.segments(places[bars] - up, places[bars] + up), "blue", 3.5)
        for (x, y), reach in zip(self.frame.pixels[bars].tolist(), sizes[bars] / self.frame.per_pixel, strict=True):
            self.drawing.kept_clear.append((x - 2, x + 2, max(y - reach, 0), min(y + reach, self.drawing.height)))

    def _points(self, shown: Ints) -> None:
        result, plan, network = self.result, self.plan, self.result.network
        observed = np.zeros(len(plan.places), dtype=bool)
        observed[
            network.observations.station[IS_POSITION[network.observations.kind] & (result.statistics.use == Use.USED)]
        ] = True
        adjusted = result.adjusted.sum(axis=1) > 0
        held = result.fixed[:, :HEIGHT].sum(axis=1) > 0 if result.in_plan.any() else result.fixed[:, HEIGHT]
        held = held | (result.fixed.any(axis=1) & ~adjusted)
        small = 0.6 if len(shown) > MOST_LABELS else 1.0
        for chosen, style in (
            (~held & ~adjusted, UNDETERMINED),
            (~held & adjusted & ~observed, ADJUSTED),
            (~held & adjusted & observed, WEIGHTED),
            (held, CONTROL),
        ):
            points = shown[chosen[shown]]
            hovers = [self._hover(point) for point in points.tolist()]
            self.drawing.marks.append(
                Mark(plan.places[points], style._replace(size=small * style.size), hovers=hovers, rows=points)
            )
        self.frame.name(shown)
        for point in self.frame.inside(shown[plan.draggable[shown]])[:_MOST_HANDLES].tolist():
            x, y = plan.places[point].tolist()
            self.drawing.handles.append(
                Handle(network.names[point], x, y, tr("Move {point}", point=network.names[point]))
            )

    def _hover(self, point: int) -> str:
        result, size = self.result, self.frame.units.show_small_length
        lines = [result.network.names[point]]
        if not math.isnan(major := result.ellipses[0][point] * result.ellipse_factor):
            lines.append(
                f"{self._ellipse_label} {size(major)} × {size(result.ellipses[1][point] * result.ellipse_factor)}"
            )
        if not math.isnan(height := result.coordinates[point, HEIGHT]):
            spread = f" ± {size(result.sds[point, HEIGHT])}" if result.adjusted[point, HEIGHT] else ""
            lines.append(f"{self._height_label} {self.frame.units.show_length(height)}{spread}")
        return "\n".join(lines)


def _sight_styles(result: Result, colouring: Colouring) -> tuple[list[Style], Ints]:
    """The styles, and each row's index among them."""
    rows, (blamed, excused) = result.statistics, _judged_by_cause(result)
    if colouring == "plain":
        wrong = result.outliers | (np.arange(len(rows.use)) == (result.suspect.row if result.suspect else -1))
        wrong = wrong & ~excused | blamed
        styles, grades = [SIGHT, _WRONG], wrong.astype(np.intp)
    else:
        if colouring == "residual":
            names = (tr("below 1 sd"), tr("1 to 2 sd"), tr("2 to 3 sd"), tr("over 3 sd"))
            grades = np.searchsorted([1, 2, 3], np.nan_to_num(np.abs(rows.standardized_residual)))
        else:
            names = (tr("over 0.5"), tr("0.3 to 0.5"), tr("0.1 to 0.3"), tr("below 0.1"))
            grades = np.searchsorted([-0.5, -0.3, -0.1], -np.nan_to_num(rows.redundancy_number))
        styles = [style._replace(name=name) for style, name in zip(_GRADES, names, strict=True)]
    grades = grades + 2
    grades[(rows.use == Use.OFF) | (rows.use == Use.LEFT_OUT)] = 0
    grades[(rows.use == Use.PLANNED) & (colouring != "redundancy")] = 1
    grades[rows.use >= Use.SET_ASIDE] = len(styles) + 2
    grades[(rows.use >= Use.SET_ASIDE) & excused] = 0
    return [_UNUSED, _PLANNED, *styles, _WRONG._replace(dash="dot")], grades


def _judged_by_cause(result: Result) -> tuple[Flags, Flags]:
    """The rows that the likeliest cause makes wrong, and those that it shows to be good however badly they fit."""
    blamed = np.zeros(len(result.statistics.use), dtype=bool)
    if not (cause := likeliest_cause(result)):
        return blamed, blamed
    from neupunkt.figures.cause_marks import wrong_rows

    blamed[wrong_rows(cause)] = True
    return blamed, ~blamed & (cause.explains_all and not cause.is_tied)
