import csv
import io
import json
import math
from xml.etree import ElementTree

import ezdxf
import numpy as np
import openpyxl
import pytest

import neupunkt
from neupunkt.diagnosis.workflow import adjust
from neupunkt.formats.gama.writer import write_gama
from neupunkt.formats.npt.writer import write_npt
from support.samples import GAMA, GSI, OBSERVATIONS, POINTS, STARNET, places, read

NAMES = {"A": "=1+1", "Tür 3": "Tür <Ж> 50%%d"}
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


@pytest.fixture(scope="module")
def adjustment():
    text = POINTS + OBSERVATIONS
    for name, odd in NAMES.items():
        text = text.replace(f"{name},", f"{odd},")
    return neupunkt.parse(text).adjust()


def table(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_csv_keeps_a_formula_as_text_and_reads_back(adjustment):
    content = adjustment.export("points-csv")
    assert [row["Point"] for row in table(content)] == ["'=1+1", "007", NAMES["Tür 3"], "P"]
    point, again = adjustment.points["P"], places(read(content, listed_points="start"))
    assert again["=1+1"] == (1000, 2000, None) and again["P"][:2] == pytest.approx((point.east, point.north), abs=5e-5)
    residuals = table(adjustment.export("residuals-csv"))
    assert residuals[1]["To"] == "'=1+1"
    assert float(residuals[1]["Residual [mgon, mm]"]) == pytest.approx(
        adjustment.observations[1].residual * 1e3, abs=0.005
    )


def test_a_workbook_has_names_as_text_and_numbers_as_numbers(adjustment):
    sheet = openpyxl.load_workbook(io.BytesIO(adjustment.export("xlsx")))["Points"]
    assert [(cell.value, cell.data_type) for cell in (sheet["A2"], sheet["A3"], sheet["B2"])] == [
        ("=1+1", "s"),
        ("007", "s"),
        (1000, "n"),
    ]


def test_dxf_reads_back_with_its_layers(adjustment, tmp_path):
    (tmp_path / "plan.dxf").write_bytes(adjustment.export("dxf"))
    document = ezdxf.readfile(tmp_path / "plan.dxf")
    assert not document.audit().has_errors
    layers, point = document.modelspace().groupby("layer"), adjustment.points["P"]
    counts = {"FIXED_POINTS": 3, "NEW_POINTS": 1, "NAMES": 4, "SIGHTS": 3, "ELLIPSES": 1, "LEGEND": 1}
    assert {name: len(own) for name, own in layers.items()} == counts and all(
        name in document.layers for name in counts
    )
    assert tuple(layers["NEW_POINTS"][0].dxf.location) == pytest.approx((point.east, point.north, 0), abs=1e-6)
    names = [ezdxf.decode_dxf_unicode(text.dxf.text).replace("%%%", "%") for text in layers["NAMES"]]
    assert names == ["=1+1", "007", NAMES["Tür 3"], "P"]
    magnification = float(layers["LEGEND"][0].dxf.text.split("magnified ")[1].split()[0])
    offsets = (
        np.array([corner.xyz[:2] for corner in layers["ELLIPSES"][0].points()]) - (point.east, point.north)
    ) / magnification
    lengths = np.hypot(*offsets.T)
    assert (lengths.max(), lengths.min()) == pytest.approx((point.ellipse.major, point.ellipse.minor), rel=1e-4)
    assert math.degrees(math.atan2(*offsets[lengths.argmax()])) % 180 == pytest.approx(
        point.ellipse.bearing_deg, abs=0.01
    )


def test_json_and_the_map(adjustment):
    assert json.loads(adjustment.export("json")) == adjustment.to_dict()
    assert NAMES["Tür 3"] in ElementTree.fromstring(adjustment.export("svg")).itertext()
    png = adjustment.export("png")
    assert png.startswith(b"\x89PNG") and int.from_bytes(png[16:20]) == 2400
    with pytest.raises(neupunkt.NeupunktError, match="points-csv"):
        adjustment.export("pdf")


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
    ("lines", "words"),
    [
        ("curvature on", "'curvature'"),
        ("estimate scale", "'estimate scale'"),
        ("projection utm32n", "'projection'"),
        ("station A\ndist B ?", "planned"),
        ("station A\nvector B 1 2", "three components"),
        ("station A\ndir B 0-00-00\nstation B\ndir A 0-00-00\ncovariance 2 arcsec\n4 1\n4", "another set"),
    ],
)
def test_gama_xml_refuses_what_would_move_points(lines, words):
    with pytest.raises(neupunkt.NeupunktError, match=words):
        write_gama(read(f"{FREE}{lines}\n"))


def test_gama_xml_warns_of_what_it_leaves_out():
    project = neupunkt.parse(FREE.replace("datum free", "point A 0 0 fixed sd 5mm\npoint B 0 -400 fixed"))
    with pytest.warns(UserWarning, match="Left out|fixed points as exact") as caught:
        text = project.adjust().export("gkf").decode()
    assert len(caught) == 2 and "<!-- Gama takes fixed points as exact" in text
