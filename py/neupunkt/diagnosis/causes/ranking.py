"""Which findings are worth telling, in which order, and which cannot be told apart."""

from collections.abc import Sequence
from typing import NamedTuple

from neupunkt.diagnosis.causes.evidence import Evidence
from neupunkt.diagnosis.causes.findings import CHECK_WORTH, LEAST_GAIN, Finding, Fit
from neupunkt.diagnosis.causes.hypotheses import AllControl, Hypothesis, TargetHeight, WrongControl, WrongReadings

_MOST_TOLD = 6
# In the score: a lead of 6 is odds of twenty to one.
_CLEAR_LEAD, _HOPELESS_LAG = 6.0, 20.0


class Ranked(NamedTuple):
    finding: Finding
    is_tied: bool


def ranked(evidence: Evidence, outliers: Sequence[int]) -> list[Ranked]:
    """If some `outliers` are all that is wrong, a cause must account for one of those rows."""
    findings = [finding for finding in evidence.best_first() if _is_significant(finding, evidence.before)]
    if len(outliers):
        spoiled = (set(finding.hypothesis.spoiled_rows(evidence.network).tolist()) for finding in findings)
        findings = [finding for finding, rows in zip(findings, spoiled, strict=True) if not rows.isdisjoint(outliers)]
    if not findings:
        return []
    best, full_dof = findings[0].fit, evidence.full_dof
    # Where nothing makes all fit, the stated precision is too hopeful or there is another mistake.
    variance_factor = 1.0 if best.is_sound else max(best.square_sum / max(best.dof, 1), 1.0)
    scores = {finding: finding.score(full_dof, variance_factor) for finding in findings}
    alike: dict[object, Finding] = {}
    for finding in sorted(findings, key=scores.__getitem__):
        if not any(_includes(finding.hypothesis, better.hypothesis) for better in alike.values()):
            alike.setdefault(_subject(evidence, finding), finding)
    first, *others = alike.values()
    others = [other for other in others if other.fit.is_sound or not first.fit.is_sound]
    others = [other for other in others if scores[other] < scores[first] + first.credit + _HOPELESS_LAG][
        : _MOST_TOLD - 1
    ]
    # A usual size may put one first, but is no proof.
    leads = [scores[other] - scores[first] - max(first.credit - other.credit, 0.0) for other in others]
    ties = [first.fit.is_sound and lead < _CLEAR_LEAD for lead in leads]
    return [Ranked(first, any(ties)), *map(Ranked, others, ties)]


def _is_significant(finding: Finding, before: Fit) -> bool:
    after = finding.fit
    if finding.is_absurd or (isinstance(finding.hypothesis, AllControl) and after.dof < 1):
        return False
    if finding.bias.rank and finding.bias.gain < max(LEAST_GAIN, finding.surprise):
        return False
    if after.set_aside < before.set_aside:
        return after.is_sound or after.square_sum < 1.1 * before.square_sum + CHECK_WORTH
    if after.lost < before.lost and after.is_sound and after.dof > before.dof:
        gain = CHECK_WORTH * (after.dof - before.dof) + before.square_sum - after.square_sum
        return gain > finding.surprise
    variance_factor = max(after.square_sum / max(after.dof, 1), 1.0)
    return (before.square_sum - after.square_sum) / variance_factor > finding.cost(before.dof)


def _includes(wider: Hypothesis, narrower: Hypothesis) -> bool:
    """Then it fits as well of course, and is no rival."""
    if isinstance(wider, WrongReadings) and isinstance(narrower, WrongReadings | TargetHeight):
        return len(wider.rows) > 1 and set(narrower.rows) <= set(wider.rows)
    return isinstance(wider, AllControl) and narrower.kind in ("control_point", "swapped_axes")


def _subject(evidence: Evidence, finding: Finding) -> object:
    """Of the findings with one subject, such as a point in plan or in height, only the best is told."""
    hypothesis, observations = finding.hypothesis, evidence.network.observations
    if isinstance(hypothesis, WrongControl):
        return hypothesis.kind, hypothesis.points[0] * (hypothesis.kind == "control_point")
    rows = hypothesis.spoiled_rows(evidence.network)
    if hypothesis.kind == "observation":
        return hypothesis.kind, rows[0] if len(rows) == 1 else frozenset(observations.ends[rows].ravel().tolist())
    return hypothesis.kind, getattr(hypothesis, "right", None), frozenset(observations.ends[rows].ravel().tolist())
