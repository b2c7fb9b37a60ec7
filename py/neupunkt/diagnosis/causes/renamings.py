"""Which other names would suit the sights of a set-up, judged by the figure that they form. Nothing is adjusted."""

import math
from collections.abc import Sequence
from functools import reduce
from itertools import combinations

import numpy as np

from neupunkt.adjustment.control import used_axes
from neupunkt.arrays import Floats, Ints
from neupunkt.diagnosis.causes.hypotheses import SwappedNames, WrongName
from neupunkt.diagnosis.causes.set_ups import SetUp
from neupunkt.geodesy.angles import signed_angle
from neupunkt.model.kinds import ANGLE, AZIMUTH, DIRECTION, DISTANCE, LEVELLED, SLOPE, VECTOR, ZENITH, Kind
from neupunkt.model.network import Network, Role
from neupunkt.model.units import EAST, HEIGHT, NORTH
from neupunkt.numerics.graph import distinct

# What approximate coordinates may miss by: a constant, and a share of the length.
_SLACK_M, _SLACK_SHARE = 0.02, 1e-4
_MOST_COMPARED, _MOST_DOUBTED, _MOST_OTHERS = 10, 4, 300
_MOST_OFFERED = 3
# A renaming must leave less than this share of the misfit.
_LEFT = 0.75
_MOST_SWAPPED_BLINDLY = 5


