"""Where a flat earth will not do: curvature in zenith angles, and lengths at different heights."""

from dataclasses import replace

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.arrays import Flags
from neupunkt.diagnosis.effects import SIGNIFICANT, Effect, consequences, could_matter, warning_of
from neupunkt.messages import Message, coded, msg
from neupunkt.model.formulas import EARTH_RADIUS_M
from neupunkt.model.kinds import COORDINATE, IS_RANGED, IS_SPATIAL, IS_VERTICAL_ANGLE
from neupunkt.model.phrasing import curvature_line
from neupunkt.model.problems import Problem, Remedy
from neupunkt.model.settings import HIGHEST_LEVEL_M, USUAL_REFRACTION, Settings
from neupunkt.model.units import EAST, HEIGHT

_BEND_PER_M = (1 - USUAL_REFRACTION) / (2 * EARTH_RADIUS_M)
# A level that lies farther from the site and from the sea is a scale of some other origin.
_LEVEL_MARGIN_M = 300.0
_FLAT_ZENITHS = coded(
    "zeniths-on-flat-earth", "Zenith angles still take the earth as flat. Add the line 'curvature on'."
)


def earth_warnings(result: Result) -> list[Problem]:
    """For a project that has not decided on these. Either remedy mends both."""
    settings, problems = result.network.settings, []
    curvature, lengths = _effects(result)
    is_flat = curvature is not None and curvature.is_absent
    mended = replace(
        settings,
        refraction=USUAL_REFRACTION if settings.refraction is None and not is_flat else settings.refraction,
        level=lengths[1] if lengths else None,
    )
    if curvature and curvature.matters:
        problems.append(_flat_earth(curvature, mended))
    elif curvature and not is_flat and curvature.shifts_in_sds.max() > 1:
        problems.append(replace(_flat_earth(curvature, mended), severity="note"))
    elif (
        settings.projection
        and settings.refraction is None
        and IS_VERTICAL_ANGLE[result.linear_model.observations.kind].any()
    ):
        problems.append(Problem(_FLAT_ZENITHS, severity="note"))
    if lengths:
        problems.append(_lengths_not_reduced(lengths[0], mended))
    return problems


def _effects(result: Result) -> tuple[Effect | None, tuple[Effect, float] | None]:
    """That of curvature if it could matter, and that of the heights with its level if it does."""
    settings, model, patterns = result.network.settings, result.linear_model, []
    is_zenith = IS_VERTICAL_ANGLE[model.observations.kind]
    bend = np.where(is_zenith, _BEND_PER_M * model.sight_m * np.sin(model.computed), 0.0)
    if has_bend := settings.refraction is None and could_matter(result, bend):
        patterns.append(bend)
    lengths = _Lengths(result)
    if has_stretch := not settings.projection and could_matter(result, lengths.pattern):
        patterns += [lengths.pattern, lengths.per_metre]
    effects = Effect.of_each(result, patterns) if patterns else []
    curvature = effects[0] if has_bend else None
    if not has_stretch:
        return curvature, None
    stretch = effects[-2].following(curvature) if curvature and not curvature.is_absent else effects[-2]
    return curvature, lengths.at_best_level(stretch, effects[-1])


def _flat_earth(effect: Effect, mended: Settings) -> Problem:
    drop_m = float(effect.pattern.max()) ** 2 / _BEND_PER_M
    line = curvature_line(mended)
    message = coded(
        "flat-earth-assumed",
        "The earth is taken as flat. On the longest sight, curvature and refraction make {drop} of height.",
        drop=mended.units.show_small_length(drop_m),
    ).then(
        *consequences(effect),
        msg(
            "If the zenith angles are as measured, use the line '{line}'. If they are corrected already, say "
            "'curvature off'.",
            line=line,
        ),
    )
    remedies = (_setting(msg("Allow for curvature"), mended),)
    return warning_of(effect, message, msg("the earth's curvature"), remedies)


