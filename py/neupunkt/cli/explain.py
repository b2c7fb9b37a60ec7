"""neupunkt explain"""

import argparse
import json
import sys

from neupunkt.cli import tell
from neupunkt.cli.inputs import add_input_options, read_input
from neupunkt.diagnosis.selection import plan_point
from neupunkt.diagnosis.workflow import adjust
from neupunkt.messages import tr
from neupunkt.report.budget_data import budget_data


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("point", metavar="POINT")
    parser.add_argument("--json", action="store_true", help=tr("print every share as JSON, in square metres"))
    add_input_options(parser)


def run(arguments: argparse.Namespace) -> None:
    result = adjust(read_input([arguments.file], arguments))
    tell(result.problems)
    point = plan_point(result, arguments.point)
    if arguments.json:
        print(json.dumps(budget_data(result, point), allow_nan=False))
    else:
        from neupunkt.report.text import sheet_text
        from neupunkt.views import show

        sys.stdout.write(sheet_text(show("budget", result, arguments.point)))
