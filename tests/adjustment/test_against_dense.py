"""The sparse results equal a dense solution, for every kind of observation and of datum."""

import numpy as np
import pytest

from neupunkt.adjustment.relative import difference_covariance, observed_pairs
from neupunkt.model.network import Role
from support.dense import dense
from support.surveys import mesh, solved


def with_correlations(survey):
    (east, north, height), far = survey.true["P7"], survey.true["P9"]
    return (
        survey.text()
        + f"station P7\nvector P9 {far[0] - east + 0.004} {far[1] - north} {far[2] - height - 0.003}\n"
        + f"coordinates P7 {east + 0.003} {north - 0.002} {height}\n"
        + "covariance 6 mm\n25 10 -5 4\n16 3 0 -2\n36 0 0 6\n9 2\n9\n16\n"
    )


def free_on(survey, names):
    given = {name: [value + 0.02 * (index % 3) for value in at] for index, (name, at) in enumerate(survey.true.items())}
    lines = survey.text(given=given).split("\n")
    return "\n".join(line + " datum" * (line.split()[:1] == ["point"] and line.split()[1] in names) for line in lines)


def two_parts():
    first, second = mesh(8, 3, fixed=0), mesh(7, 4, fixed=0)
    return free_on(first, first.true) + free_on(second, ["P1", "P2", "P5"]).replace("P", "Q")


def uncertain_control():
    text = mesh(20, 5).text()
    return text.replace(" fixed", " fixed ellipse 20mm 5mm 30", 1).replace(" fixed\n", " fixed sd 8mm 3mm\n", 1)


NETWORKS = {
    "plane": (lambda: mesh(22, 1).text(), 0),
    "spatial and correlated": (lambda: with_correlations(mesh(12, 2, heights=True)), 0),
    "free on chosen points": (lambda: free_on(mesh(20, 1, fixed=0), ["P2", "P3", "P11"]), 3),
    "free in space": (lambda: mesh(9, 6, heights=True).text("datum free"), 4),
    "one fixed point": (lambda: free_on(mesh(9, 7, fixed=1), ["P4", "P5"]), 1),
    "two free parts": (two_parts, 6),
    "control with stated errors": (uncertain_control, 0),
}


@pytest.mark.parametrize("name", NETWORKS)
def test_sparse_results_equal_dense_ones(name):
    make, defect = NETWORKS[name]
    result = solved(make())
    assert result.defect == defect
    assert not result.statistics.use.any()
    expected = dense(result, result.solved_network.roles == Role.DATUM)
    count = len(result.coordinates)
    blocks = expected.covariance.reshape(count, 3, count, 3)
    close = {"rtol": 1e-5, "atol": 1e-11}

    assert np.abs(expected.step).max() < 1e-7
    assert result.sigma0_ratio**2 * result.dof == pytest.approx(expected.square_sum, rel=1e-6)
    assert np.allclose(result.covariances, [blocks[index, :, index] for index in range(count)], **close)
    assert np.allclose(result.statistics.redundancy_number, expected.redundancy, atol=1e-5)
    assert result.statistics.redundancy_number.sum() == pytest.approx(result.dof, abs=1e-6)
    checked = ~np.isnan(result.statistics.standardized_residual)
    assert np.allclose(result.statistics.standardized_residual[checked], expected.standardized[checked], atol=1e-3)

    def relative(a, b):
        return blocks[a, :, a] + blocks[b, :, b] - blocks[a, :, b] - blocks[b, :, a]

    pairs, covariances = observed_pairs(result)
    assert np.allclose(covariances, [relative(*pair) for pair in pairs], **close)
    assert np.allclose(difference_covariance(result, 0, count - 1), relative(0, count - 1), **close)

    points = [count - 1, 0, 4]
    joint = blocks[points][:, :, points].reshape(9, 9)
    assert np.allclose(result.joint_covariance(points), joint, **close)
    derivatives = np.sin(np.arange(2 * 3 * count)).reshape(2, -1)
    propagated = derivatives @ expected.covariance @ derivatives.T
    assert np.allclose(result.covariance_of(derivatives, range(count)), propagated, **close)


def test_free_network_shifts_its_datum_points_least():
    result = solved(NETWORKS["free on chosen points"][0]())
    chosen = [result.network.indices[name] for name in ("P2", "P3", "P11")]
    places = result.coordinates[chosen, :2]
    shifts, arms = places - result.network.given[chosen, :2], places - places.mean(axis=0)
    assert np.abs(shifts).max() > 0.005
    assert np.abs(shifts.sum(axis=0)).max() < 1e-6
    assert abs((arms[:, 0] * shifts[:, 1] - arms[:, 1] * shifts[:, 0]).sum()) < 1e-3
