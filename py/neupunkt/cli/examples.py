"""neupunkt examples"""

import argparse
from pathlib import Path

from neupunkt.examples import example_texts
from neupunkt.messages import coded, tr
from neupunkt.model.problems import Problem, ProblemError


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER", help=tr("it is made if it does not exist"))


def run(arguments: argparse.Namespace) -> None:
    arguments.folder.mkdir(parents=True, exist_ok=True)
    kept = []
    for name, text in example_texts().items():
        path = arguments.folder / f"{name}.npt"
        if path.exists() and path.read_text("utf-8", "replace") != text:
            message = coded(
                "example-file-changed", "This file differs from the example, so it was kept. Move it away first."
            )
            kept.append(Problem(message, source=str(path)))
        else:
            path.write_text(text, "utf-8")
            print(path)
    if kept:
        raise ProblemError(kept)
