"""What an `Adjustment` hands out."""

import plotly.graph_objects
import pytest

import neupunkt


def test_plotly_accepts_the_figure():
    figure = plotly.graph_objects.Figure(neupunkt.example("jordan-intersection").adjust().figure(colouring="residual"))
    assert set(figure.data[-1].text) > set("ABCP")


def test_the_ellipse_relative_to_a_fixed_point_is_the_absolute_one():
    result = neupunkt.example("jordan-intersection").adjust()
    assert result.relative_ellipse("A", "P").major == pytest.approx(result.points["P"].ellipse.major)


def test_every_public_name_exists():
    assert all(getattr(neupunkt, name) for name in neupunkt.__all__)


def test_the_warning_of_an_export_points_at_the_caller():
    with pytest.warns(UserWarning, match="WGS 84") as caught:
        neupunkt.example("hristow-utm").adjust().export("geojson")
    assert [warning.filename for warning in caught] == [__file__]
