"""The inline options, and how they make the numbers of the lines below them read."""

from dataclasses import dataclass

from neupunkt.formats.import_context import ImportContext
from neupunkt.formats.values import parse_dms, parse_number, parse_packed, quadrant_azimuth, split_quadrant
from neupunkt.geodesy.angles import ARCSEC, DEGREE, GON
from neupunkt.messages import BadValueError, coded, coded_n, listing, quoted
from neupunkt.model.units import METRES_PER, AngleUnit, LengthUnit, Units

_FOLLOWED = ("UNITS", "ORDER", "2D", "3D", "DELTA", "SEPARATOR", "MULTIPLIER", "INCLUDE", "INSTRUMENT", "MAPMODE")
ONLY_REPORTING = ("RELATIVE", "PTOLERANCE", "ELLIPSE")
_REFUSED = ("DATA", "SCALE", "CURVE", "ALIAS", "GPS")
_LENGTH_UNITS: dict[str, LengthUnit] = {"METERS": "m", "FEETUS": "usft", "FEETINT": "ft"}
_FULL_CIRCLE = 360 * DEGREE + 1e-9
_ORDER_UNSTATED = coded("axis-order-unstated", "No .ORDER says which coordinate comes first.")
_ANGLE_ORDER_UNSTATED = coded(
    "starnet-angle-order-unstated", "No .ORDER says in which order an angle names its stations."
)


def option_name(word: str) -> str:
    """An option may be cut to any prefix that is that of no other."""
    names = [name for name in (*_FOLLOWED, *ONLY_REPORTING, *_REFUSED) if name.startswith(word[1:].upper())]
    if len(names) > 1:
        raise BadValueError(
            coded(
                "starnet-option-ambiguous",
                "{option} could be {options}. Write it out.",
                option=quoted(word),
                options=listing([f".{name}" for name in names], last="or"),
            )
        )
    if not names or names[0] in _REFUSED:
        raise BadValueError(
            coded(
                "starnet-option-unsupported",
                "The option {option} is not supported. Apply its effect to the data, or put a # before it if it "
                "has none.",
                option=quoted(word),
            )
        )
    return names[0]


