"""Gama's rules for points: mentions add up, and a coordinate counts only if `fix` or `adj` lists it."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from neupunkt.formats.values import parse_number
from neupunkt.messages import BadValueError, Coded, coded, coded_n, quoted
from neupunkt.model.builder import NAN, NetworkBuilder
from neupunkt.model.kinds import IS_VERTICAL_ANGLE, USES_AXIS
from neupunkt.model.network import Network, Role
from neupunkt.model.spelling import spelling_hint
from neupunkt.model.units import HEIGHT

_MOST_WITH_HINTS = 50


@dataclass(slots=True)
class _Mentioned:
    line: int
    coordinates: list[float] = field(default_factory=lambda: [NAN] * 3)
    observed: list[float] = field(default_factory=lambda: [NAN] * 3)
    roles: list[Role | None] = field(default_factory=lambda: [None] * 3)


class GamaPoints:
    def __init__(self, builder: NetworkBuilder) -> None:
        self.builder = builder
        self.mentioned: dict[str, _Mentioned] = {}

    def add(self, name: str, attributes: dict[str, str], *, observed: bool) -> None:
        self.builder.index(name)
        point = self.mentioned.setdefault(name, _Mentioned(self.builder.line))
        fix, adj = attributes.get("fix", "").strip(), attributes.get("adj", "").strip()
        if (fix + adj).lower().strip("xyz"):
            raise BadValueError(
                coded(
                    "gama-unknown-axis",
                    "The attributes fix and adj list coordinates, such as xy, z or xyz, but not {found}.",
                    found=quoted(fix + adj),
                )
            )
        for key, (axis, sign) in zip("xyz", self.builder.settings.units.columns, strict=True):
            if key in attributes:
                value = sign * parse_number(attributes[key])
                if not observed and abs(point.coordinates[axis] - value) > 0:
                    raise BadValueError(
                        coded(
                            "point-coordinate-differs",
                            "Point {point} has another {axis} on line {line}. Remove one of the two.",
                            point=name,
                            axis=key,
                            line=point.line,
                        )
                    )
                (point.observed if observed else point.coordinates)[axis] = value
            if key in fix.lower():
                point.roles[axis] = Role.FIXED
            elif key in adj.lower():
                point.roles[axis] = Role.DATUM if key.upper() in adj else Role.NEW

    def finish(self) -> Network:
        """Builds the network, with the observations that need an unlisted coordinate switched off."""
        builder = self.builder
        listed = np.zeros((len(builder.points), 3), dtype=bool)
        for name, point in self.mentioned.items():
            builder.line = point.line
            pairs = zip(point.coordinates, point.observed, strict=True)
            coordinates = [observed if math.isnan(given) else given for given, observed in pairs]
            try:
                builder.declare(name, coordinates, [role or Role.NEW for role in point.roles])
            except BadValueError as error:
                builder.report(error)
            listed[builder.indices[name]] = [role is not None for role in point.roles]
        network = builder.build()
        observations = network.observations
        needed = USES_AXIS[observations.kind][:, None, :] & ~listed[observations.ends]
        if not needed.any():
            return network
        # Trigonometric heighting takes a point's plan position as it is given.
        taken = needed & IS_VERTICAL_ANGLE[observations.kind, None, None] & ~np.isnan(network.given)[observations.ends]
        taken[:, :, HEIGHT] = False
        points = list(network.points)
        for index in set(observations.ends[taken.any(axis=2)].tolist()):
            points[index] = replace(points[index], roles=(Role.FIXED, Role.FIXED, points[index].roles[HEIGHT]))
        lacking = (needed & ~taken).any(axis=2)
        rows_of: dict[int, set[int]] = {}
        for row, end in np.argwhere(lacking).tolist():
            rows_of.setdefault(int(observations.ends[row, end]), set()).add(row)
        problems = list(network.problems)
        for index, rows in rows_of.items():
            name = network.names[index]
            hint = spelling_hint(name, self.mentioned) if len(rows_of) < _MOST_WITH_HINTS else None
            message = self._not_adjusted(name, len(rows)).then(hint)
            problems.append(replace(network.row_problem(min(rows), message), points=(name,)))
        switched = replace(observations, off=lacking.any(axis=1))
        return replace(network, points=tuple(points), observations=switched, problems=tuple(problems))

    def _not_adjusted(self, name: str, rows: int) -> Coded:
        if name in self.mentioned:
            return coded_n(
                "gama-coordinates-unlisted",
                "Point {point} does not list under fix or adj the coordinates that are observed, "
                "so it is not adjusted: {count:,} observation switched off.",
                "Point {point} does not list under fix or adj the coordinates that are observed, "
                "so it is not adjusted: {count:,} observations switched off.",
                rows,
                point=name,
            )
        return coded_n(
            "gama-point-undeclared",
            "Point {point} is not declared in the Gama file, so it is not adjusted: "
            "{count:,} observation switched off.",
            "Point {point} is not declared in the Gama file, so it is not adjusted: "
            "{count:,} observations switched off.",
            rows,
            point=name,
        )
