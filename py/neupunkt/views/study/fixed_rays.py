"""The view of a station's connection to its fixed rays."""

from neupunkt.messages import coded, tr, tr_n
from neupunkt.methods.fixed_rays import angle_rays, angles_to, sets_near, station_set
from neupunkt.model.problems import ProblemError
from neupunkt.views.sheet import Sheet
from neupunkt.views.study.oriented_angles import show_angles
from neupunkt.views.study.oriented_set import show_set


def fill(sheet: Sheet) -> None:
    sheet.intro = tr(
        "On a known station, the rays to known points orient the readings to new ones. A new ray then carries "
        "the error of that orientation too, and deserves less than full weight. Here x is north and y east."
    )
    sheet.citation = tr(
        "W. Jordan, Handbuch der Vermessungskunde (1895), section 96: Richtungsanschluss an feste Strahlen."
    )
    result, point = sheet.result, sheet.point
    options = (
        {"angles": tr("The angles to {point}", point=result.network.names[point])}
        if len(angles_to(result, point))
        else {}
    )
    sets = sets_near(result, point)
    for number, (station, line, fixed_count) in sets.items():
        options[str(number)] = tr_n(
            "{station}, line {line}: {count:,} fixed ray",
            "{station}, line {line}: {count:,} fixed rays",
            fixed_count,
            station=station,
            line=line,
        )
    if not options:
        raise ProblemError(
            coded(
                "nothing-to-orient",
                "There is nothing to orient: the project has no set of directions, and no angle between a fixed "
                "side and {point}. The example Jordan's station has a set.",
                point=result.network.names[point],
            )
        )
    chosen = sheet.choice("station", tr("Station"), options)
    if chosen == "angles":
        show_angles(sheet, angle_rays(result, point))
    else:
        show_set(sheet, station_set(result, int(chosen)))
        sheet.say(tr("The readings of this set begin on line {line}.", line=sets[int(chosen)][1]), cites_lines=True)
