"""neupunkt convert"""

import argparse
import sys

from neupunkt.cli import tell
from neupunkt.cli.inputs import add_input_options, read_input
from neupunkt.formats.npt.writer import project_text
from neupunkt.messages import tr


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help=tr("several files are joined into one project"))
    parser.add_argument("--to", required=True, choices=["npt", "gkf"], help=tr("the project text, or GNU Gama's XML"))
    add_input_options(parser)


def run(arguments: argparse.Namespace) -> None:
    network = read_input(arguments.files, arguments)
    tell(network.problems)
    if arguments.to == "npt":
        sys.stdout.write(project_text(network))
    else:
        from neupunkt.formats.gama.writer import write_gama

        text, problems = write_gama(network)
        tell(problems)
        sys.stdout.write(text)
