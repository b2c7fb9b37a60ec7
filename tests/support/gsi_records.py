"""Records of GSI that several tests need."""

from neupunkt.formats.gsi.reader import read_gsi
from neupunkt.formats.import_context import ImportContext
from support.samples import gsi, rows

STATION = gsi(("410001", 2), ("42....", "S"), ("43....", 1538))


def station_at(name, east, north):
    return gsi(("110001", name), ("84..10", east), ("85..10", north), ("86..10", "-"), ("88..10", 1538))


def book_of(text):
    return read_gsi(text, ImportContext())


def directions(network):
    return [(names, value) for kind, names, value in rows(network) if kind == "dir"]
