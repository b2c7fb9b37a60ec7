"""An eccentric station or target, and its readings centred."""

import cmath

import numpy as np

from neupunkt.figures.chord import chord_figure
from neupunkt.geodesy.angles import signed_angle
from neupunkt.messages import tr, tr_in
from neupunkt.model.indirect import (
    EccentricSetup,
    derived_covariance,
    reading_sds,
)
from neupunkt.views.sheet import Cell, Sheet
from neupunkt.views.tools.notation import (
    angle_text,
    direction_text,
    end_names,
    fixed,
    observation_label,
)

# An eccentricity is drawn at least this long against its sight.
_DRAWN_SHARE = 0.22


def show_eccentric(sheet: Sheet, setup: EccentricSetup, chosen: int) -> None:
    result = sheet.result
    network, units, ends = result.network, result.network.settings.units, end_names(result, chosen)
    steps = [step for step, _, _ in setup.legs(setup.sights[chosen - setup.first])]
    chord, longest = sum(steps), max(map(abs, steps))
    angles = [units.sense * signed_angle(cmath.phase(chord / step)) for step in (steps[0], steps[-1])]
    breaks = [tr("instrument")] * setup.instrument_is_eccentric + [tr_in("target", "signal")]
    drawn = [step * max(_DRAWN_SHARE * longest / abs(step), 1) for step in steps]
    if drawn == steps:
        title = tr("From {start} to {end}", start=ends[0], end=ends[1])
    else:
        title = tr("From {start} to {end}, with the eccentricity enlarged", start=ends[0], end=ends[1])
    left_to_right = [1j * step / sum(drawn) for step in drawn]
    sheet.figures(chord_figure(title, left_to_right, ends, units.show_length(abs(chord), 3), breaks))
    first, second = (units.show_angle(angle, 5) for angle in angles)
    sheet.say(tr("ε₁ is {start_angle}, and ε₂ is {end_angle}.", start_angle=first, end_angle=second))
    before, after = (
        reading_sds(setup, network.settings),
        np.sqrt(derived_covariance(setup, network.settings).diagonal()),
    )
    rows: list[list[str | Cell]] = []
    for index, (kind, value, _, _) in enumerate(setup.readings[: setup.size]):
        row = setup.first + index
        centred = network.observations.value[row]
        if kind.angular:
            change = angle_text(units.sense * signed_angle(centred - value), units)
            values = [direction_text(value, units), change, direction_text(centred, units)]
        else:
            values = [fixed(size / units.length_m, 4) for size in (value, centred - value, centred)]
        label = observation_label(result, row)
        sds = [units.show_small(sd, angular=kind.angular) for sd in (before[index], after[index])]
        rows.append([Cell(label, strong=row == chosen), *values, *sds])
    headers = ["", tr("As read"), tr("Centring"), tr("Centred"), tr("sd as read"), tr("sd centred")]
    sheet.grid(
        tr(
            "The set-up at {station}, in {length_unit} and {angle_unit}",
            station=ends[0],
            length_unit=units.length,
            angle_unit=units.angle,
        ),
        headers,
        rows,
    )
    sheet.say(
        tr(
            "The centred values share the errors of the eccentricities, so they enter the adjustment with their "
            "correlations. A distance that is off serves only to centre its direction."
        )
    )
