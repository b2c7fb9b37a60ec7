"""Writes hidden lines and eccentric set-ups as they were measured, in place of the rows derived from them."""

import math

from neupunkt.formats.npt.notation import angle_word, length_word, size_word
from neupunkt.formats.npt.words import as_word
from neupunkt.model.indirect import AuxiliaryTraverse, EccentricSetup, Measurement
from neupunkt.model.network import Network
from neupunkt.model.units import Units


def indirect_lines(network: Network) -> dict[int, list[str]]:
    """For each derived row, the lines that stand in its place."""
    lines: dict[int, list[str]] = {}
    for indirect in network.indirect:
        if isinstance(indirect, AuxiliaryTraverse):
            lines |= enumerate(_hidden(network, indirect), start=indirect.first)
        else:
            lines |= enumerate(_eccentric(network, indirect), start=indirect.first)
    return lines


def _hidden(network: Network, hidden: AuxiliaryTraverse) -> list[list[str]]:
    units, traverse = network.settings.units, hidden.traverse
    start = hidden.readings[len(traverse) : len(traverse) + hidden.read_at_start]
    head = _line(f"hidden {_target(network, hidden.first)}", start, units, off=hidden.off)
    rows = [[head, *(_line("  leg", traverse[at : at + 2], units) for at in range(0, len(traverse), 2))]]
    rows += [[]] * hidden.read_at_start
    if hidden.read_at_end:
        row = hidden.first + hidden.size - 1
        off = bool(network.observations.off[row]) and not hidden.off
        rows.append([_line(f"hidden {_target(network, row)}", hidden.readings[-1:], units, off=off)])
    return rows


def _eccentric(network: Network, setup: EccentricSetup) -> list[list[str]]:
    units, readings = network.settings.units, setup.readings
    heads = {setup.size: "eccentric station"} if setup.instrument_is_eccentric else {}
    rows = []
    for row, (sight, reading) in enumerate(zip(setup.sights, readings, strict=False), start=setup.first):
        target = _target(network, row)
        if sight.signal is not None:
            heads[sight.signal] = f"eccentric target {target}"
        rows.append(
            [_line(f"{reading.kind.keyword:<6} {target}", (reading,), units, off=network.observations.off[row])]
        )
    rows[0][:0] = [_line(head, readings[at : at + 2], units) for at, head in heads.items()]
    return rows


def _target(network: Network, row: int) -> str:
    return as_word(network.names[network.observations.target[row]])


def _line(head: str, readings: tuple[Measurement, ...], units: Units, *, off: bool = False) -> str:
    values = [
        angle_word(units.sense * value, units) if kind.angular else length_word(value, units)
        for kind, value, _, _ in readings
    ]
    sds = [size_word(sd, units, angular=kind.angular) for kind, _, sd, _ in readings if not math.isnan(sd)]
    return "  ".join([f"  {head}", *values, *([" ".join(["sd", *sds])] if sds else []), *(["off"] if off else [])])