class Figure:
    """The sights of a set-up as polar coordinates, against the places of their points. NaN is what is unknown."""

    def __init__(self, network: Network, rows: Ints, set_up: SetUp, coordinates: Floats) -> None:
        self._set_up, self._own = set_up, network.observations.take(set_up.array)
        self._points = distinct(self._own.ends[:, 1:].ravel())
        self._points = self._points[self._points != set_up.station]
        self._read_sights()
        # A place that rests on this set-up alone proves nothing about it.
        elsewhere = np.ones(len(network.observations), dtype=bool)
        elsewhere[set_up.array] = False
        is_placed = used_axes(network, rows[elsewhere[rows]]) | (network.roles == Role.FIXED)
        coordinates = np.where(is_placed, coordinates, np.nan)
        self._plan, self._height = coordinates[:, NORTH] + 1j * coordinates[:, EAST], coordinates[:, HEIGHT]
        self._is_known = np.isfinite(self._plan) | np.isfinite(self._height)

    def renamings(self) -> list[tuple[float, WrongName]]:
        """The best few, each with the share of the misfit that it leaves."""
        sights = self._compared()
        if not len(sights):
            return []
        misfits = self._misfits(sights[None], self._points[sights][None])[0]
        if np.isnan(misfits).all():
            return self._blind_swaps()
        before = float(_mean(misfits.ravel()))
        if np.nanmax(misfits) < 1:
            return []
        found: dict[WrongName, float] = {}
        for place in np.argsort(-np.nan_to_num(_mean(misfits)))[:_MOST_DOUBTED].tolist():
            found |= self._swaps(sights, place) | self._other_names(sights, place)
        best = sorted(found, key=found.__getitem__)[:_MOST_OFFERED]
        return [(found[renaming] / before, renaming) for renaming in best if found[renaming] < _LEFT * before]

    def namings_of(self, lost: int) -> list[WrongName]:
        """For a sight whose point has no place: the known point that it hits, if any."""
        others = self._compared()
        sights = np.append(others[self._points[others] != lost], np.searchsorted(self._points, lost))
        points, renamings = self._renamed(sights, len(sights) - 1)
        misfits = _mean(self._misfits(np.broadcast_to(sights, points.shape), points)[:, -1])
        return [renamings[best] for best in np.argsort(misfits)[:1].tolist() if misfits[best] < 1]

    def _read_sights(self) -> None:
        own = self._own
        lift = own.instrument_height - own.target_height
        slope, zenith = self._by_sight(SLOPE), self._by_sight(ZENITH)
        vector = self._by_sight(VECTOR[NORTH]) + 1j * self._by_sight(VECTOR[EAST])
        self._length = _first_known(self._by_sight(DISTANCE), slope * np.sin(zenith), np.abs(vector))
        trigonometric = self._length / np.tan(zenith) + self._by_sight(ZENITH, lift)
        self._rise = _first_known(self._by_sight(LEVELLED), trigonometric, self._by_sight(VECTOR[HEIGHT]))
        # Where no length follows from them, they are compared on their own.
        self._slope, self._zenith = (np.where(np.isnan(self._length), part, np.nan) for part in (slope, zenith))
        self._lift = _first_known(self._by_sight(SLOPE, lift), self._by_sight(ZENITH, lift))
        reading = self._reading = self._by_sight(DIRECTION)
        if np.isnan(reading).all():
            reading[:] = _first_known(self._by_sight(AZIMUTH), np.angle(vector))
        for row in np.flatnonzero(own.kind == ANGLE.code).tolist():
            back, fore = np.searchsorted(self._points, [own.backsight[row], own.target[row]])
            if np.isnan(reading).all():
                reading[back] = 0.0
            if np.isnan(reading[fore]):
                reading[fore] = reading[back] + own.value[row]
            elif np.isnan(reading[back]):
                reading[back] = reading[fore] - own.value[row]

    def _by_sight(self, kind: Kind, by_row: Floats | None = None) -> Floats:
        """The first reading of that kind to each point. Of directions only one set counts."""
        own, values = self._own, np.full(len(self._points), np.nan)
        rows = np.flatnonzero(own.kind == kind.code)
        rows = rows[own.setup[rows] == own.setup[rows[:1]]][::-1]
        values[np.searchsorted(self._points, own.target[rows])] = (own.value if by_row is None else by_row)[rows]
        return values

    def _compared(self) -> Ints:
        """The sights to known points; of many, those that fit worst and best."""
        sights = np.flatnonzero(self._is_known[self._points])
        if len(sights) <= _MOST_COMPARED:
            return sights
        others = sights[:: len(sights) // _MOST_DOUBTED]
        beside = np.column_stack([sights, np.broadcast_to(others, (len(sights), len(others)))])
        order = np.argsort(np.nan_to_num(_mean(self._misfits(beside, self._points[beside])[:, 0])))
        return sights[np.append(order[: _MOST_COMPARED - _MOST_DOUBTED], order[-_MOST_DOUBTED:])]

    def _swaps(self, sights: Ints, place: int) -> dict[WrongName, float]:
        others = np.flatnonzero(np.arange(len(self._points)) != sights[place])
        swapped = np.where(sights == others[:, None], sights[place], sights)
        swapped[:, place] = others
        pairs = np.sort(np.column_stack([np.full(len(others), sights[place]), others]))
        renamings = [SwappedNames(self._set_up, *pair) for pair in self._points[pairs].tolist()]
        return self._judged(renamings, swapped, np.broadcast_to(self._points[sights], swapped.shape))

    def _other_names(self, sights: Ints, place: int) -> dict[WrongName, float]:
        points, renamings = self._renamed(sights, place)
        return self._judged(renamings, np.broadcast_to(sights, points.shape), points)

    def _renamed(self, sights: Ints, place: int) -> tuple[Ints, list[WrongName]]:
        """The points of these sights, with each of the nearest other points in turn at one place."""
        is_other = self._is_known.copy()
        is_other[self._points] = is_other[self._set_up.station] = False
        others = np.flatnonzero(is_other)
        if len(others) > _MOST_OTHERS:
            around = np.append(self._points, self._set_up.station)
            nearness = _first_known(*(np.abs(at[others] - _mean(at[around])) for at in (self._plan, self._height)))
            others = others[np.argsort(nearness)[:_MOST_OTHERS]]
        points = np.tile(self._points[sights], (len(others), 1))
        points[:, place] = others
        return points, [WrongName(self._set_up, int(self._points[sights[place]]), other) for other in others.tolist()]

    def _judged(self, renamings: Sequence[WrongName], sights: Ints, points: Ints) -> dict[WrongName, float]:
        terms = self._misfits(sights, points)
        misfits = _mean(terms.reshape(len(terms), math.prod(terms.shape[1:])))
        best = np.argsort(misfits)[:_MOST_OFFERED].tolist()
        return {renamings[index]: float(misfits[index]) for index in best if np.isfinite(misfits[index])}

    def _blind_swaps(self) -> list[tuple[float, WrongName]]:
        """A resection forms no figure before it is solved."""
        points = self._points.tolist() if len(self._points) <= _MOST_SWAPPED_BLINDLY else []
        return [(_LEFT, SwappedNames(self._set_up, *pair)) for pair in combinations(points, 2)]

    def _misfits(self, sights: Ints, points: Ints) -> Floats:
        """For each row of sights and their points: each against each other, then its own readings."""
        station, length, reading = self._set_up.station, self._length[sights], self._reading[sights]
        place, rise = self._plan[points], self._height[points] - self._height[station]
        ray = place - self._plan[station]
        if np.isfinite(self._plan[station]):
            zero, reach = np.angle(ray) - reading, np.minimum(np.abs(ray)[:, :, None], np.abs(ray)[:, None])
            between = _misfit(signed_angle(zero[:, :, None] - zero[:, None]) * reach, reach)
        else:
            booked, sides = (np.abs(at[:, :, None] - at[:, None]) for at in (length * np.exp(1j * reading), place))
            between = _misfit(booked - sides, sides)
        if np.isnan(self._height[station]):
            levels = self._height[points] - self._rise[sights]
            between = _first_known(between, _misfit(levels[:, :, None] - levels[:, None], 0.0))
        between[sights[:, :, None] == sights[:, None]] = np.nan
        own = (
            _misfit(length - np.abs(ray), length),
            _misfit(self._slope[sights] - np.hypot(np.abs(ray), rise - self._lift[sights]), np.abs(ray)),
            _misfit(np.abs(ray) / np.tan(self._zenith[sights]) + self._lift[sights] - rise, np.abs(ray)),
            _misfit(self._rise[sights] - rise, np.nan_to_num(length)),
        )
        return np.concatenate([between, np.stack(own, axis=2)], axis=2)


def _misfit(miss_m: Floats, length_m: Floats | float) -> Floats:
    """It grows slowly, so that a gross miss counts little more than a plain one."""
    return np.log1p((miss_m / (_SLACK_M + _SLACK_SHARE * length_m)) ** 2)


def _mean(values: Floats) -> Floats:
    """Along the last axis, of those that are known."""
    mean: Floats = np.nansum(values, axis=-1) / np.isfinite(values).sum(axis=-1)
    return mean


def _first_known(*choices: Floats) -> Floats:
    return reduce(lambda first, second: np.where(np.isnan(first), second, first), choices)
