"""What one more observation would do, checked by adjusting again with it."""

import numpy as np
import pytest

from neupunkt.formats.npt.edit import apply_edit
from neupunkt.methods.advice import advice_for
from support.study_networks import assert_same, covariance, every_sort, studied
from support.surveys import solved


def sight_of(candidate):
    return candidate.kind.name, candidate.station, candidate.backsight, candidate.target


def offered(result, point):
    return {sight_of(candidate): candidate for candidate in advice_for(result, point).candidates}


@every_sort
def test_advice_predicts_what_adjusting_with_the_observation_gives(sort):
    for result, point in studied(sort, seeds=[2]):
        advice, name = advice_for(result, point), result.network.names[point]
        majors = [np.linalg.eigvalsh(candidate.covariance)[1] for candidate in advice.candidates]
        assert majors == pytest.approx(sorted(majors), rel=1e-6)
        assert bool(advice.changing_the_datum) == (sort == "free without scale")
        for candidate in {best.kind: best for best in reversed(advice.candidates)}.values():
            again = solved(apply_edit(result.network.text, candidate.edit).text)
            assert_same(candidate.covariance, covariance(again, name), 1e-4)
            assert sight_of(candidate) not in offered(again, again.network.index_of(name))


def test_advice_takes_its_sd_from_observations_that_state_one():
    text = "point A 0 0 fixed\npoint B 300 0 fixed\npoint C 0 400 fixed\npoint P 200 250\n"
    result = solved(text + "station P\ndist A ? sd 7mm\ndist B ? sd 7mm\n")
    candidate = offered(result, 3)["distance", "P", None, "C"]
    assert (candidate.sd, candidate.stated_sd) == (pytest.approx(0.007), "7mm")
    assert_same(candidate.covariance, covariance(solved(apply_edit(result.network.text, candidate.edit).text), "P"))


def test_advice_offers_no_plumb_sight():
    text = "point A 0 0 0 fixed\npoint B 300 0 0 fixed\npoint Top 200.5 250 40 fixed\npoint P 200 250 0\n"
    result = solved(text + "station P\ndist A ?\ndist B ?\ndh A ?")
    sights = offered(result, 3)
    assert ("angle", "P", "B", "A") in sights and not any("Top" in sight for sight in sights)
