"""The view of a station's connection to its fixed rays."""

from neupunkt.methods.fixed_rays import angle_rays, angles_to, sets_near, station_set
from neupunkt.model.problems import ProblemError, counted
from neupunkt.views.sheet import Sheet
from neupunkt.views.study.oriented_angles import show_angles
from neupunkt.views.study.oriented_set import show_set


def fill(sheet: Sheet) -> None:
    sheet.intro = (
        "On a known station, the rays to known points orient the readings to new ones. A new ray then carries the "
        "error of that orientation too, and deserves less than full weight. Here x is north and y east."
    )
    sheet.citation = (
        "W. Jordan, Handbuch der Vermessungskunde (1895), section 96: Richtungsanschluss an feste Strahlen."
    )
    result, point = sheet.result, sheet.point
    options = {"angles": f"The angles to {result.network.names[point]}"} if len(angles_to(result, point)) else {}
    sets = sets_near(result, point)
    for number, (station, line, fixed_count) in sets.items():
        options[str(number)] = f"{station}, line {line}: {counted(fixed_count, 'fixed ray')}"
    if not options:
        raise ProblemError(
            f"There is nothing to orient: the project has no set of directions, and no angle between a fixed side and "
            f"{result.network.names[point]}. The example Jordan's station has a set."
        )
    chosen = sheet.choice("station", "Station", options)
    if chosen == "angles":
        show_angles(sheet, angle_rays(result, point))
    else:
        show_set(sheet, station_set(result, int(chosen)))
        sheet.say(f"The readings of this set begin on line {sets[int(chosen)][1]}.", cites_lines=True)
