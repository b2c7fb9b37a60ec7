"""Every view and export takes a result in which some points have no position."""

import numpy as np
import pytest

from neupunkt import views
from neupunkt.methods.error_field import covariances_at
from neupunkt.methods.surroundings import as_vectors
from neupunkt.methods.working import project_equations
from neupunkt.report.exports import EXPORTS
from support.partial_surveys import LOOP, at_a_new_point, by_angles, levelling, shafts, traverse
from support.surveys import solved

TEXTS = {
    "marks": at_a_new_point(by_angles(traverse())).text(),
    "levelling": levelling(*LOOP).text("point BM height 50 fixed"),
    "shafts": shafts(with_directions=False).text(),
}


@pytest.mark.parametrize("name", TEXTS)
def test_no_view_and_no_export_breaks(name):
    result = solved(TEXTS[name])
    for view in views.VIEWS:
        for point in result.network.names[-3:]:
            assert views.show(view, result, point).blocks
    assert b"nan" not in EXPORTS["points-csv"].write(result) + EXPORTS["json"].write(result)


@pytest.mark.parametrize(("name", "point"), [("marks", "T1"), ("marks", "T2"), ("shafts", "s")])
def test_the_map_of_errors_agrees_where_the_point_is(name, point):
    result = solved(TEXTS[name])
    index = result.network.indices[point]
    here = covariances_at(result, index, as_vectors(result.coordinates[[index]]))[0]
    assert np.allclose(here, result.covariances[index, :2, :2], rtol=1e-4, atol=0)


@pytest.mark.parametrize("name", ["marks", "levelling"])
def test_the_working_table_names_the_unknowns_of_the_sights(name):
    result = solved(TEXTS[name])
    assert len(set(project_equations(result).names)) == result.unknown_count
