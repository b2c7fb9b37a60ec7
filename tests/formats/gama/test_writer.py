"""What is written reads back with the same result, or is refused or warned about."""

import re

import numpy as np
import pytest

import neupunkt
from neupunkt.diagnosis.workflow import adjust
from neupunkt.formats.gama.writer import write_gama
from neupunkt.formats.npt.writer import write_npt
from support.problems import codes, refused, values
from support.samples import GAMA, GSI, OBSERVATIONS, POINTS, STARNET, read

FREE = """\
units m dms
order south west
sd direction 2" distance 1mm+2ppm centring 1mm
datum free
station A set 1
  dir B 0-00-00
  dist B 400.001
station B
  dir A 0-00-00
  dir P 34-17-14
  dist P 266.27
  covariance 2 mm arcsec
    4 1
    9
station A set 1
  dir P 320-11-41
  dist P 234.31
  dist P 240 off
"""


def assert_survives(network, *writers):
    result = adjust(network)
    for write in writers:
        copy = read(write(network))
        again, order = adjust(copy), [copy.indices[name] for name in network.names]
        assert (again.dof, again.defect) == (result.dof, result.defect)
        assert (again.adjusted[order] == result.adjusted).all()
        assert (again.sigma0_ratio or 0) == pytest.approx(result.sigma0_ratio or 0, rel=1e-4, abs=1e-5)
        assert np.abs(again.coordinates[order] - result.coordinates)[result.adjusted].max() < 1e-6
        assert np.abs(again.sds[order] - result.sds)[result.adjusted].max() < 1e-7


def gama_text(network):
    return write_gama(network)[0]


@pytest.mark.parametrize(
    "contents",
    [[POINTS, OBSERVATIONS], [GAMA], [STARNET], [FREE], [GSI, "datum free\nunits m gon\n"]],
    ids=["tables", "gama", "starnet", "free", "gsi"],
)
def test_round_trips(contents):
    assert_survives(read(*contents), write_npt, gama_text)


def test_every_reference_network_survives_both_round_trips(shared):
    paths = sorted((shared / "reference").glob("*.gkf"))
    assert len(paths) > 60
    for path in paths:
        try:
            assert_survives(read(path.read_bytes()), write_npt, gama_text)
        except AssertionError as error:
            error.add_note(path.name)
            raise


@pytest.mark.parametrize(
    ("lines", "code", "expected"),
    [
        ("curvature on", "gama-setting-not-writable", {"keyword": "curvature"}),
        ("estimate scale", "gama-setting-not-writable", {"keyword": "estimate scale"}),
        ("projection utm32n", "gama-setting-not-writable", {"keyword": "projection"}),
        ("station A\ndist B ?", "gama-planned-not-writable", {}),
        ("station A\nvector B 240 320", "gama-components-missing", {}),
        (
            "station A\ndir B 0-00-00\nstation B\ndir A 0-00-00\ncovariance 2 arcsec\n4 1\n4",
            "gama-covariance-across-groups",
            {},
        ),
    ],
)
def test_what_would_move_points_is_refused(lines, code, expected):
    with refused(code, **expected):
        write_gama(read(f"{FREE}{lines}\n"))


def test_what_is_left_out_is_warned_about_and_stands_in_the_file():
    project = FREE.replace("datum free", "point A 0 0 fixed sd 5mm\npoint B 0 -400 fixed")
    _, problems = write_gama(read(project))
    assert codes(problems) == ["gama-observations-left-out", "gama-control-errors-left-out"]
    assert values(problems[0])["count"] == 1 and values(problems[1]) == {"points": ["A"]}
    with pytest.warns(UserWarning, match="|".join(re.escape(str(problem)) for problem in problems)) as caught:
        text = neupunkt.parse(project).adjust().export("gkf").decode()
    assert len(caught) == 2 and f"<!-- {problems[1]} -->" in text
