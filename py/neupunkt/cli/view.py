"""neupunkt view"""

import argparse
import json
import sys
from pathlib import Path

from neupunkt.cli import tell
from neupunkt.cli.inputs import add_input_options, read_input
from neupunkt.diagnosis.workflow import adjust
from neupunkt.figures.svg import svg
from neupunkt.formats.decoding import plain_line_ends
from neupunkt.messages import coded, listing, tr
from neupunkt.model.problems import ProblemError
from neupunkt.report.text import sheet_text
from neupunkt.views import VIEWS, pictures_of, show
from neupunkt.views.settings import from_words, ignored
from neupunkt.views.sheet import Buttons, Sheet


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", choices=list(VIEWS), metavar="NAME", help=str(listing(VIEWS, None, "or")))
    parser.add_argument("files", nargs="*", metavar="FILE", help=tr("the project; some tools need none"))
    parser.add_argument("--point", metavar="NAME", help=tr("the point to study"))
    parser.add_argument(
        "--set",
        type=_setting,
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help=tr("a setting of the view; KEY=@FILE takes the text of a file"),
    )
    parser.add_argument("--settings", action="store_true", help=tr("list the view's settings and their values instead"))
    parser.add_argument("--save", type=Path, metavar="FOLDER", help=tr("also write its figures and downloads there"))
    add_input_options(parser)


def run(arguments: argparse.Namespace) -> None:
    result = adjust(read_input(arguments.files, arguments)) if arguments.files else None
    if result:
        tell([problem for problem in result.problems if problem.severity == "warning"])
        if arguments.point:
            result.network.index_of(arguments.point)
    words = {
        key: plain_line_ends(Path(value[1:]).read_text("utf-8", "replace")) if value.startswith("@") else value
        for key, value in arguments.set
    }
    settings = from_words(arguments.name, result, arguments.point, words)
    sheet = show(arguments.name, result, arguments.point, settings)
    if arguments.settings:
        for control in sheet.controls:
            options = "|".join(option["value"] for option in control["options"]) if control["type"] == "choice" else ""
            value = json.dumps(control["value"], ensure_ascii=False)
            print(f"{control['id']}={value}  # {control['label']}{f' ({options})' if options else ''}")
        return
    if sheet.refusal:
        raise ProblemError(sheet.refusal)
    if faults := ignored(sheet):
        arguments.usage_error(" ".join(map(str, faults)))
    sys.stdout.write(sheet_text(sheet))
    if arguments.save:
        _save(sheet, arguments.name, arguments.save, [Path(path).resolve() for path in arguments.files])


def _save(sheet: Sheet, name: str, folder: Path, inputs: list[Path]) -> None:
    files = {
        f"{name}-{number}.svg": svg(picture).encode() for number, picture in enumerate(pictures_of(sheet), start=1)
    }
    actions = (action for block in sheet.blocks if isinstance(block, Buttons) for action in block.actions)
    files |= {Path(action.download.name).name: action.download.content for action in actions if action.download}
    if clashes := [file for file in files if (folder / file).resolve() in inputs]:
        raise ProblemError(
            coded(
                "would-overwrite-input",
                "Saving would overwrite the input {file}. Choose another folder.",
                file=clashes[0],
            )
        )
    folder.mkdir(parents=True, exist_ok=True)
    for file, content in files.items():
        (folder / file).write_bytes(content)
        print(tr("saved: {path}", path=folder / file), file=sys.stderr)


def _setting(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not (key and equals):
        raise argparse.ArgumentTypeError(tr("Write a key, an equals sign and a value, such as fit=similarity."))
    return key, value
