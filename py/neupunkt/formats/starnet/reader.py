"""Reads a STAR*NET data file. What only its project file would say is assumed aloud, or asked."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from neupunkt.formats.import_context import ImportContext
from neupunkt.formats.including import Includes, base_name
from neupunkt.formats.starnet.cursor import Cursor
from neupunkt.formats.starnet.measures import HELD
from neupunkt.formats.starnet.options import ONLY_REPORTING, Options, option_name
from neupunkt.formats.starnet.preview import preview
from neupunkt.formats.starnet.records import Records
from neupunkt.formats.starnet.survey import Place, Survey
from neupunkt.messages import BadValueError, Coded, coded, coded_n, quoted
from neupunkt.model.builder import NetworkBuilder
from neupunkt.model.kinds import ANGLE
from neupunkt.model.network import Network
from neupunkt.model.precision import Precision
from neupunkt.model.problems import Problem, ProblemError, Severity
from neupunkt.model.settings import Settings

# A description begins with a quote at the start of a word.
_LINE = re.compile(r"(.*?)(?:(?:^|\s|(?<=[!*&]))['’‘\"](.*))?")
_INCLUDE = re.compile(r"^[ \t]*\.inc\w*[ \t]+([^#\n]*)", re.IGNORECASE | re.MULTILINE)
_MOST_FILES = 200


def included_names(text: str) -> set[str]:
    return set(map(base_name, _INCLUDE.findall(text)))


def read_starnet(text: str, context: ImportContext, includes: Includes, precisions: Mapping[str, Precision]) -> Network:
    """Without .2D or .3D, both layouts are tried. Mostly only one of them fits the lines."""
    flat = _Attempt(text, context, includes, precisions, is_3d=False)
    chosen, inferred = flat, False
    if flat.cursor.needed_layout:
        spatial = _Attempt(text, context, includes, precisions, is_3d=True)
        if (flat.network and spatial.network) or context.given("starnet_layout"):
            question = coded(
                "starnet-layout-ambiguous", "The file has neither .2D nor .3D, and its lines can be read in both ways."
            )
            chosen = spatial if context.ask("starnet_layout", question) == "3d" else flat
        else:
            chosen, inferred = min(flat, spatial, key=lambda attempt: len(attempt.errors)), True
    context.questions |= chosen.context.questions
    layout = "3D" if chosen.cursor.is_3d_at_first else "2D"
    message = coded(
        "starnet-layout-inferred",
        "No .2D or .3D stands above the data. The lines fit {layout} best, and are read so.",
        layout=layout,
    )
    remarks = [Problem(message, severity="note", source=context.source)] * inferred
    if chosen.network is None:
        raise ProblemError([*remarks, *chosen.errors])
    context.previews.append(preview(chosen.network))
    return replace(chosen.network, problems=(*remarks, *chosen.network.problems))


class _Attempt:
    """The file read in one layout, with questions of its own."""

    def __init__(
        self, text: str, context: ImportContext, includes: Includes, precisions: Mapping[str, Precision], *, is_3d: bool
    ) -> None:
        self.context, self.includes = replace(context, questions=dict(context.questions)), includes
        self.builder = NetworkBuilder(context.source)
        self.sources = [context.source]
        self.options = Options(self.context)
        self.survey = Survey(self.builder, self.sources)
        self.cursor = Cursor(self.options, self.survey, is_3d)
        self.records = Records(self.cursor)
        self.network: Network | None = None
        self.errors: list[Problem] = []
        try:
            self._read_lines(text, 0)
            self.network = self._finish(Settings(precisions=precisions).precision_or_assumed(ANGLE.default))
        except ProblemError as error:
            self.errors = [problem for problem in error.problems if problem.severity == "error"]

    def _read_lines(self, text: str, file: int) -> None:
        builder = self.builder
        for number, line in enumerate(text.split("\n"), start=1):
            data, label = _split(line)
            if not (words := data.split()):
                continue
            builder.source, builder.line = self.sources[file], number
            self.cursor.place, self.cursor.label = (file, number), label
            self.options.line = self.options.line if file else number
            try:
                if words[0].startswith("."):
                    self._option(option_name(words[0]), words[1:], line)
                else:
                    self.records.read(words)
            except BadValueError as error:
                builder.report(error)

    def _option(self, name: str, words: list[str], line: str) -> None:
        if name == "INCLUDE":
            written = "".join(line.partition("#")[0].split(None, 1)[1:]).strip()
            source, text = self.includes.open(written, self.builder.source, self.context)
            if source in self.sources or len(self.sources) > _MOST_FILES:
                raise BadValueError(
                    coded(
                        "file-included-twice",
                        "{file} is read a second time here. Remove this line.",
                        file=quoted(written),
                    )
                )
            self.sources.append(source)
            self._read_lines(text, len(self.sources) - 1)
        elif name == "INSTRUMENT":
            message = coded(
                "starnet-instrument-unknown",
                "The standard errors of the instrument {instrument} are not in the data file. "
                "The project's defaults are used in their place.",
                instrument=quoted(" ".join(words)),
            )
            self.builder.report(message, "warning")
        elif name in ONLY_REPORTING:
            message = coded(
                "starnet-option-unused",
                "{option} only chooses what STAR*NET lists, and is not used.",
                option=f".{name}",
            )
            self.builder.report(message, "note")
        else:
            self.options.apply(name, words)

    def _report(self, place: Place, message: Coded, severity: Severity) -> None:
        self.builder.source = self.sources[place[0]]
        self.builder.report(message, severity, place[1])

    def _finish(self, angle_precision: Precision) -> Network:
        builder, records = self.builder, self.records
        for place, message in records.unfinished():
            self._report(place, message, "error")
        if records.first_levelled:
            message = coded(
                "starnet-levelling-by-length",
                "The third item of L records is read as a length. If it counts turns, 'sd levelling' is for 1000.",
            )
            self._report(records.first_levelled, message, "note")
        if held := [entry for entry in self.survey.entries if entry.measure.marker == HELD]:
            message = coded_n(
                "starnet-observations-held",
                "Held with a standard deviation of 0.001 mm or 0.001″: {count:,} observation.",
                "Held with a standard deviation of 0.001 mm or 0.001″: {count:,} observations.",
                len(held),
            )
            self._report(held[0].place, message, "note")
        files = np.array(self.survey.observe_all(angle_precision.constant), dtype=np.int32)
        if not builder.points and not builder.problems:
            message = coded(
                "file-without-data", "The file holds no points and no observations. Check that it is whole."
            )
            self._report((0, 1), message, "error")
        # STAR*NET does not scale by the error factor as long as its test passes.
        builder.settings = Settings(units=self.options.units, scaling="apriori")
        network = builder.build()
        first_files = dict(
            zip(network.observations.ends[::-1].ravel().tolist(), files[::-1].repeat(3).tolist(), strict=True)
        )
        points = tuple(
            replace(point, source=records.point_files.get(point.name, first_files.get(index, 0)))
            for index, point in enumerate(network.points)
        )
        observations = replace(network.observations, source=files)
        return replace(network, points=points, observations=observations, sources=tuple(self.sources))


def _split(line: str) -> tuple[str, str]:
    """The data and the description."""
    match = _LINE.fullmatch(line.partition("#")[0])
    return (match[1], (match[2] or "").strip(" \t'\"’")) if match else ("", "")
