"""One pass of the solver returns facts, and changes nothing that it is given."""

import numpy as np

from neupunkt.adjustment import solving
from neupunkt.formats.npt.reader import read_npt
from support.surveys import mesh


def outcome(survey, *settings, more="", most=60, given=None):
    network = read_npt(survey.text(*settings, given=given or survey.true) + more)
    return solving.solve(network, np.arange(len(network.observations)), network.given, most), network.indices


def test_a_sound_network_gives_an_estimate():
    estimate, _ = outcome(mesh(6, 1))
    assert isinstance(estimate, solving.Estimate) and estimate.measured is estimate.cofactors


def test_a_missing_datum_comes_with_its_freedoms():
    [part] = outcome(mesh(6, 1, fixed=1))[0].parts
    assert (part.freedoms, part.is_whole_network, part.has_datum_points) == (("rotation",), True, False)


def test_a_loose_point_is_marked_and_not_left_out():
    obstacle, indices = outcome(mesh(6, 1), more="dir Mast 10\npoint Mast 500 500")
    assert isinstance(obstacle, solving.PointsUndetermined)
    assert np.flatnonzero(obstacle.coordinates.any(axis=1)).tolist() == [indices["Mast"]]


def test_an_iteration_that_is_cut_short_marks_what_still_moves():
    survey = mesh(6, 1)
    obstacle, indices = outcome(survey, most=1, given=survey.true | {"P4": np.add(survey.true["P4"], 5)})
    assert isinstance(obstacle, solving.NotConverged)
    assert np.flatnonzero(obstacle.coordinates.any(axis=1)).tolist() == [indices["P4"]]
