"""What a result answers beyond its own numbers."""

import numpy as np
import pytest

from neupunkt.adjustment import solving
from neupunkt.adjustment.bias import BiasTest
from neupunkt.adjustment.parameters import Constant
from neupunkt.adjustment.statistics import Use
from neupunkt.model.kinds import IS_RANGED
from support.surveys import mesh, solved, with_errors


def near(survey):
    return {name: [value + 0.03 * (index % 3) for value in at] for index, (name, at) in enumerate(survey.true.items())}


def with_datum_on(text, names):
    lines = [line.removesuffix(" fixed") for line in text.splitlines()]
    return "\n".join(line + " datum" * (line.startswith("point") and line.split()[1] in names) for line in lines)


@pytest.mark.parametrize("heights", [False, True])
@pytest.mark.parametrize("datum", ["datum free", "datum control"])
def test_another_datum_is_what_adjusting_in_it_gives(datum, heights):
    survey, names = mesh(12, 3, heights=heights), ["P1", "P5", "P6", "P9"]
    result = solved(survey.text(datum, given=near(survey)))
    moved = result.in_datum([result.network.indices[name] for name in names])
    expected = solved(with_datum_on(survey.text(given=near(survey)), names))
    assert np.nanmax(np.abs(moved.coordinates - result.coordinates)) > 1e-3
    assert np.allclose(moved.coordinates, expected.coordinates, rtol=0, atol=1e-6, equal_nan=True)
    assert np.allclose(moved.covariances, expected.covariances, rtol=1e-4, atol=1e-11)
    assert (moved.dof, moved.defect, moved.fixed.any()) == (expected.dof, 3 + heights, False)
    assert moved.sigma0_ratio == pytest.approx(expected.sigma0_ratio)


def test_another_datum_releases_weighted_control_and_keeps_a_gross_error_out():
    survey = mesh(10, 3)
    text, _ = with_errors(survey, {("P4", 5): 1000})
    result = solved(text.replace(" fixed", " weighted sd 5mm"))
    free = result.in_datum(range(3))
    assert free.defect == 3 and np.count_nonzero(free.statistics.use == Use.OFF) == 6
    assert np.array_equal(free.statistics.use == Use.SET_ASIDE, result.statistics.use == Use.SET_ASIDE)
    assert free.suspect.row == result.suspect.row and survey.worst_miss(free) < 0.05


def test_too_few_points_give_no_datum():
    assert isinstance(solved(mesh(8, 1).text()).in_datum([0]), solving.DatumMissing)


def test_the_precision_of_a_measured_distance_is_that_of_its_adjusted_value():
    result = solved(mesh(9, 2).text("scaling apriori"))
    observations, statistics = result.network.observations, result.statistics
    row = np.flatnonzero(IS_RANGED[observations.kind])[-1]
    ends = observations.ends[row, :2]
    along = np.nan_to_num(np.diff(result.coordinates[ends], axis=0)) / statistics.computed[row]
    variance = result.covariance_of(np.hstack([-along, along]), ends).item()
    assert variance == pytest.approx(statistics.sd[row] ** 2 * (1 - statistics.redundancy_number[row]), rel=1e-5)


def test_a_bias_is_what_one_more_unknown_finds():
    survey = mesh(12, 5, fixed=4)
    result, estimated = (solved(survey.text("scaling apriori", line)) for line in ("", "estimate offset"))
    bias = BiasTest(result._estimate.measured).of_columns(IS_RANGED[result.network.observations.kind, None] * 1.0)
    found = bias.size.item(), bias.strength.item() ** -0.5
    assert bias.gain == pytest.approx(
        result.sigma0_ratio**2 * result.dof - estimated.sigma0_ratio**2 * estimated.dof, abs=1e-3
    )
    assert found == pytest.approx(estimated.constants[Constant("offset", 0)], rel=1e-4)


def test_a_bias_that_the_unknowns_absorb_cannot_be_found():
    result = solved(mesh(12, 5).text())
    bias = BiasTest(result._estimate.measured).of_columns((result.network.observations.setup[:, None] == 2) * 1.0)
    assert (bias.rank, bias.gain) == (0, 0.0)
