"""neupunkt transform"""

import argparse
import json
import sys

from neupunkt.cli import tell
from neupunkt.cli.inputs import add_import_options, read_point_list
from neupunkt.messages import coded_n, listing, msg, tr
from neupunkt.methods.helmert import FITS, NO_FIT
from neupunkt.methods.transition import Transition, named_places
from neupunkt.model.problems import Problem
from neupunkt.views.tools.notation import csv_text
from neupunkt.views.tools.transform_results import heights_of, summary, transformed_list


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("old", metavar="OLD", help=tr("the list of the old network's points"))
    parser.add_argument("new", metavar="NEW", help=tr("new coordinates for some of them, under the same names"))
    parser.add_argument("--fit", required=True, choices=FITS, help=tr("how the old network is fitted as a whole"))
    parser.add_argument(
        "--zone",
        type=_width,
        metavar="METRES",
        help=tr("spread the residuals only this far in from the boundary, or with 0 not at all (default: everywhere)"),
    )
    parser.add_argument(
        "--boundary",
        nargs="+",
        default=[],
        metavar="POINT",
        help=tr("old points around the network (default: the outermost identical points)"),
    )
    parser.add_argument("--json", action="store_true", help=tr("print JSON in metres, and not a list"))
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
        warnings.append(
            coded_n(
                "points-without-plan-left-out",
                "Left out for lack of east and north: {count:,} point, {points}.",
                "Left out for lack of east and north: {count:,} points, {points}.",
                len(lacking),
                points=listing(lacking),
            )
        )
    done = summary(transition, new.settings.units)
    if arguments.zone is None and arguments.fit != NO_FIT:
        done = done.then(msg("For the fit alone, add --zone 0."))
    tell([Problem(done, severity="note"), *(Problem(warning, severity="warning") for warning in warnings)])
    if not arguments.json:
        sys.stdout.write(csv_text(*transformed_list(transition, heights_of(old.names, old.given), new.settings.units)))
        return
    points = zip(transition.names, transition.transformed.tolist(), strict=True)
    residuals = zip(transition.identical, transition.residuals.tolist(), transition.active.tolist(), strict=True)
    answer = {
        "points": {name: _plan(place) for name, place in points},
        "residuals": {name: _plan(residual) | {"active": active} for name, residual, active in residuals},
        "statistics": transition.statistics,
        "distortion": transition.distortion[0],
        "warnings": [{"message": str(warning), "code": warning.code} for warning in warnings],
    }
    print(json.dumps(answer, allow_nan=False))


def _plan(place: complex) -> dict[str, float]:
    return {"east": place.imag, "north": place.real}


def _width(text: str) -> float:
    try:
        if 0 <= (width := float(text.removesuffix("m"))) < 1e9:
            return width
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(tr("Give a width in metres, such as 400."))
