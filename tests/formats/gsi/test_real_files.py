import math

import pytest

import neupunkt
from support.samples import DEGREE, read, rows


def test_each_line_of_the_real_network_lies_within_5_mm_of_its_own_shots(shared):
    path = shared / "samples/gsi/network.GSI"
    points = neupunkt.read(path).adjust(free=True).points
    assert len(points) == 22
    misses = []
    for words in map(str.split, path.read_text().splitlines()):
        if words[0].startswith("*41"):
            station, instrument = points[words[1][7:].lstrip("0")], int(words[2][7:]) / 1e3
            continue
        target, zenith, slope = (
            points[words[0][8:].lstrip("0")],
            int(words[2][7:]) * math.pi / 2e7,
            int(words[3][7:]) / 1e3,
        )
        plan = math.hypot(target.east - station.east, target.north - station.north)
        rise = target.height + int(words[5][7:]) / 1e3 - station.height - instrument
        misses += [plan - slope * abs(math.sin(zenith)), math.hypot(plan, rise) - slope]
    assert len(misses) == 2800 and max(map(abs, misses)) < 0.005


def test_the_other_real_files(shared):
    def sample(name, **answers):
        return read((shared / "samples/gsi" / name).read_bytes(), **answers)

    assert rows(sample("dna_data.gsi")) == [("dh", "G 1", 0.109045)]
    assert len(sample("coords.gsi").points) == 40 and len(sample("RILIEVO.gsi").observations) == 67
    # One target in every unit.
    for kind, _, value in rows(sample("tps_data.gsi", foot="international"), DEGREE):
        assert value == pytest.approx({"dir": 249.7175, "zenith": 83.6066, "slope": 7.3493}[kind], abs=2e-4)
