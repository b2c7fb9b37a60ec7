"""Jobs whose observations come from true geodesics. The adjustment reduces them by series, and solves no geodesic."""

import math

import numpy as np
import pyproj
import pytest
from geographiclib.geodesic import Geodesic

import neupunkt
from neupunkt.diagnosis.workflow import adjust
from neupunkt.examples import example_texts
from neupunkt.formats.npt.reader import read_npt
from support.grids import each_grid
from support.problems import codes, refused, the, values

UTM_JOB = example_texts()["hristow-utm"]


@each_grid
def test_exact_observations_give_the_grid_coordinates(words, definition, latitude, longitude):
    proj = pyproj.Proj(definition)
    shape = proj.crs.ellipsoid
    geodesic = Geodesic(shape.semi_major_metre, 1 / shape.inverse_flattening)
    places = {
        name: (latitude + up, longitude + right)
        for name, up, right in [("A", 0, 0), ("P", 0.1, 0.05), ("Q", 0.02, 0.2)]
    }

    def azimuth(start, end):
        return geodesic.Inverse(*places[start], *places[end])["azi1"] % 360

    def distance(start, end):
        return geodesic.Inverse(*places[start], *places[end])["s12"]

    text = f"""units m deg
        projection {words} height 0
        point A {" ".join(map(repr, proj(*places["A"][::-1])))} fixed
        station A
          azimuth P {azimuth("A", "P")}
          angle P Q {(azimuth("A", "Q") - azimuth("A", "P")) % 360}
          dist P {distance("A", "P")}
        station Q
          dir A {azimuth("Q", "A")}
          dir P {azimuth("Q", "P")}
          dist P {distance("Q", "P")}"""
    adjusted = neupunkt.parse(text).adjust()
    assert adjusted.dof == 1 and adjusted.sigma0_ratio < 1e-3
    for name in "PQ":
        point = adjusted.points[name]
        assert math.dist((point.east, point.north), proj(*places[name][::-1])) < 2e-5


def test_slope_distances_and_zenith_angles_agree_with_geocentric_geometry():
    proj = pyproj.Proj("+proj=utm +zone=32 +ellps=WGS84")
    to_space = pyproj.Transformer.from_crs("EPSG:4979", "EPSG:4978", always_xy=True).transform
    start, end, geoid = (9.2, 47.0, 1250.0), (9.215, 47.008, 1600.0), 48.0
    sight = np.subtract(to_space(*end), to_space(*start))
    up = np.subtract(to_space(*start[:2], start[2] + 1000), to_space(*start)) / 1000
    text = f"""units m deg
        projection utm32n geoid {geoid}
        curvature on refraction 0
        point A {" ".join(map(repr, proj(*start[:2])))} {start[2] - geoid} fixed
        station A
          azimuth P {Geodesic.WGS84.Inverse(*start[1::-1], *end[1::-1])["azi1"]}
          slope P {np.linalg.norm(sight)}
          zenith P {math.degrees(math.acos(sight @ up / np.linalg.norm(sight)))}"""
    point = neupunkt.parse(text).adjust().points["P"]
    assert (point.east, point.north) == pytest.approx(proj(*end[:2]), abs=1e-4)
    # The curvature term takes the earth as a sphere.
    assert point.height == pytest.approx(end[2] - geoid, abs=5e-4)


def test_a_free_network_keeps_its_defect():
    assert neupunkt.parse(UTM_JOB).adjust(free=True).defect == 3


def told(text):
    return codes(neupunkt.parse(text).adjust().warnings)


def test_a_missing_or_doubled_reduction_is_told():
    assert told(UTM_JOB) == []
    plain = UTM_JOB.replace("projection utm32n height 350", "")
    assert abs(values(the(adjust(read_npt(plain)).problems, "grid-scale-found"))["ppm"]) == pytest.approx(455, abs=5)
    assert "grid-scale-found" in told(plain + "estimate scale\n")
    assert not [code for code in told(plain.replace("  51", "  ").replace("  540", "  ")) if "grid" in code]
    lines = [line.split() for line in UTM_JOB.splitlines()]
    reduced = "\n".join(
        f"dist {words[1]} {float(words[2]) * 0.999547}" if words[:1] == ["dist"] else " ".join(words) for words in lines
    )
    assert "distances-reduced-twice" in told(reduced)
    assert told(reduced.replace("projection utm32n height 350", "")) == []
    assert "site-height-unknown" in told(UTM_JOB.replace(" height 350", ""))
    assert "far-from-grid-middle" in told(UTM_JOB.replace("  51", "  ").replace("  540", "  "))


def test_an_east_that_begins_with_the_zone_gets_its_remedy():
    prefixed = UTM_JOB.replace("  51", "  3251")
    with refused("point-outside-grid") as problems:
        adjust(read_npt(prefixed))
    assert int(values(problems[0])["zone"]) == 32
    assert told(prefixed.replace("utm32n", "utm32n east 32500000")) == []
