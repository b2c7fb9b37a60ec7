"""neupunkt export"""

import argparse
import sys
from pathlib import Path

from neupunkt.cli import tell
from neupunkt.cli.inputs import add_input_options, read_input
from neupunkt.diagnosis.workflow import adjust
from neupunkt.messages import tr
from neupunkt.report.exports import EXPORTS, export


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help=tr("several files are joined into one project"))
    parser.add_argument("--to", required=True, choices=list(EXPORTS), help=tr("what to write"))
    parser.add_argument("--output", type=Path, metavar="FILE", help=tr("where to write it; otherwise it is printed"))
    add_input_options(parser)


def run(arguments: argparse.Namespace) -> None:
    if arguments.output and arguments.output.resolve() in [Path(path).resolve() for path in arguments.files]:
        arguments.usage_error(tr("--output would overwrite an input file"))
    if not arguments.output and arguments.to in ("xlsx", "png") and sys.stdout.isatty():
        arguments.usage_error(tr("--to {format} is not text, so it needs --output", format=arguments.to))
    result = adjust(read_input(arguments.files, arguments))
    tell(result.problems)
    content, problems = export(arguments.to, result)
    tell([problem for problem in problems if problem not in result.problems])
    if arguments.output:
        arguments.output.write_bytes(content)
    else:
        sys.stdout.buffer.write(content)