class _Lengths:
    """A plan length that is measured at the height h is longer than at the level by (h - level) / R."""

    def __init__(self, result: Result) -> None:
        model, heights = result.linear_model, result.coordinates[:, HEIGHT]
        observations, self.result = model.observations, result
        station, target, _ = observations.ends.T
        self.height_m = (heights[station] + heights[target]) / 2
        rise_m = heights[target] + observations.target_height - heights[station] - observations.instrument_height
        is_zenith, is_length = IS_VERTICAL_ANGLE[observations.kind], IS_RANGED[observations.kind]
        self.rows: Flags = (is_zenith | is_length) & ~np.isnan(self.height_m) & ~observations.planned
        length_m = model.computed - np.where(IS_SPATIAL[observations.kind], rise_m**2 / model.computed, 0.0)
        # What each row gains for each metre that it lies above the level.
        self.per_metre = np.where(self.rows, np.where(is_zenith, np.sin(2 * model.computed) / 2, length_m), 0.0)
        self.per_metre /= EARTH_RADIUS_M
        self.assumed_m = self._level_of_control() if self.rows.any() else 0.0
        self.pattern = np.where(self.rows, self.per_metre * (self.height_m - self.assumed_m), 0.0)

    def at_best_level(self, effect: Effect, of_lowering: Effect) -> tuple[Effect, float] | None:
        """From the effects of `pattern` and of `per_metre`. None unless it matters."""
        # A scale that is common to all lengths has other causes too, so the differences in height must count.
        if not effect.moved and effect.strength < SIGNIFICANT / 2:
            return None
        step = self.result.network.settings.units.length_m
        level_m = round(self._level_of_fit(of_lowering.following(effect)) / step) * step
        effect = effect.plus(self.assumed_m - level_m, of_lowering)
        return (effect, level_m) if effect.matters and abs(level_m) < HIGHEST_LEVEL_M else None

    def _level_of_control(self) -> float:
        """Its coordinates presumably hold at its own height. Without any, the level that changes least."""
        observations, heights = self.result.linear_model.observations, self.result.coordinates[:, HEIGHT]
        is_control = self.result.fixed[:, EAST].copy()
        is_control[observations.station[observations.kind == COORDINATE[EAST].code]] = True
        is_observed = np.bincount(observations.ends[observations.target >= 0].ravel(), minlength=len(heights)) > 0
        if len(of_control := heights[is_control & is_observed & ~np.isnan(heights)]):
            return float(of_control.mean())
        weights = (self.per_metre / self.result.linear_model.sds)[self.rows] ** 2
        return float(np.average(self.height_m[self.rows], weights=weights + 1e-30))

    def _level_of_fit(self, of_lowering: Effect) -> float:
        """The control's spacing tells the level at which it holds, as far as the observations check the scale."""
        lowering_m, sd_m = of_lowering.estimate()
        level_m = self.assumed_m - lowering_m
        heights = self.result.coordinates[self.result.linear_model.observations.ends[self.rows], HEIGHT]
        is_plausible = min(heights.min(), 0) - _LEVEL_MARGIN_M < level_m < max(heights.max(), 0) + _LEVEL_MARGIN_M
        if not is_plausible or 3 * sd_m > max(abs(lowering_m), np.ptp(heights)):
            return self.assumed_m
        return 0.0 if abs(level_m) < sd_m else level_m


def _lengths_not_reduced(effect: Effect, mended: Settings) -> Problem:
    result, units, level_m = effect.result, mended.units, mended.level_m or 0.0
    heights = _Lengths(result).height_m[effect.pattern != 0]
    unreduced = replace(mended, level="off")
    message = coded(
        "lengths-not-reduced",
        "Lengths at different heights are not reduced to one level. Against the height {level} they are off by up to "
        "{ppm:.0f} ppm.",
        level=units.show_length(level_m, 0),
        ppm=float(np.abs(heights - level_m).max()) / EARTH_RADIUS_M * 1e6,
    ).then(
        *consequences(effect),
        msg(
            "If the coordinates hold at that height, use the line '{line}', and for a map grid name its projection. If "
            "the lengths are reduced already, say '{other}'.",
            line=curvature_line(mended),
            other=curvature_line(unreduced),
        ),
    )
    remedies = (_setting(msg("Reduce the lengths"), mended),)
    return warning_of(effect, message, msg("lengths at different heights"), remedies)


def _setting(label: Message, settings: Settings) -> Remedy:
    return Remedy(label, {"op": "set", "line": curvature_line(settings)})
