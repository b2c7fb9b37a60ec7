"""The words of users' tables, in English or German: a column's meaning, its unit, and a point's role.

They are read in any language of the app, and never shown. What a column is called stands in `columns`.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from neupunkt.model.units import HEIGHT, PLAN, SPACE

# Blanks, dots and dashes in a header do not count, and umlauts are spelled out. `layout` resolves the meanings that
# depend on the other columns, which are in capitals.
_NAMES = {
    "point": "point points pointname pointid pointno pointnumber pointnr pt ptid ptno ptname pnt name p punkt punktname"
    " punktnummer punktnr punktid pkt pktnr pnr pn mark",
    "NUMBER": "id no nr number nummer num",
    "east": "east easting eastings e ost osten ostwert rechts rechtswert rw",
    "north": "north northing northings n nord norden nordwert hoch hochwert hw",
    "west": "west westing",
    "south": "south southing sued",
    "height": "height elevation elev el level rl altitude hoehe hohe orthometricheight",
    "X": "x",
    "Y": "y",
    "Z": "z",
    "H": "h",
    "R": "r",
    "D": "d",
    "fixed": "fixed fix isfixed held hold control known role fest festpunkt fixiert gegeben",
    "label": "description desc descr label code pointcode remark remarks comment comments note notes beschreibung"
    " bemerkung bemerkungen kommentar punktcode rawdescription",
    "station": "station stn sta stationid stationname occupied setup standpunkt stand stdpkt standpkt standpunktnr",
    "AT": "at auf",
    "FROM": "from frompoint fromstation von vonpunkt",
    "target": "target to topoint tostation targetid targetpoint targetname foresight fs ziel zielpunkt zielpkt nach"
    " nachpunkt bis zielpunktnr vorblick",
    "backsight": "backsight bs back anschluss anschlusspunkt rueckblick",
    "direction": "direction directions dir hz ha hcr horizontaldirection hzdirection horizontalcircle circlereading"
    " horizontalreading richtung richtungen horizontalrichtung hzrichtung",
    "angle": "angle angles horizontalangle hzangle horizangle angleright winkel horizontalwinkel hzwinkel"
    " brechungswinkel",
    "azimuth": "azimuth az azi bearing gridbearing azimut richtungswinkel",
    "zenith": "zenith zenithangle zenithdistance za v vz va vertical verticalangle vangle zenit zenitwinkel"
    " zenitdistanz vertikalwinkel",
    "distance": "horizontaldistance distancehorizontal horizdist horizdistance hordist hzdist hzdistance hdist hd"
    " horizontalstrecke horizontalestrecke horizontaldistanz horizontalentfernung",
    "DISTANCE": "distance distances dist strecke strecken distanz entfernung",
    "slope": "slope slopedistance distanceslope slopedist sdist sdistance schraegstrecke schraegdistanz"
    " schraegentfernung raumstrecke",
    "dh": "dh δh deltah heightdifference heightdiff elevationdifference leveldifference hoehenunterschied"
    " hoehendifferenz",
    "LENGTH": "length linelength sectionlength laenge weg weglaenge",
    "hi": "hi ih instrumentheight heightofinstrument instheight instrumentenhoehe kippachshoehe",
    "ht": "ht th hr rh zh targetheight heightoftarget reflectorheight prismheight rodheight zielhoehe reflektorhoehe"
    " prismenhoehe tafelhoehe",
    "set": "set round satz satznr",
    "TYPE": "type kind status observationtype obstype typ art punktart",
    "value": "value observed observation measured measurement wert messwert beobachtung",
    "unit": "unit units einheit",
    "vector-east": "de deast deltae deltaeast δe",
    "vector-north": "dn dnorth deltan deltanorth δn",
    "DX": "dx deltax δx",
    "DY": "dy deltay δy",
    "DZ": "dz du deltaz δz",
    "GEOGRAPHIC": "lat latitude lon long longitude breite",
}
_MEANINGS = {name: meaning for meaning, names in _NAMES.items() for name in names.split()}
_SD = "standarddeviation|standardabweichung|standarderror|genauigkeit|stddev|stderr|stdabw|stdev|stabw|sigma|std|sd|σ"
_SD_OF = re.compile(rf"(?:{_SD})(?:of|der)?(.*)|(.+?)(?:{_SD})")
_SHORT_SD = {f"s{axis}": _MEANINGS[axis] for axis in "xyzenh"}
# "feet" does not say which foot, and "grad" is a gon in English and a degree in German.
_UNITS = {
    "m": "m metre metres meter meters",
    "mm": "mm millimetres millimeters millimeter",
    "cm": "cm",
    "km": "km",
    "feet": "ft feet foot",
    "usft": "usft ftus usfeet feetus ussurveyfeet ussurveyfoot ussurveyft surveyfeet sft",
    "ft": "ift intft intlft ftint feetint internationalfeet internationalfoot",
    "gon": "gon gons g grads gradians neugrad",
    "grad": "grad",
    "mgon": "mgon milligon",
    "cc": "cc",
    "deg": "deg degree degrees ° decimaldegrees decdeg dd altgrad",
    "dms": "dms gms °'\" degminsec dmmss ddmmss dddmmss packed packeddms packeddmmss ddmmsss dddmmsss",
    "arcmin": "min minutes minuten ' arcmin",
    "arcsec": 'arcsec sec secs seconds sek sekunden " arcseconds bogensekunden',
    "rad": "rad radians",
    "mrad": "mrad",
    "mil": "mil mils",
}
_UNIT_OF = {name: unit for unit, names in _UNITS.items() for name in names.split()}
# What may stand under "fixed": the point's role, and the axes that have it.
_MARK_WORDS = {
    ("fixed", SPACE): "yes y true 1 x ✓ ! fixed fix held known control ja j wahr fest festpunkt xyz enh 3d",
    ("fixed", PLAN): "xy en ne plan lage 2d",
    ("fixed", (HEIGHT,)): "z h height höhe 1d",
    ("start", SPACE): "no n false 0 new free unknown adjusted approximate start nein falsch neu neupunkt frei",
    ("weighted", SPACE): "weighted gewichtet beweglich",
    ("datum", SPACE): "datum datumspunkt",
}
MARKS = {word: mark for mark, words in _MARK_WORDS.items() for word in words.split()}
_PLAIN = str.maketrans(
    {"ä": "ae", "ö": "oe", "ü": "ue", "º": "°", "˚": "°"} | dict.fromkeys("′’‘´", "'") | dict.fromkeys("″”“", '"')
)
_WORD = re.compile(r"[^\W_]+|[°'\"]+")
_BRACKETS = re.compile(r"[\[({]([^\])}]*)[\])}]")
_FILLERS = {"in", "coordinate", "coord", "koordinate"}
_LONGEST = 80
_NAMING = {"point", "NUMBER", "station", "AT", "FROM", "target"}
_WORDS = {*_NAMING, "fixed", "label", "backsight", "set", "TYPE", "unit"}


class Header(NamedTuple):
    """`meaning` is empty if it is not known. For a standard deviation, it is that of the value."""

    meaning: str = ""
    unit: str = ""
    is_sd: bool = False
    # What stands in brackets and is no unit that we know.
    stranger: str = ""


def unit_named(text: str) -> str:
    return _UNIT_OF.get("".join(_words(text)), "")


@lru_cache(maxsize=1024)
def understand(text: str) -> Header:
    if len(text) > _LONGEST:
        return Header()
    if whole := _with_unit(_words(text)):
        return whole
    inner = [part for part in _BRACKETS.findall(text) if part.strip()]
    unit = next(filter(None, map(unit_named, inner)), "")
    remarks = [part for part in inner if not unit_named(part)]
    outer = _with_unit(_words(_BRACKETS.sub(" ", text))) or Header()
    outer = outer._replace(unit=outer.unit or unit)
    for remark in remarks:
        # As in "Y (east)" and "Rechtswert (Y)".
        other = _meaning("".join(_words(remark))) or Header()
        if outer.meaning in ("X", "Y", "Z") and other.meaning in ("east", "north", "height"):
            outer = outer._replace(meaning=other.meaning)
        elif other.meaning not in ("X", "Y", "Z", outer.meaning):
            outer = outer._replace(stranger=remark)
    return outer


def is_header(cells: Sequence[str]) -> bool:
    """Whether the cells name a point and a value, and hold no number."""
    if any(cell[:1].isdecimal() and not cell.strip("0123456789.,") for cell in cells):
        return False
    meanings = {header.meaning for header in map(understand, cells) if header.meaning and not header.is_sd}
    # The first column of a point list holds the names, whatever it is called.
    unnamed = len(cells) > 2 and (meanings >= {"east", "north"} or meanings >= {"X", "Y"})
    in_parts = any(understand(cell).unit == "arcmin" for cell in cells) and len(meanings & _NAMING) > 1
    return unnamed or in_parts or bool(meanings & _NAMING and meanings - _WORDS)


def is_plainly_header(cells: Sequence[str]) -> bool:
    """The stricter test among data, where a row such as 'E,,,no' must not pass."""
    if any(cell[:1].isdecimal() or cell == "?" for cell in cells) or not is_header(cells):
        return False
    known = [cell for cell in cells if understand(cell).meaning]
    has_gap = "\t\t" in "\t".join(cells).strip()
    return sum(len(cell) > 2 for cell in known) > 1 or (len(known) > 2 and not has_gap)


def _words(text: str) -> list[str]:
    return [
        word for word in _WORD.findall(text.casefold().translate(_PLAIN).replace("''", '"')) if word not in _FILLERS
    ]


def _with_unit(words: list[str]) -> Header | None:
    if header := _meaning("".join(words)):
        return header
    for cut in range(len(words)):
        unit = _UNIT_OF.get("".join(words[cut:]))
        if unit and (header := _meaning("".join(words[:cut])) if cut else Header()):
            return header._replace(unit=unit)
    return None


def _meaning(name: str) -> Header | None:
    if name in _MEANINGS:
        return Header(_MEANINGS[name])
    if name in _SHORT_SD:
        return Header(_SHORT_SD[name], is_sd=True)
    for match in (_SD_OF.fullmatch(name), re.fullmatch(r"s(.{3,})()", name)):
        if match and (of := match[1] or match[2] or "") in ("", *_MEANINGS):
            return Header(_MEANINGS.get(of, ""), is_sd=True)
    return None
