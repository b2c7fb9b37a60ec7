"""Reads GNU Gama's gama-local XML."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any
from xml.parsers import expat

from neupunkt.formats.gama.points import GamaPoints
from neupunkt.formats.values import checked_precision, parse_dms, parse_number
from neupunkt.geodesy.angles import ARCSEC, GON
from neupunkt.messages import BadValueError, quoted
from neupunkt.model import kinds
from neupunkt.model.builder import NAN, NetworkBuilder
from neupunkt.model.kinds import Kind
from neupunkt.model.network import Network
from neupunkt.model.precision import Precision
from neupunkt.model.problems import Problem, ProblemError
from neupunkt.model.units import AngleUnit

Attributes = dict[str, str]

MM, CC = 1e-3, GON / 1e4
ELEMENTS = {
    "direction": kinds.DIRECTION,
    "distance": kinds.DISTANCE,
    "angle": kinds.ANGLE,
    "azimuth": kinds.AZIMUTH,
    "s-distance": kinds.SLOPE,
    "z-angle": kinds.ZENITH,
    "dh": kinds.LEVELLED,
}
ANGULAR_DEFAULTS = {
    "direction": "direction-stdev",
    "angle": "angle-stdev",
    "azimuth": "azimuth-stdev",
    "zenith": "zenith-angle-stdev",
}
_COMPASS = {"e": "east", "n": "north", "w": "west", "s": "south"}
_GROUPS = ("obs", "height-differences", "coordinates", "vectors")
_SIGHT = {"from", "to", "val", "stdev", "from_dh", "to_dh", "extern"}
_KNOWN_ATTRIBUTES = dict.fromkeys(ELEMENTS, _SIGHT) | {
    "angle": _SIGHT | {"bs", "fs", "bs_dh", "fs_dh"},
    "dh": _SIGHT | {"dist"},
    "point": {"id", "x", "y", "z", "fix", "adj"},
    "obs": {"from", "from_dh", "orientation"},
    "points-observations": {*ANGULAR_DEFAULTS.values(), "distance-stdev"},
}


def read_gama(text: str, source: str | None = None) -> Network:
    return _Reader(source).read(text)


class _Reader:
    def __init__(self, source: str | None) -> None:
        self.builder = NetworkBuilder(source)
        self.points = GamaPoints(self.builder)
        self.parser = expat.ParserCreate()
        self.handlers: dict[str, Callable[[Attributes], None]] = {
            "gama-local": lambda _: None,
            "network": self._network,
            "description": self._collect_text,
            "parameters": self._parameters,
            "points-observations": self._defaults,
            "point": self._point,
            "vec": self._vector,
            "cov-mat": self._collect_text,
        }
        self._set(units=replace(self.builder.settings.units, axes=("north", "east")))
        self.networks = self.lines_before = 0
        self.sigma_apriori = 10.0
        self.angle_unit: AngleUnit | None = None
        # The angular defaults as bare numbers: each value's notation decides whether they are cc or seconds.
        self.defaults: dict[str, float] = {}
        self.distance_default: Precision | None = None
        self.precisions: dict[str, Precision] = {}
        self.group_name = ""
        self.group: Attributes = {}
        # For each row of the group, the signed size of one unit of its covariance.
        self.group_units: list[float] = []
        self.group_is_whole = True
        self.collected: list[str] = []
        self.collecting: tuple[int, Attributes] = (0, {})

    def read(self, text: str) -> Network:
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.EntityDeclHandler = self._refuse_entity
        body = text.lstrip()
        self.lines_before = text.count("\n", 0, len(text) - len(body))
        try:
            self.parser.Parse(body, True)
        except expat.ExpatError as error:
            fault = f"The XML is broken here: {expat.ErrorString(error.code)}."
            self.builder.report(
                f"{fault} Check this line, and that the file is whole.", line=error.lineno + self.lines_before
            )
            raise ProblemError(self.builder.problems) from None
        if not self.builder.points and not self.builder.problems:
            self.builder.report("The file holds no points and no observations. Check that it is the right one.")
        units = replace(self.builder.settings.units, angle=self.angle_unit or "gon")
        self._set(units=units, precisions=self.precisions)
        return self.points.finish()

    def _refuse_entity(self, *_: object) -> None:
        message = "The XML declares an entity, which is not allowed. Remove the declaration and write its text out."
        raise ProblemError(Problem(message, self.parser.CurrentLineNumber, source=self.builder.source))

    def _start(self, name: str, attributes: Attributes) -> None:
        self.builder.line = self.parser.CurrentLineNumber + self.lines_before
        name = name.rpartition(":")[2]
        if not self.networks and name not in ("gama-local", "network"):
            message = f"This XML is not Gama's input: {quoted(name)} stands where <gama-local> and <network> should."
            raise ProblemError(Problem(f"{message} Open a .gkf file.", self.builder.line, source=self.builder.source))
        try:
            known = _KNOWN_ATTRIBUTES.get(name)
            if known is not None and not known.issuperset(attributes):
                stranger = min(attributes.keys() - known)
                raise BadValueError(f"<{name}> has no attribute {quoted(stranger)}. Use {', '.join(sorted(known))}.")
            if name in ELEMENTS:
                self._observation(ELEMENTS[name], attributes)
            elif name in _GROUPS:
                self.group_name, self.group, self.group_units, self.group_is_whole = name, attributes, [], True
                self.builder.new_setup()
            elif name in self.handlers:
                self.handlers[name](attributes)
            else:
                raise BadValueError(f"{quoted(name)} is not an element of gama-local XML. Correct or remove it.")
        except KeyError as missing:
            self.group_is_whole = False
            self.builder.report(f"<{name}> lacks the attribute {missing}. Add it.")
        except BadValueError as error:
            self.group_is_whole = False
            self.builder.report(error)

    def _end(self, name: str) -> None:
        if name in ELEMENTS:
            return
        name = name.rpartition(":")[2]
        if name in _GROUPS:
            self.group_name, self.group, self.group_units = "", {}, []
            self.builder.new_setup()
        elif name in ("description", "cov-mat"):
            self.parser.CharacterDataHandler = None
            self.builder.line, attributes = self.collecting
            text = "".join(self.collected)
            if name == "description":
                lines = [" ".join(line.split()) for line in text.splitlines() if line.strip()]
                self._set(title="".join(lines[:1]), notes=tuple(lines[1:]))
            elif self.group_is_whole:
                try:
                    self._covariance(attributes, text.split())
                except BadValueError as error:
                    self.builder.report(error)

    def _set(self, **changes: Any) -> None:
        self.builder.settings = replace(self.builder.settings, **changes)

    def _collect_text(self, attributes: Attributes) -> None:
        self.collected, self.collecting = [], (self.builder.line, attributes)
        self.parser.CharacterDataHandler = self.collected.append

    def _network(self, attributes: Attributes) -> None:
        self.networks += 1
        if self.networks > 1:
            raise BadValueError("The file holds a second <network>. Put each into a file of its own.")
        axes = _choice(attributes, "axes-xy", ("ne", "sw", "es", "wn", "en", "nw", "se", "ws"))
        clockwise = _choice(attributes, "angles", ("left-handed", "right-handed")) == "left-handed"
        units = self.builder.settings.units
        self._set(units=replace(units, axes=(_COMPASS[axes[0]], _COMPASS[axes[1]]), clockwise=clockwise))

    def _parameters(self, attributes: Attributes) -> None:
        self.sigma_apriori = parse_number(attributes.get("sigma-apr", "10"))
        confidence = parse_number(attributes.get("conf-pr", "0.95"))
        if not 0.01 <= confidence <= 0.99999:
            raise BadValueError("conf-pr must lie between 0.01 and 0.99999, such as 0.95.")
        self._set(confidence=confidence, scaling=_choice(attributes, "sigma-act", ("aposteriori", "apriori")))
        if "latitude" in attributes or "ellipsoid" in attributes:
            message = (
                "The file asks for a reduction to the ellipsoid, which is not made: the frame stays Cartesian. "
                "For long zenith sights, add 'curvature on' to the project."
            )
            self.builder.report(message, "warning")

    def _defaults(self, attributes: Attributes) -> None:
        self.defaults = {
            key: checked_precision(Precision(parse_number(attributes[name]))).constant
            for key, name in ANGULAR_DEFAULTS.items()
            if name in attributes
        }
        parts = [parse_number(part) for part in attributes.get("distance-stdev", "").split()]
        if len(parts) > 3:
            raise BadValueError("distance-stdev takes one to three numbers: a + b D^c, in millimetres.")
        self.distance_default = checked_precision(Precision(parts[0] * MM, *parts[1:])) if parts else None
        if self.distance_default:
            self.precisions.setdefault("distance", self.distance_default)

    def _point(self, attributes: Attributes) -> None:
        name = attributes["id"].strip()
        observed = self.group_name == "coordinates"
        self.points.add(name, attributes, observed=observed)
        if observed:
            self._components(kinds.COORDINATE, name, None, [attributes.get(key) for key in "xyz"])

    def _vector(self, attributes: Attributes) -> None:
        values: list[str | None] = [attributes[key] for key in ("dx", "dy", "dz")]
        self._components(kinds.VECTOR, attributes["from"].strip(), attributes["to"].strip(), values)
        if any(parse_number(attributes.get(key, "0")) for key in ("from_dh", "to_dh")):
            self.builder.report("Antenna heights on a vector are not applied. Reduce it to the marks.", "warning")

    def _components(self, family: tuple[Kind, ...], station: str, target: str | None, values: list[str | None]) -> None:
        for (axis, sign), text in zip(self.builder.settings.units.columns, values, strict=True):
            if text is not None:
                self.builder.observe(family[axis], station, target, sign * parse_number(text))
                self.group_units.append(sign * MM)

    def _observation(self, kind: Kind, attributes: Attributes) -> None:
        value, unit = self._angle(attributes["val"]) if kind.angular else (parse_number(attributes["val"]), MM)
        length = 1e3 * parse_number(attributes["dist"]) if "dist" in attributes else NAN
        if "stdev" in attributes:
            sd = parse_number(attributes["stdev"]) * unit
            length = length or NAN
        else:
            sd = self._default_sd(kind, value, unit, length)
        sense = self.builder.settings.units.sense if kind.horizontal_angle else 1.0
        instrument_height = target_height = 0.0
        if kind.spatial:
            instrument_height = parse_number(attributes.get("from_dh") or self.group.get("from_dh", "0"))
            target_height = parse_number(attributes.get("to_dh", "0"))
        is_angle = kind is kinds.ANGLE
        self.builder.observe(
            kind,
            (attributes.get("from") or self.group["from"]).strip(),
            attributes["fs" if is_angle else "to"].strip(),
            sense * value,
            sd,
            backsight=attributes["bs"].strip() if is_angle else None,
            instrument_height=instrument_height,
            target_height=target_height,
            length=length,
        )
        face_two = kind is kinds.ZENITH and value > math.pi
        self.group_units.append(-unit if face_two else sense * unit)

    def _angle(self, text: str) -> tuple[float, float]:
        """The value, and the unit of its standard deviation."""
        radians = None if text.replace(".", "").isdecimal() else parse_dms(text)
        self.angle_unit = self.angle_unit or ("gon" if radians is None else "dms")
        return (parse_number(text, decimal_comma=True) * GON, CC) if radians is None else (radians, ARCSEC)

    def _default_sd(self, kind: Kind, value: float, unit: float, length_m: float) -> float:
        """NaN where the project's own default says the same."""
        if kind.angular:
            if kind.name not in self.defaults:
                return NAN
            sd = self.defaults[kind.name] * unit
            stated = self.precisions.get(kind.name) or self.precisions.setdefault(kind.name, Precision(sd))
            return NAN if stated.constant == sd else sd
        if kind is kinds.LEVELLED:
            if not math.isnan(length_m):
                self.precisions.setdefault("levelling", checked_precision(Precision(self.sigma_apriori * MM)))
            return NAN
        default = self.distance_default
        return NAN if default is None or default is self.precisions["distance"] else default.at(value)

    def _covariance(self, attributes: Attributes, words: list[str]) -> None:
        size, band = (int(parse_number(attributes.get(key, "none"))) for key in ("dim", "band"))
        if size != len(self.group_units):
            raise BadValueError(
                f"<cov-mat> has dim {size}, but its group has {len(self.group_units)} values. Correct dim."
            )
        widths = [min(band + 1, size - row) for row in range(size)]
        if band < 0 or len(words) != sum(widths):
            raise BadValueError(f"<cov-mat> needs {sum(widths)} numbers for its dim and band, but has {len(words)}.")
        self.builder.correlate_band([parse_number(word) for word in words], widths, self.group_units)


def _choice(attributes: Attributes, name: str, allowed: tuple[str, ...]) -> str:
    """The attribute's value; the first allowed one is its default."""
    value = attributes.get(name, allowed[0]).strip()
    if value not in allowed:
        raise BadValueError(f"{name} cannot be {quoted(value)}. Use one of {', '.join(allowed)}.")
    return value
