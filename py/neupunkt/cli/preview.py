"""neupunkt preview"""

import argparse

from neupunkt.cli import tell
from neupunkt.cli.inputs import add_input_options, import_context_of, read_input
from neupunkt.messages import tr, tr_n
from neupunkt.report.text import aligned


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help=tr("several files are joined into one project"))
    add_input_options(parser)


def run(arguments: argparse.Namespace) -> None:
    context = import_context_of(arguments)
    try:
        network = read_input(arguments.files, arguments, context)
    finally:
        # The preview helps most when something is wrong or open.
        for caption, headers, rows, text_columns in context.previews:
            columns = list(zip(headers, *rows, strict=True))
            print(caption, aligned(columns, [index >= text_columns for index in range(len(headers))]), "", sep="\n")
    tell(network.problems)
    points = tr_n("{count:,} point", "{count:,} points", len(network.points))
    observations = tr_n("{count:,} observation", "{count:,} observations", len(network.observations))
    print(tr("{points} and {observations} in all", points=points, observations=observations))
