"""Answers the page's calls. It keeps the last good result, which maps, views and exports are made from."""

import re
from collections.abc import Callable

from neupunkt import __version__
from neupunkt.adjustment.engine import Progress, adjust
from neupunkt.adjustment.result import Result
from neupunkt.bridge import encoding
from neupunkt.bridge.datum import datum_problems
from neupunkt.bridge.encoding import Json
from neupunkt.bridge.forms import form_hints
from neupunkt.figures.network_map import network_map
from neupunkt.figures.plan import Plan
from neupunkt.figures.plotly_dict import packed
from neupunkt.formats.npt.edit import apply_edit
from neupunkt.formats.npt.reader import conventions, read_npt
from neupunkt.model.problems import NeupunktError
from neupunkt.report.summary import verdict
from neupunkt.report.tables import observations_table, points_table
from neupunkt.views import GROUPS, show
from neupunkt.views.sheet import Download

_TITLE = re.compile(r"^[ \t]*title[ \t]+(.*\S)", re.IGNORECASE | re.MULTILINE)


class Session:
    def __init__(self) -> None:
        self.plan: Plan | None = None
        self.text = ""

    @property
    def result(self) -> Result | None:
        return self.plan.result if self.plan else None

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

    def _require_plan(self) -> Plan:
        if self.plan is None:
            raise NeupunktError("There is no result yet. The list of problems says what is missing.")
        return self.plan

    def _compute(self, argument: Json, progress: Progress) -> Json:
        text, names = argument["text"], []
        if argument.get("fresh"):
            self.plan = None
        try:
            progress("Reading")
            network = read_npt(text)
            names = network.names
            result = adjust(network, progress)
        except NeupunktError as error:
            problems, shown = error.problems, None
            names = names or (self.result.network.names if self.result else [])
        else:
            progress("Making the tables")
            self.plan, self.text = Plan(result), text
            problems, shown = (*datum_problems(result, text), *result.problems), _shown(self.plan)
        title = _TITLE.search(text)
        return {
            "title": title[1] if title else "",
            "problems": encoding.problems_json(problems),
            "shown": shown,
            "hints": form_hints(result.network.settings.units if shown else conventions(text).units, names),
        }

    def _map(self, request: Json) -> Json:
        extent = request["range"]
        if extent and not (1e-6 < extent[1] - extent[0] < 1e10 and 1e-6 < extent[3] - extent[2] < 1e10):
            extent = None
        magnification = request["magnification"] and min(max(request["magnification"], 1e-3), 1e12)
        width, height = (max(round(request[key]), 40) for key in ("width", "height"))
        drawn = network_map(self._require_plan(), width, height, extent, magnification, request["colouring"])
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

        result, export = self._require_plan().result, EXPORTS[request["id"]]
        title = result.network.settings.title or request.get("title") or ""
        stem = re.sub(r"\W+", "-", title)[:60].strip("-") or "project"
        content, problems = export.write(result)
        download = encoding.download_json(Download(stem + export.ending, export.mime, content))
        return download | {"problems": encoding.problems_json(problems)}

    def _report(self, request: Json) -> Json:
        from neupunkt.report.document import report_html

        result = self._require_plan().result
        studies = [show(study["id"], result, study["point"], study["settings"]) for study in request["studies"]]
        return {"html": report_html(result, self.text, studies)}


def _shown(plan: Plan) -> Json:
    result, outcome = plan.result, verdict(plan.result)
    return {
        "verdict": {
            "status": outcome.status,
            "text": outcome.text + ", free network" * bool(result.defect and result.network.settings.datum == "auto"),
            "actions": encoding.remedies_json(outcome.remedies),
        },
        "tables": [encoding.table_json(table(result)) for table in (points_table, observations_table)],
        "points": {
            "names": result.network.names,
            "x": packed(plan.places[:, 0]),
            "y": packed(plan.places[:, 1]),
            "adjusted": packed(result.in_plan.astype(int)),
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
    except NeupunktError as error:
        return {"text": None, "line": None, "problems": encoding.problems_json(error.problems)}


def _import(argument: Json) -> Json:
    from neupunkt.bridge.importing import import_files

    return import_files(argument)
