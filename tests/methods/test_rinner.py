"""Rinner's hidden lines: the reference cases, each at its tolerance."""

import numpy as np
import pytest

from neupunkt.diagnosis.workflow import adjust
from neupunkt.formats.npt.reader import read_npt
from neupunkt.geodesy.angles import GON
from neupunkt.methods.chord_choices import chord_sds, inverse_weights
from neupunkt.model.indirect import derived_covariance
from support.paper_cases import case, case_names, near


def rinner_text(given, first=0.0, last=0.0):
    legs = [f"leg {side} {angle}" for side, angle in zip(given["sides"], [*given["angles"], ""], strict=True)]
    sds = f"sd direction {given['m_r']}gon angle {given['m_beta']}gon distance {given['m_s']}m"
    head = ["units m gon", "order north east", "scaling apriori", sds]
    return "\n".join(
        [*head, "station P1 set 1", f"hidden P2 {first}", *legs, "station P2 set 1", f"hidden P1 {last}", ""]
    )


@pytest.mark.parametrize("name", ["straight", "bent", "eccentric"])
def test_rinner_chords(name):
    given, wanted, tolerance = case("rinner", name)
    network = read_npt(rinner_text(given))
    hidden, relative = network.indirect[0], tolerance["errors_weights_covariance_relative"]
    chord, units = hidden.chord, np.array([1, GON, GON])
    near([chord.length, *chord.along, *chord.across], [wanted["L"], *wanted["l"], *wanted["q"]], tolerance["metres"])
    near([chord.start_angle / GON, chord.end_angle / GON], [wanted["eps1"], wanted["eps2"]], tolerance["gon"])
    near(chord_sds(hidden, network.settings) / units, [wanted[key] for key in ("m_L", "m_eps1", "m_eps2")], 0, relative)
    near(inverse_weights(hidden, network.settings, given["m_r"] * GON), wanted["inverse_weights"], 0, relative)
    covariance = derived_covariance(hidden, network.settings) / np.outer(units, units)
    near(covariance, wanted["covariance_L_R1_R2"], tolerance["covariance_zero_absolute"], relative)


@pytest.mark.parametrize("scale_unknown", [False, True])
def test_rinner_networks(scale_unknown):
    given, all_wanted, tolerance = case("rinner", "network with scale" if scale_unknown else "network")
    at_first, at_last = dict(given["directions_at_P1"]), dict(given["directions_at_P2"])
    first, last = at_first.pop("r1"), at_last.pop("r2")
    common = "".join(f"point {name} {x} {y} fixed\n" for name, (x, y) in given["fixed"].items())
    for station, directions in (("P1", at_first), ("P2", at_last)):
        common += f"station {station} set 1\n" + "".join(f"dir {name} {value}\n" for name, value in directions.items())
    common += "estimate scale\n" * scale_unknown
    hidden, names = rinner_text(given, first, last), ["P1", "T1", "T2", "T3", "P2"]
    whole = hidden.replace("hidden P2", "dir T1").replace("hidden P1", "dir T3").replace("leg", "#")
    for at, (side, angle) in enumerate(zip(given["sides"], [*given["angles"], None], strict=True)):
        whole += f"station {names[at + 1]}\ndist {names[at]} {side}\n"
        whole += f"angle {names[at]} {names[at + 2]} {angle}\n" if angle else ""
    texts = {
        "whole_traverse": whole,
        "three_correlated": hidden,
        "three_uncorrelated": hidden + "hidden-lines uncorrelated\n",
        "two_directions_only": hidden + "hidden-lines directions\n",
    }
    for name, wanted in all_wanted.items():
        result = adjust(read_npt(texts[name] + common))
        indices, model = result.network.indices, result.linear_model
        near(result.coordinates[indices["P2"], 1::-1], wanted["P2"], tolerance["metres"])
        near(result.sds[indices["P2"], 1::-1], wanted["sigma_xy_a_priori"], tolerance["metres"])
        orientations = model.parameters.by_setup(model.values) / GON % 400
        near(orientations, [wanted["orientation_P1"], wanted["orientation_P2"]], tolerance["gon"])
        near(result.global_test.ratio**2 * result.dof, wanted["sum_v2_over_m2"], tolerance["sum_v2_over_m2"])
        assert result.dof == wanted["redundancy"]
        if "dm" in wanted:
            [(scale, sd)] = result.constants.values()
            near([1 / (1 + scale) - 1, sd], [wanted["dm"], wanted["sigma_dm"]], tolerance["dm"])
        for point, place in zip(names[1:], wanted.get("traverse_points", []), strict=False):
            near(result.coordinates[indices[point], 1::-1], place, tolerance["metres"])


def test_no_case_is_left_out():
    assert case_names("rinner") == ["straight", "bent", "eccentric", "network", "network with scale"]
