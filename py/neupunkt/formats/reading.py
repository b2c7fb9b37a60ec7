"""The one way in for files: finds each one's format from its content, and joins them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from neupunkt.formats import detection
from neupunkt.formats.decoding import check_size, decode
from neupunkt.formats.defaults import Defaults
from neupunkt.formats.import_context import ImportContext
from neupunkt.model.joining import join
from neupunkt.model.network import Network
from neupunkt.model.problems import Problem, ProblemError

File = tuple[str | None, bytes]


def load(path: str) -> File:
    """A file that is too large is refused before it is read."""
    check_size(Path(path).stat().st_size, path)
    return path, Path(path).read_bytes()


def read_files(
    files: Sequence[File],
    context: ImportContext | None = None,
    defaults: Defaults | None = None,
    *,
    on_disk: bool = False,
) -> Network:
    """From each file's name and content. The error holds the problems of all of them, and their open questions.

    With `on_disk` the names are paths, and a file may include its neighbours.
    """
    context = context or ImportContext()
    reading = _Reading(context, defaults or Defaults(), on_disk)
    reading.read(files)
    doubts = list(filter(None, map(context.problem, context.questions.values())))
    errors = [problem for problem in doubts if problem.severity == "error"] + reading.problems
    if errors:
        raise ProblemError(errors)
    network = reading.joined()
    problems = (*doubts, *context.unused_answers(), *network.problems)
    return replace(network, problems=problems).with_text(network.text)


def read_points(name: str | None, data: bytes, answers: Mapping[str, str] | ImportContext | None = None) -> Network:
    """A file for its coordinates alone, so nothing is asked about the roles of its points."""
    context = answers if isinstance(answers, ImportContext) else ImportContext(answers or {}, "page")
    context.settled = {"listed_points": "start", "gsi_points": "start"}
    return read_files([(name, data)], context)


class _Reading:
    def __init__(self, context: ImportContext, defaults: Defaults, on_disk: bool) -> None:
        self.context, self.defaults, self.on_disk = context, defaults, on_disk
        self.texts: dict[int, tuple[str | None, str, detection.TextFormat]] = {}
        self.networks: dict[int, Network] = {}
        self.problems: list[Problem] = []

    def read(self, files: Sequence[File]) -> None:
        for index, (name, data) in enumerate(files):
            if data and data in (earlier for _, earlier in files[:index]):
                self.problems.append(Problem("This file is given twice. Leave one of the two out.", source=name))
            else:
                self._attempt(index, name, lambda index=index, data=data: self._open(index, data))
        included = self._included()
        # GSI comes last, since its starting values give way to the coordinates of any other file.
        for index in sorted(self.texts, key=lambda index: self.texts[index][2] == "gsi"):
            if index not in included:
                self._attempt(index, self.texts[index][0], lambda index=index: self._parse(*self.texts[index][1:]))
        self._doubt_metres_beside_feet()

    def joined(self) -> Network:
        networks = [self.networks[index] for index in sorted(self.networks)]
        project = next((network for network in networks if network.text is not None), None)
        network = join(list(map(self.defaults.applied, networks)), project)
        formats = {own for _, _, own in self.texts.values()}
        if network.text is None and (formats - {"npt", "gama"} or len(self.texts) < len(self.networks)):
            from neupunkt.formats.assumptions import with_assumptions_stated

            network = with_assumptions_stated(network, write_defaults="starnet" in formats)
        return network

    def _attempt(self, index: int, name: str | None, read: Callable[..., Network | None]) -> None:
        self.context.source = name
        try:
            if (network := read()) is not None:
                self.networks[index] = network
        except ProblemError as error:
            self.problems += error.problems

    def _open(self, index: int, data: bytes) -> Network | None:
        """A workbook is read at once, and a text is kept for later."""
        name = self.context.source
        check_size(len(data), name)
        if data.startswith(detection.ZIP):
            from neupunkt.formats.table.reader import read_workbook

            return read_workbook(data, self.context)
        if message := detection.other_file(data):
            raise ProblemError(Problem(message, source=name))
        text = decode(data, self.context)
        if not text.strip():
            raise ProblemError(Problem("The file is empty. Check that it was saved or copied whole.", source=name))
        self.texts[index] = name, text, detection.text_format(text, name)
        return None

    def _included(self) -> set[int]:
        """The files that a STAR*NET file among them reads itself."""
        including = [text for _, text, own in self.texts.values() if own == "starnet"]
        if not including or len(self.texts) < 2:
            return set()
        from neupunkt.formats.including import base_name
        from neupunkt.formats.starnet.reader import included_names

        names = {name for text in including for name in included_names(text)}
        included = {index for index, (name, _, _) in self.texts.items() if base_name(name or "") in names}
        # Files that include each other are read, so that the circle is reported.
        is_circle = all(index in included for index, own in self.texts.items() if own[2] == "starnet")
        return set() if is_circle else included

    def _parse(self, text: str, text_format: detection.TextFormat) -> Network:
        context = self.context
        if text_format == "gama":
            from neupunkt.formats.gama.reader import read_gama

            return read_gama(text, context.source)
        if text_format == "gsi":
            from neupunkt.formats.gsi.reader import read_gsi

            return read_gsi(text, context, list(self.networks.values()))
        if text_format == "starnet":
            from neupunkt.formats.including import Includes
            from neupunkt.formats.starnet.reader import read_starnet

            includes = Includes({name: own for name, own, _ in self.texts.values() if name}, self.on_disk)
            return read_starnet(text, context, includes, self.defaults.precisions)
        if text_format == "table":
            from neupunkt.formats.table.reader import read_table_text
            from neupunkt.formats.table.text import find_delimiter

            if delimiter := find_delimiter(text):
                return read_table_text(text, delimiter, context)
        from neupunkt.formats.npt.reader import KEYWORDS, read_npt

        if text_format == "table" and text.split(None, 1)[0].lower() not in KEYWORDS:
            raise ProblemError(Problem(detection.UNKNOWN, source=context.source))
        return read_npt(text, context.source)

    def _doubt_metres_beside_feet(self) -> None:
        questions = self.context.questions
        in_feet = any(network.settings.units.length != "m" for network in self.networks.values())
        if in_feet or any(question.key == "foot" for question in questions.values()):
            for identifier, question in questions.items():
                if question.key == "length_unit" and question.assumed and not question.answer:
                    text = "No unit of length is stated here, and other parts of the project are in feet."
                    questions[identifier] = replace(question, assumed=None, text=text)
