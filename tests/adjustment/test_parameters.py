"""The index of the unknowns, and the constants that groups of observations share."""

from dataclasses import replace

import numpy as np
import pytest

from neupunkt.adjustment.parameters import Constant, ParameterIndex
from neupunkt.diagnosis.workflow import adjust
from neupunkt.formats.npt.reader import read_npt
from neupunkt.model.kinds import IS_RANGED
from support.problems import codes
from support.surveys import mesh, solved


def test_every_parameter_has_one_place_and_knows_what_it_is():
    index = ParameterIndex(point_count=4, setup_count=3, group_count=2)
    coordinates, orientations = index.of_points(range(4)), index.orientation(np.arange(3))
    constants, every = list(index.constants.values()), np.arange(len(index))
    assert sorted([*coordinates.ravel(), *orientations, *constants]) == every.tolist()
    assert np.array_equal(index.by_point(every), coordinates) and np.array_equal(index.by_setup(every), orientations)
    assert np.array_equal(every[index.is_coordinate(every)], coordinates.ravel())
    assert np.array_equal(every[index.is_orientation(every)], orientations)
    assert every[index.is_constant(every)].tolist() == constants
    place = index.coordinate(3, 1)
    assert (index.point_of(place), index.axis_of(place), index.setup_of(index.orientation(2))) == (3, 1, 2)


def test_scale_and_offset_of_distances_are_found():
    survey = mesh(12, 0, fixed=4, noise=0.0)
    for lines in survey.stations.values():
        for index, words in enumerate(map(str.split, lines)):
            lines[index] = (
                f"dist {words[1]} {float(words[2]) * 1.00004 - 0.017}" if words[0] == "dist" else lines[index]
            )
    result = solved(survey.text("estimate scale offset"))
    assert result.constants[Constant("scale", 0)][0] == pytest.approx(40e-6, abs=1e-9)
    assert result.constants[Constant("offset", 0)][0] == pytest.approx(-0.017, abs=1e-7)
    assert survey.worst_miss(result) < 1e-6


def test_a_scale_that_nothing_fixes_is_not_estimated():
    result = solved(mesh(8, 0).text("estimate scale", "datum free"))
    assert "scale-not-estimable" in codes(result.problems)
    assert (result.defect, result.constants) == (3, {})


def test_each_group_has_constants_of_its_own():
    survey = mesh(16, 0, fixed=4, noise=0.0)
    network = read_npt(survey.text("estimate scale offset"))
    observations, true = network.observations, np.array([[40e-6, -0.017], [-25e-6, 0.030]])
    group = observations.station % 2
    scale, offset = true[group].T * IS_RANGED[observations.kind]
    grouped = replace(observations, group=group, value=observations.value * (1 + scale) + offset)
    result = adjust(replace(network, observations=grouped))
    found = [[result.constants[Constant(name, number)][0] for name in ("scale", "offset")] for number in (0, 1)]
    assert np.allclose(found, true, rtol=1e-4, atol=0) and survey.worst_miss(result) < 1e-6
