"""The options that say what to read and how. Every command that takes a project shares them."""

import argparse
import sys
from dataclasses import replace
from functools import partial

from neupunkt.formats.defaults import KEYS, Defaults
from neupunkt.formats.import_context import ImportContext
from neupunkt.formats.import_options import COLUMN, IMPORT_OPTIONS
from neupunkt.formats.reading import File, load, read_files, read_points
from neupunkt.messages import BadValueError, tr
from neupunkt.model import limits
from neupunkt.model.network import Network
from neupunkt.model.precision import DEFAULTS


def add_input_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--free", action="store_true", help=tr("adjust as a free network on all points, whatever the control")
    )
    parser.add_argument(
        "--robust", action="store_true", help=tr("find blunders by a robust run, and adjust without them")
    )
    defaults = parser.add_argument_group(tr("standard deviations for observations that state none"))
    for key in KEYS:
        defaults.add_argument(f"--sd-{key}", type=partial(_checked_sd, key), metavar=_example_sd(key))
    add_import_options(parser)


def add_import_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(tr("what a file may leave open"))
    for key, option in IMPORT_OPTIONS.items():
        group.add_argument(f"--{key.replace('_', '-')}", choices=list(option.choices), help=str(option.summary))
    group.add_argument(
        "--column",
        type=_column,
        action="append",
        default=[],
        metavar="HEADER=MEANING",
        help=tr("what a table's column holds, such as Dist=slope"),
    )


def import_context_of(arguments: argparse.Namespace) -> ImportContext:
    answers = {key: vars(arguments)[key] for key in IMPORT_OPTIONS if vars(arguments)[key]}
    return ImportContext(answers | dict(arguments.column), "command")


def read_point_list(path: str, arguments: argparse.Namespace) -> Network:
    context = import_context_of(arguments)
    # An option may be meant for the command's other list.
    context.reports_unused = False
    return read_points(*_load(path), context)


def read_input(paths: list[str], arguments: argparse.Namespace, context: ImportContext | None = None) -> Network:
    """A dash reads standard input."""
    sds = {key: text for key in KEYS if (text := vars(arguments)[f"sd_{key.replace('-', '_')}"])}
    files = list(map(_load, paths))
    network = read_files(files, context or import_context_of(arguments), Defaults.parse(sds), on_disk=True)
    settings = network.settings
    settings = replace(
        settings, datum="free" if arguments.free else settings.datum, robust=arguments.robust or settings.robust
    )
    return network if settings == network.settings else replace(network, settings=settings)


def _example_sd(key: str) -> str:
    default = DEFAULTS.get(key)
    if default and default.angular:
        return "1mgon"
    return "2mm+2ppm" if default and default.takes_ppm else "2mm"


def _load(path: str) -> File:
    return (None, sys.stdin.buffer.read(limits.MAX_FILE_BYTES + 1)) if path == "-" else load(path)


def _column(text: str) -> tuple[str, str]:
    header, _, meaning = text.rpartition("=")
    if not header:
        raise argparse.ArgumentTypeError(tr("Write the header, an equals sign and the meaning, such as Dist=slope."))
    return COLUMN + header, meaning


def _checked_sd(key: str, text: str) -> str:
    try:
        Defaults.parse({key: text})
    except BadValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    return text
