"""The files that a result is saved as, read back by other libraries."""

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
from support.problems import refused
from support.samples import OBSERVATIONS, POINTS, places, read

NAMES = {"A": "=1+1", "Tür 3": "Tür <Ж> 50%%d"}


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
    assert {name: len(entities) for name, entities in layers.items()} == counts and all(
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


def test_an_unknown_export_is_told_with_those_that_exist(adjustment):
    with refused("unknown-export") as problems:
        adjustment.export("pdf")
    assert "points-csv" in problems[0].message


def test_a_levelling_gives_no_drawing():
    with refused("dxf-nothing-to-draw"):
        neupunkt.parse("point A - - 10 fixed\nstation A\ndh B 1\n").adjust().export("dxf")
