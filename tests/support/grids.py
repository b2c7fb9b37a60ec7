"""Grids of every sort, as we write them and as PROJ does."""

import pytest

# Our words, PROJ's, and a place in the grid.
GRIDS = [
    ("utm32n", "+proj=utm +zone=32 +ellps=WGS84", 66.0, 14.5),
    ("utm56s", "+proj=utm +zone=56 +south +ellps=WGS84", -33.9, 151.2),
    ("utm60n", "+proj=utm +zone=60 +ellps=WGS84", 52.0, -179.5),
    ("gk3", "+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel", 48.8, 10.4),
    (
        "tm meridian -2 origin 49 scale 0.9996012717 east 400000 north -100000 ellipsoid airy",
        "+proj=tmerc +lon_0=-2 +lat_0=49 +k=0.9996012717 +x_0=400000 +y_0=-100000 +ellps=airy",
        52.6,
        1.7,
    ),
    ("mecklenburg meridian 11-30-00", "+proj=lcc +lat_1=53.75 +lat_0=53.75 +lon_0=11.5 +ellps=bessel", 54.4, 13.4),
    (
        "lambert parallels 44 49 origin 46.5 meridian 3 east 700000 north 6600000",
        "+proj=lcc +lat_1=44 +lat_2=49 +lat_0=46.5 +lon_0=3 +x_0=700000 +y_0=6600000 +ellps=GRS80",
        48.4,
        -4.5,
    ),
    (
        "lambert parallels -36 -38 origin -37 meridian 145 ellipsoid 6378160 298.25",
        "+proj=lcc +lat_1=-36 +lat_2=-38 +lat_0=-37 +lon_0=145 +a=6378160 +rf=298.25",
        -37.8,
        147.0,
    ),
]
each_grid = pytest.mark.parametrize(
    ("words", "definition", "latitude", "longitude"), GRIDS, ids=[grid[0][:12] for grid in GRIDS]
)
