"""Changes the units of a project text, without changing what its numbers mean unless that is asked for."""

from dataclasses import replace

from neupunkt.formats.npt.lines import after_header, find, insert, words_of
from neupunkt.formats.npt.reader import conventions, read_npt
from neupunkt.formats.npt.setting_lines import ANGLE_UNITS, LENGTH_UNITS
from neupunkt.formats.npt.words import spans
from neupunkt.formats.npt.writer import write_npt
from neupunkt.messages import BadValueError, coded, quoted
from neupunkt.model.problems import ProblemError


def state_unit(lines: list[str], unit: str) -> int:
    """Makes it the project's unit, so that the numbers are read in it. Returns the index of its line."""
    alike = next((units for units in (LENGTH_UNITS, ANGLE_UNITS) if unit in units), None)
    if alike is None:
        raise BadValueError(coded("unknown-unit", "{unit} is no unit of length or of angle.", unit=quoted(unit)))
    found = find(lines, "units")
    for index in found:
        line = lines[index]
        for word, (start, end) in zip(words_of(line), spans(line), strict=False):
            if word.lower() in alike:
                lines[index] = line[:start] + unit + line[end:]
                return index
    if not found:
        return insert(lines, min(find(lines, "projection"), default=after_header(lines)), f"units  {unit}")
    line, end = lines[found[0]], spans(lines[found[0]])[-1][1]
    lines[found[0]] = f"{line[:end]} {unit}{line[end:]}"
    return found[0]


def adopt_unit(lines: list[str], unit: str) -> int | None:
    """The same, but only if every number keeps its meaning. None if the text stays as it is."""
    text, changed = "\n".join(lines), list(lines)
    stated = conventions(text)
    if unit == stated.units.length or (unit == stated.units.angle and stated.angle_unit_stated):
        return None
    index = state_unit(changed, unit)
    if not _mean_the_same(text, "\n".join(changed)):
        return None
    lines[:] = changed
    return index


def _mean_the_same(text: str, other: str) -> bool:
    try:
        networks = read_npt(text), read_npt(other)
    except ProblemError:
        return False
    first, second = (
        write_npt(replace(network, settings=replace(network.settings, units=networks[0].settings.units), problems=()))
        for network in networks
    )
    return first == second
