"""What the page shows of a result or of a draft: the verdict, the tables and the places of the points."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from neupunkt.arrays import Flags
from neupunkt.bridge.draft import draft_verdict
from neupunkt.bridge.encoding import array_json, remedies_json, table_json
from neupunkt.figures.plan import Outline, Plan
from neupunkt.report.summary import verdict
from neupunkt.report.tables import Table, given_tables, observations_table, points_table

if TYPE_CHECKING:
    from neupunkt.bridge import protocol


def shown_result(plan: Plan) -> protocol.Shown:
    result = plan.result
    is_free = bool(result.defect) and result.network.settings.datum == "auto"
    outcome = verdict(result, free=is_free)
    said: protocol.Verdict = {
        "status": outcome.status,
        "text": outcome.text,
        "closing": outcome.closing,
        "actions": remedies_json(outcome.remedies),
    }
    return _shown(plan, said, (points_table(result), observations_table(result)), result.in_plan)


def shown_draft(outline: Outline) -> protocol.Shown:
    said: protocol.Verdict = {"status": "draft", "text": draft_verdict(outline), "closing": "", "actions": []}
    return _shown(outline, said, given_tables(outline.network), np.zeros(len(outline.places), dtype=bool))


def _shown(outline: Outline, said: protocol.Verdict, tables: Iterable[Table], adjusted: Flags) -> protocol.Shown:
    return {
        "verdict": said,
        "tables": list(map(table_json, tables)),
        "points": {
            "names": outline.network.names,
            "x": array_json(outline.places[:, 0]),
            "y": array_json(outline.places[:, 1]),
            "adjusted": array_json(adjusted.astype(int)),
        },
    }
