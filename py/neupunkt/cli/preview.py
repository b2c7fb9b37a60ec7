"""neupunkt preview"""

import argparse

from neupunkt.cli import tell
from neupunkt.cli.inputs import add_input_options, import_context_of, read_input
from neupunkt.model.problems import counted
from neupunkt.report.text import aligned


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="several files are joined into one project")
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
    print(f"{counted(len(network.points), 'point')} and {counted(len(network.observations), 'observation')} in all")
