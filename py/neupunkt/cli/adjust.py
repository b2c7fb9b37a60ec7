"""neupunkt adjust"""

import argparse
import json
import sys
from pathlib import Path

from neupunkt.cli import tell
from neupunkt.cli.inputs import add_input_options, read_input
from neupunkt.diagnosis.workflow import adjust
from neupunkt.messages import tr
from neupunkt.report.data import result_data


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help=tr("several files are joined into one project"))
    parser.add_argument("--json", action="store_true", help=tr("print the results as JSON, in metres and radians"))
    parser.add_argument("--report", type=Path, metavar="FILE", help=tr("also write the report, as one HTML file"))
    parser.add_argument(
        "--study",
        nargs=2,
        action="append",
        default=[],
        metavar=("VIEW", "POINT"),
        help=tr("add a point study to the report"),
    )
    add_input_options(parser)


def run(arguments: argparse.Namespace) -> None:
    if arguments.study and not arguments.report:
        arguments.usage_error(tr("--study needs --report"))
    if arguments.report and arguments.report.resolve() in [Path(path).resolve() for path in arguments.files]:
        arguments.usage_error(tr("--report would overwrite an input file"))
    result = adjust(read_input(arguments.files, arguments))
    tell(result.problems)
    if arguments.report:
        from neupunkt.report.document import network_report

        arguments.report.write_text(network_report(result.network, arguments.study), "utf-8")
    if arguments.json:
        print(json.dumps(result_data(result), allow_nan=False, check_circular=False))
    else:
        from neupunkt.report.text import result_text

        sys.stdout.write(result_text(result))
