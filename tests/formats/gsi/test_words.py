import pytest

from neupunkt.messages import verbatim
from support.gsi_records import STATION
from support.problems import refused
from support.samples import DEGREE, gsi, read, rows


@pytest.mark.parametrize("width", [8, 16])
@pytest.mark.parametrize(
    ("digit", "data", "degrees"),
    [("2", 16901313, 152.111817), ("3", 24971751, 249.71751), ("4", 24943030, 249.7175), ("5", 16000000, 90)],
)
def test_units_of_angle(digit, data, degrees, width):
    network = read(STATION + gsi(("110002", "T"), (f"21.32{digit}", data), width=width))
    assert rows(network, DEGREE) == [("dir", "S T", degrees)]


@pytest.mark.parametrize(("digit", "metres"), [("0", 393.7), ("6", 39.37), ("8", 3.937), ("1", 120), ("7", 12)])
def test_units_of_length(digit, metres):
    text = STATION + gsi(("110002", "T"), (f"32..0{digit}", 393700))
    assert rows(read(text, foot="us")) == [("dist", "S T", metres)]
    if digit in "17":
        with refused("foot-unstated", option=verbatim("--foot international|us")):
            read(text)
