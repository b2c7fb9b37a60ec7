"""The counts and tests of an adjustment, each as a name and a statement."""

import numpy as np

from neupunkt.adjustment.result import Result
from neupunkt.adjustment.significance import GlobalTest, OutlierTest
from neupunkt.adjustment.statistics import Use
from neupunkt.diagnosis.datum import freedoms_named
from neupunkt.messages import tr, tr_in, tr_n
from neupunkt.messages.numbers import trimmed

Row = tuple[str, str]


def statistics(result: Result) -> list[Row]:
    percent = trimmed(100 * result.network.settings.confidence, 3)
    rows = [
        (tr("Points"), _points(result)),
        (tr("Observations"), _observations(result)),
        (tr("Unknowns"), f"{result.unknown_count:,}"),
        (tr_in("of a network", "Datum"), _datum(result)),
        (tr("Degrees of freedom"), f"{result.dof:,}"),
    ]
    if test := result.global_test:
        ratio = tr(
            "{ratio:.3f}, a posteriori over a priori; the variance factor is {square:.3f}",
            ratio=test.ratio,
            square=test.ratio**2,
        )
        rows += [(tr("σ₀ ratio"), ratio), (tr("Global test"), _chi_square_test(test, percent))]
    if result.outlier_test:
        rows.append(_data_snooping(result.outlier_test, int(np.count_nonzero(result.outliers)), percent))
    return rows + _calibration(result)


def _points(result: Result) -> str:
    is_adjusted = result.adjusted.any(axis=1)
    adjusted, fixed = int(is_adjusted.sum()), int((result.fixed.any(axis=1) & ~is_adjusted).sum())
    return ", ".join(
        [tr_n("{count:,} adjusted", "{count:,} adjusted", adjusted), tr_n("{count:,} fixed", "{count:,} fixed", fixed)]
    )


def _observations(result: Result) -> str:
    counts = np.bincount(result.statistics.use, minlength=len(Use)).tolist()
    clauses = {
        Use.USED: tr_n("{count:,} used", "{count:,} used", counts[Use.USED]),
        Use.PLANNED: tr_n("{count:,} planned", "{count:,} planned", counts[Use.PLANNED]),
        Use.OFF: tr_n("{count:,} switched off", "{count:,} switched off", counts[Use.OFF]),
        Use.LEFT_OUT: tr_n("{count:,} left out", "{count:,} left out", counts[Use.LEFT_OUT]),
        Use.SET_ASIDE: tr_n("{count:,} set aside", "{count:,} set aside", counts[Use.SET_ASIDE]),
        Use.REJECTED: tr_n("{count:,} rejected", "{count:,} rejected", counts[Use.REJECTED]),
    }
    return ", ".join(clause for use, clause in clauses.items() if counts[use])


def _datum(result: Result) -> str:
    if not result.defect:
        return tr("given by the control")
    return tr(
        "free, by inner constraints, with a defect of {defect}: {freedoms}",
        defect=result.defect,
        freedoms=freedoms_named(result),
    )


def _chi_square_test(test: GlobalTest, percent: str) -> str:
    lower, upper = f"{test.lower:.3f}", f"{test.upper:.3f}"
    if test.passed:
        return tr(
            "passed: the {percent} % bounds of the chi-square test are {lower} and {upper}",
            percent=percent,
            lower=lower,
            upper=upper,
        )
    if test.too_large:
        return tr(
            "failed, too large: the {percent} % bounds of the chi-square test are {lower} and {upper}",
            percent=percent,
            lower=lower,
            upper=upper,
        )
    return tr(
        "below the bounds: the {percent} % bounds of the chi-square test are {lower} and {upper}",
        percent=percent,
        lower=lower,
        upper=upper,
    )


def _data_snooping(test: OutlierTest, outliers: int, percent: str) -> Row:
    return tr("{author}'s test", author=test.name), tr_n(
        "{count:,} outlier beyond {critical:.2f}, at {percent} % for all together (data snooping)",
        "{count:,} outliers beyond {critical:.2f}, at {percent} % for all together (data snooping)",
        outliers,
        critical=test.critical,
        percent=percent,
    )


def _calibration(result: Result) -> list[Row]:
    rows = []
    for constant, estimate in result.constants.items():
        if constant.name == "offset":
            name, (value, sd) = tr("Distance offset"), map(result.network.settings.units.show_small_length, estimate)
        else:
            name, (value, sd) = tr("Distance scale"), (f"{share * 1e6:.1f} ppm" for share in estimate)
        rows.append((name, tr("{value} ± {sd}, by which the measured lengths are too long", value=value, sd=sd)))
    return rows
