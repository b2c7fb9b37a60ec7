"""neupunkt transform"""

import argparse
import json
import sys

from neupunkt.cli import tell
from neupunkt.cli.inputs import add_import_options, read_point_list
from neupunkt.messages import listing
from neupunkt.methods.transition import FITS, Transition, named_places
from neupunkt.model.problems import Problem, counted
from neupunkt.views.tools.notation import csv_text
from neupunkt.views.tools.transform import heights_of, summary, transformed_list


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", metavar="OLD", help="the list of the old network's points")
    parser.add_argument("new", metavar="NEW", help="new coordinates for some of them, under the same names")
    parser.add_argument("--fit", required=True, choices=FITS, help="how the old network is fitted as a whole")
    parser.add_argument(
        "--zone",
        type=_width,
        metavar="METRES",
        help="spread the residuals only this far in from the boundary, or with 0 not at all (default: everywhere)",
    )
    parser.add_argument(
        "--boundary",
        nargs="+",
        default=[],
        metavar="POINT",
        help="old points around the network (default: the outermost identical points)",
    )
    parser.add_argument("--json", action="store_true", help="print JSON in metres, and not a list")
    add_import_options(parser)


def run(arguments: argparse.Namespace) -> None:
    old, new = (read_point_list(path, arguments) for path in (arguments.old, arguments.new))
    tell([*old.problems, *new.problems])
    places = named_places(old.names, old.given)
    transition = Transition(
        places, named_places(new.names, new.given), arguments.fit, arguments.zone, arguments.boundary
    )
    warnings = transition.warnings()
    if lacking := [name for name in old.names if name not in places]:
        warnings.append(f"Left out for lack of east and north: {counted(len(lacking), 'point')}, {listing(lacking)}.")
    words = summary(transition, new.settings.units)
    words += " For the fit alone, add --zone 0." if arguments.zone is None and arguments.fit != "none" else ""
    tell([Problem(words, severity="note"), *(Problem(warning, severity="warning") for warning in warnings)])
    if not arguments.json:
        sys.stdout.write(csv_text(*transformed_list(transition, heights_of(old.names, old.given), new.settings.units)))
        return
    points = zip(transition.names, transition.transformed.tolist(), strict=True)
    residuals = zip(transition.identical, transition.residuals.tolist(), transition.active.tolist(), strict=True)
    answer = {
        "points": {name: {"east": own.real, "north": own.imag} for name, own in points},
        "residuals": {name: {"east": own.real, "north": own.imag, "active": active} for name, own, active in residuals},
        "statistics": transition.statistics,
        "distortion": transition.distortion[0],
        "warnings": [{"message": warning} for warning in warnings],
    }
    print(json.dumps(answer, allow_nan=False))


def _width(text: str) -> float:
    try:
        if 0 <= (width := float(text.removesuffix("m"))) < 1e9:
            return width
    except ValueError:
        pass
    raise argparse.ArgumentTypeError("Give a width in metres, such as 400.")
