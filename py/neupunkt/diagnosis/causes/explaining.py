"""From a troubled attempt to its causes, and to an attempt that sets aside what the cause spoils and no good row."""

from dataclasses import replace

import numpy as np

from neupunkt.adjustment.approximation.candidates import gross_rows
from neupunkt.adjustment.approximation.gross import is_gross_linear
from neupunkt.adjustment.result import Result
from neupunkt.arrays import Ints
from neupunkt.diagnosis.attempts import Attempt, attempt_from
from neupunkt.diagnosis.causes import Explanation, has_plain_outlier, is_contradicted, is_wrecked
from neupunkt.diagnosis.causes.evidence import Evidence
from neupunkt.diagnosis.causes.findings import Finding
from neupunkt.diagnosis.causes.ranking import ranked
from neupunkt.diagnosis.causes.search import Search
from neupunkt.diagnosis.causes.telling import cause_of
from neupunkt.diagnosis.causes.trials import reached
from neupunkt.diagnosis.screening import without
from neupunkt.model.network import Network, Role


def explain(network: Network, rows: Ints, attempt: Attempt, result: Result | None) -> Explanation:
    """`result` is that of the attempt, if it has one."""
    evidence, is_failed = Evidence(network, rows, attempt), is_contradicted(attempt, result)
    outliers = [] if is_failed or result is None or attempt.lost_count else np.flatnonzero(result.outliers).tolist()
    if is_failed or has_plain_outlier(result):
        Search(evidence).explain_the_fit()
    if attempt.lost_count and attempt.estimate:
        Search(evidence).explain_lost_points()
    if not (found := ranked(evidence, outliers)):
        return Explanation(attempt)
    best = found[0].finding
    causes = tuple(cause_of(network, finding, evidence.ratio_before, is_tied=is_tied) for finding, is_tied in found)
    is_misled = not evidence.is_linear and best.fit.is_sound and not _sets_aside_just_that(network, attempt, best)
    mended = evidence.adjusted(best) if is_misled or network.settings.robust else None
    if is_misled and mended:
        attempt = _around(network, rows, mended, best.hypothesis.spoiled_rows(network), attempt) or attempt
    return Explanation(attempt, causes, mended)


def _sets_aside_just_that(network: Network, attempt: Attempt, finding: Finding) -> bool:
    return len(attempt.set_aside) > 0 and np.array_equal(attempt.set_aside, finding.hypothesis.spoiled_rows(network))


def _around(network: Network, rows: Ints, mended: Attempt, spoiled: Ints, first: Attempt) -> Attempt | None:
    """The network as it was booked, from the right coordinates. Spoiled rows stay in unless they wreck it."""
    start = reached(mended)
    start = replace(start, coordinates=np.where(network.roles == Role.FIXED, network.given, start.coordinates))
    gross = gross_rows(network, rows, start.coordinates)
    do_harm = len(spoiled) and (
        len(gross) or (is_wrecked(first) and len(gross_rows(network, spoiled, start.coordinates, is_gross_linear)))
    )
    for set_aside in (spoiled, gross) if do_harm else (gross,):
        attempt = attempt_from(start, network, without(rows, set_aside))
        attempt.set_aside = set_aside
        if attempt.estimate:
            return attempt
    return None