@dataclass
class Options:
    """None stands for what the project file would say. That is asked about when a line needs it."""

    context: ImportContext
    line: int = 0
    is_3d: bool | None = None
    length_unit: LengthUnit | None = None
    angle_unit: AngleUnit | None = None
    order: str | None = None
    angle_order: str | None = None
    is_delta: bool = False
    is_map_mode: bool = False
    separator: str = "-"
    multiplier: float = 1.0
    # Those of the first values, which become the project's.
    first_length_unit: LengthUnit | None = None
    first_angle_unit: AngleUnit | None = None
    first_order: str | None = None
    # What decimal angles are, once that has been asked.
    decimal_unit: str | None = None

    @property
    def units(self) -> Units:
        first, second = (self.first_order or "north-east").split("-")
        return Units(self.first_length_unit or "m", self.first_angle_unit or "dms", (first, second))

    def apply(self, name: str, words: list[str]) -> None:
        if name in ("2D", "3D") and not words:
            self.is_3d = name == "3D"
        elif name == "UNITS":
            self._set_units(words)
        elif name == "ORDER":
            self._set_order(words)
        elif name in ("DELTA", "MAPMODE") and len(words) < 2:
            is_on = _choice(words[0], ("ON", "OFF")) == "ON" if words else True
            self.is_delta, self.is_map_mode = (is_on, self.is_map_mode) if name == "DELTA" else (self.is_delta, is_on)
        elif name == "SEPARATOR" and len("".join(words)) < 2:
            self.separator = words[0] if words else "-"
        elif name == "MULTIPLIER" and len(words) < 2:
            multiplier = parse_number(words[0]) if words else 1.0
            if not 1e-6 <= multiplier <= 1e6:
                raise BadValueError(
                    coded(
                        "starnet-multiplier-implausible", "The multiplier must be above zero and of a plausible size."
                    )
                )
            self.multiplier = multiplier
        else:
            raise BadValueError(
                coded(
                    "starnet-bad-option-value",
                    "{option} cannot be followed by {found}. Correct the line.",
                    option=f".{name}",
                    found=quoted(" ".join(words)),
                )
            )

    def length(self, word: str) -> float:
        unit = self.length_unit or self.context.length_unit(self.line, "warning")
        self.first_length_unit = self.first_length_unit or unit
        return parse_number(word) * METRES_PER[unit] * self.multiplier

    def angle(self, word: str) -> float:
        radians, unit = parse_dms(word), "dms"
        if radians is not None and self.angle_unit == "gon":
            raise BadValueError(
                coded(
                    "starnet-degrees-under-gons",
                    "{angle} is in degrees, but .UNITS says gons. Correct one of them.",
                    angle=quoted(word),
                )
            )
        if radians is None:
            value = parse_number(word, decimal_comma=True)
            if value == 0:
                return 0.0
            unit = "gon" if self.angle_unit == "gon" else self.decimal_unit or self._ask_decimal_unit(word)
            radians = parse_packed(word) if unit == "packed" else value * (GON if unit == "gon" else DEGREE)
        self.first_angle_unit = self.first_angle_unit or ("gon" if unit == "gon" else "dms")
        if abs(radians) > _FULL_CIRCLE:
            raise BadValueError(
                coded(
                    "angle-beyond-full-circle",
                    "{angle} is more than a full circle. Check the number and the units.",
                    angle=quoted(word),
                )
            )
        return radians

    def bearing(self, word: str) -> float:
        quadrant = split_quadrant(word)
        return quadrant_azimuth(quadrant, self.angle(quadrant[1])) if quadrant else self.angle(word)

    def small_angle(self, word: str) -> float:
        """A standard error: milligon under gons, otherwise seconds."""
        is_gon = (self.angle_unit or self.context.given("angle_unit")) == "gon"
        return parse_number(word) * (GON / 1e3 if is_gon else ARCSEC)

    def is_north_first(self) -> bool:
        order = self.order or self.context.ask("order", _ORDER_UNSTATED, self.line, assumed="north-east")
        self.first_order = self.first_order or order
        return order == "north-east"

    def stations(self, word: str, count: int) -> list[str]:
        """Of an angle: at, from and to."""
        names = word.split(self.separator)
        if len(names) != count or not all(names):
            example = self.separator.join("ABC"[:count])
            raise BadValueError(
                coded_n(
                    "starnet-station-count",
                    "Expected {count} station such as {example}, but found {found}.",
                    "Expected {count} stations such as {example}, but found {found}.",
                    count,
                    example=example,
                    found=quoted(word),
                )
            )
        if count == 3:
            order = self.angle_order or self.context.ask(
                "starnet_angles", _ANGLE_ORDER_UNSTATED, self.line, assumed="at-from-to"
            )
            return names if order == "at-from-to" else [names[1], names[0], names[2]]
        return names

    def _ask_decimal_unit(self, word: str) -> str:
        if self.angle_unit == "dms":
            text = coded(
                "starnet-decimals-under-dms",
                "The units are DMS, but angles such as {angle} are decimal numbers.",
                angle=quoted(word),
            )
            self.decimal_unit = self.context.ask("angle_unit", text, self.line, among=("deg", "packed"))
        else:
            text = coded("angle-unit-unstated", "No .UNITS says what angles such as {angle} are.", angle=quoted(word))
            self.decimal_unit = self.context.ask("angle_unit", text, self.line)
        return self.decimal_unit

    def _set_units(self, words: list[str]) -> None:
        if not words:
            self.length_unit = self.angle_unit = None
        for word in words:
            if word.upper() in ("FEET", "FT"):
                self.length_unit = self.context.foot(self.line)
            elif (name := _choice(word, (*_LENGTH_UNITS, "DMS", "GONS"))) in _LENGTH_UNITS:
                self.length_unit = _LENGTH_UNITS[name]
            else:
                self.angle_unit = "dms" if name == "DMS" else "gon"

    def _set_order(self, words: list[str]) -> None:
        if not words:
            self.order = self.angle_order = None
        for word in words:
            name = _choice(word, ("NE", "EN", "ATFROMTO", "FROMATTO"))
            if len(name) == 2:
                self.order = "north-east" if name == "NE" else "east-north"
            else:
                self.angle_order = "at-from-to" if name == "ATFROMTO" else "from-at-to"


def _choice(word: str, allowed: tuple[str, ...]) -> str:
    names = [name for name in allowed if name.startswith(word.upper().replace("METRE", "METER"))]
    if len(names) != 1:
        raise BadValueError(
            coded(
                "starnet-bad-option-value",
                "Expected {allowed}, but found {found}.",
                allowed=listing(allowed, None, "or"),
                found=quoted(word),
            )
        )
    return names[0]
