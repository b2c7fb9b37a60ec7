"""The `neupunkt` command.

Each subcommand is a module with `configure(parser)` and `run(arguments)`, which may return an exit status.
"""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import TYPE_CHECKING

from neupunkt import __version__
from neupunkt.messages import msg, tr
from neupunkt.messages.language import speaking
from neupunkt.report.severity import AnyProblem, with_severity

if TYPE_CHECKING:
    from gettext import NullTranslations

COMMANDS = {
    "adjust": msg("Adjust a project and print its results."),
    "convert": msg("Print a project in another format."),
    "export": msg("Adjust a project and write its results as a table, a drawing or a map."),
    "preview": msg("Show how files are understood, without adjusting."),
    "equivalent": msg("Print fictitious observations that give a point the same ellipse."),
    "explain": msg("Print what each observation and control point adds to the error of a point."),
    "view": msg("Print any view of the page, and save its figures."),
    "grid": msg("Convert between a grid and latitude and longitude, or solve a line."),
    "transform": msg("Join an old list of points to new control."),
    "examples": msg("Write the built-in examples into a folder."),
}


def main(argv: Sequence[str] | None = None, catalogue: "NullTranslations | None" = None) -> int:
    """0 with a result, 1 when the input gives none, and 2 for a wrong call. Without a catalogue it speaks English."""
    with speaking(catalogue):
        return _run(sys.argv[1:] if argv is None else argv)


def _run(argv: Sequence[str]) -> int:
    # The solver's blocks are small, and starting threads for them costs more than they gain.
    # It is read when numpy loads, so this module imports nothing that needs numpy.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    arguments = _parser(argv).parse_args(argv)
    try:
        status: int | None = arguments.run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader has gone, as after `| head`. Python would complain again when it closes the stream.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    except Exception as error:
        from neupunkt.cli.failures import problems_of

        tell(problems_of(error))
    else:
        return status or 0
    return 1


def tell(problems: Sequence[AnyProblem]) -> None:
    for problem in problems:
        print(with_severity(problem), file=sys.stderr)


def _parser(argv: Sequence[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="neupunkt", description=tr("Least-squares adjustment of survey observations.")
    )
    parser.add_argument("--version", action="version", version=f"neupunkt {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        # An abbreviation that works today could become ambiguous with a later option.
        command = commands.add_parser(name, help=str(summary), description=str(summary), allow_abbrev=False)
        if name in argv[:1]:
            module = import_module(f"{__name__}.{name}")
            module.configure(command)
            command.set_defaults(run=module.run, usage_error=command.error)
    return parser
