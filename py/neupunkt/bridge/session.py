"""Answers the page's calls. It keeps the last good result, which maps, views and exports are made from."""

import re
from collections.abc import Callable, Iterable, Sequence

import numpy as np

from neupunkt import __version__
from neupunkt.adjustment.result import Result
from neupunkt.arrays import Flags
from neupunkt.bridge import encoding
from neupunkt.bridge.datum import datum_problems
from neupunkt.bridge.draft import draft_problems, draft_verdict
from neupunkt.bridge.encoding import Json
from neupunkt.bridge.forms import form_hints
from neupunkt.diagnosis.workflow import Progress, TooFewObservationsError, adjust
from neupunkt.figures.draft_map import draft_map
from neupunkt.figures.network_map import network_map
from neupunkt.figures.plan import Outline, Plan
from neupunkt.figures.plotly_dict import packed
from neupunkt.formats.npt.edit import apply_edit
from neupunkt.formats.npt.form_fields import FieldError
from neupunkt.formats.npt.reader import conventions, read_npt
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem, ProblemError
from neupunkt.report.summary import verdict
from neupunkt.report.tables import Table, given_tables, observations_table, points_table
from neupunkt.views import GROUPS, show
from neupunkt.views.sheet import Download

_NO_RESULT = "There is no result yet. The list of problems says what is missing."
_TITLE = re.compile(r"^[ \t]*title[ \t]+(.*\S)", re.IGNORECASE | re.MULTILINE)


class Session:
    def __init__(self) -> None:
        # A Plan has a result, and a mere Outline is of a project that is still being entered.
        self.plan: Outline | None = None
        self.text = ""

    @property
    def result(self) -> Result | None:
        return self.plan.result if isinstance(self.plan, Plan) else None

    def answer(self, call: str, argument: Json, progress: Progress) -> Json:
        calls: dict[str, Callable[[Json], Json]] = {
            "compute": lambda own: self._compute(own, progress),
            "map": self._map,
            "catalogue": _catalogue,
            "view": self._view,
            "edit": _edit,
            "import": _import,
            "export": self._export,
            "report": self._report,
        }
        return calls[call](argument)

    def _require_result(self) -> Result:
        if self.result is None:
            raise ProblemError(_NO_RESULT)
        return self.result

    def _compute(self, argument: Json, progress: Progress) -> Json:
        text, network = argument["text"], None
        if argument.get("fresh"):
            self.plan = None
        try:
            progress("Reading")
            network = read_npt(text)
            problems, shown = self._adjust(network, text, progress)
        except ProblemError as error:
            problems, shown = error.problems, None
        named = network or (self.plan and self.plan.network)
        title = _TITLE.search(text)
        return {
            "title": title[1] if title else "",
            "problems": encoding.problems_json(problems),
            "shown": shown,
            "hints": form_hints(
                network.settings.units if network else conventions(text).units, named.names if named else []
            ),
        }

    def _adjust(self, network: Network, text: str, progress: Progress) -> tuple[Sequence[Problem], Json | None]:
        try:
            result = adjust(network, progress)
        except TooFewObservationsError as error:
            if not network.points:
                return draft_problems(network, error), None
            self.plan = Outline(network, network.given)
            return draft_problems(network, error), _shown_draft(self.plan)
        progress("Making the tables")
        self.plan, self.text = Plan(result), text
        return (*datum_problems(result, text), *result.problems), _shown_result(self.plan)

    def _map(self, request: Json) -> Json:
        extent = request["range"]
        if extent and not (1e-6 < extent[1] - extent[0] < 1e10 and 1e-6 < extent[3] - extent[2] < 1e10):
            extent = None
        magnification = request["magnification"] and min(max(request["magnification"], 1e-3), 1e12)
        width, height = (max(round(request[key]), 40) for key in ("width", "height"))
        selected = request.get("selected", ())
        if self.plan is None:
            raise ProblemError(_NO_RESULT)
        if isinstance(self.plan, Plan):
            drawn = network_map(self.plan, width, height, extent, magnification, request["colouring"], selected)
        else:
            drawn = draft_map(self.plan, width, height, extent, selected)
        return {
            "figure": encoding.figure_json(drawn.drawing, request["theme"]),
            "range": drawn.drawing.range,
            "magnification": drawn.magnification,
            "caption": drawn.caption,
        }

    def _view(self, request: Json) -> Json:
        sheet = show(request["id"], self.result, request["point"], request["settings"])
        blocks = [encoding.block_json(block, request["theme"]) for block in sheet.blocks]
        head = {"title": sheet.title, "intro": sheet.intro, "citation": sheet.citation}
        return head | {"controls": sheet.controls, "blocks": blocks}

    def _export(self, request: Json) -> Json:
        from neupunkt.report.exports import EXPORTS

        result, export = self._require_result(), EXPORTS[request["id"]]
        title = result.network.settings.title or request.get("title") or ""
        stem = re.sub(r"\W+", "-", title)[:60].strip("-") or "project"
        content, problems = export.write(result)
        download = encoding.download_json(Download(stem + export.ending, export.mime, content))
        return download | {"problems": encoding.problems_json(problems)}

    def _report(self, request: Json) -> Json:
        from neupunkt.report.document import report_html

        result = self._require_result()
        studies = [show(study["id"], result, study["point"], study["settings"]) for study in request["studies"]]
        return {"html": report_html(result, self.text, studies)}


def _shown_result(plan: Plan) -> Json:
    result, outcome = plan.result, verdict(plan.result)
    is_free = result.defect and result.network.settings.datum == "auto"
    # Near the start, since the page folds a long verdict.
    text = outcome.text.replace(": ", ": free network, ", 1) if is_free else outcome.text
    said = {"status": outcome.status, "text": text, "actions": encoding.remedies_json(outcome.remedies)}
    return _shown(plan, said, (points_table(result), observations_table(result)), result.in_plan)


def _shown_draft(outline: Outline) -> Json:
    said = {"status": "draft", "text": draft_verdict(outline.network), "actions": []}
    return _shown(outline, said, given_tables(outline.network), np.zeros(len(outline.places), dtype=bool))


def _shown(outline: Outline, said: Json, tables: Iterable[Table], adjusted: Flags) -> Json:
    return {
        "verdict": said,
        "tables": list(map(encoding.table_json, tables)),
        "points": {
            "names": outline.network.names,
            "x": packed(outline.places[:, 0]),
            "y": packed(outline.places[:, 1]),
            "adjusted": packed(adjusted.astype(int)),
        },
    }


def _catalogue(_: Json) -> Json:
    from neupunkt.report.exports import EXPORTS

    views = [{"id": key, "title": title, "group": group} for group, own in GROUPS.items() for key, title in own.items()]
    exports = [{"id": key, "label": export.label} for key, export in EXPORTS.items() if export.in_menu]
    return {"views": views, "exports": exports, "version": __version__}


def _edit(argument: Json) -> Json:
    try:
        return apply_edit(argument["text"], argument["edit"])._asdict() | {"problems": []}
    except ProblemError as error:
        field = {"field": error.field} if isinstance(error, FieldError) else {}
        return {
            "text": None,
            "line": None,
            "problems": [problem | field for problem in encoding.problems_json(error.problems)],
        }


def _import(argument: Json) -> Json:
    from neupunkt.bridge.importing import import_files

    return import_files(argument)
