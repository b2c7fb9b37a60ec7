"""The export in latitude and longitude."""

import json

import pyproj
import pytest

from neupunkt.report.exports import export
from support.problems import refused, the
from support.tool_sheets import result_of


def test_geojson_holds_longitude_then_latitude_and_tells_of_the_datum():
    result = result_of("hristow-utm")
    content, problems = export("geojson", result)
    whole = json.loads(content)
    point = next(feature for feature in whole["features"] if feature["properties"].get("name") == "P")
    wanted = pyproj.Proj("EPSG:32632")(*result.coordinates[result.network.indices["P"], :2], inverse=True)
    assert point["geometry"]["coordinates"] == pytest.approx(wanted, abs=1e-9)
    assert sum(feature["geometry"]["type"] == "LineString" for feature in whole["features"]) == 5
    assert str(the(problems, "geojson-datum-not-shifted").message) == whole["description"]
    with refused("geojson-without-projection"):
        export("geojson", result_of("hallert-table"))
