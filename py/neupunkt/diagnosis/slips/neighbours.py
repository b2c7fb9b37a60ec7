"""Points that lie closer to each other than chance would put them."""

import numpy as np

from neupunkt.arrays import Flags, Floats, Ints
from neupunkt.diagnosis.slips.uses import Uses
from neupunkt.model.units import HEIGHT

# The search reaches as far as chance would bring this many pairs together in the whole network, or at least so far.
_CHANCE_PAIRS, _LEAST_REACH_M = 0.1, 0.05
_LEAST_HEIGHT_REACH_M = 0.005
_MOST_LOOKED_AT = 16
# Points are sorted along a line that no grid or wall is likely to be square to.
_OBLIQUE = np.array([0.8253356, 0.5646425])


def close_pairs(uses: Uses) -> list[tuple[int, int]]:
    """Each has an adjusted point. The closest come first, but two side shots last."""
    plan, heights = uses.places[:, :HEIGHT], uses.places[:, HEIGHT:]
    has_plan, has_height = ~np.isnan(plan[:, 0] + plan[:, 1]), ~np.isnan(heights[:, 0])
    is_new, is_detail = ~(uses.is_control | uses.is_idle), uses.is_side_shot & ~uses.is_end
    # A few traverse points may lie farther from their twins than a crowd of detail points.
    found = _search(uses, plan, has_plan & is_new & ~is_detail, has_plan & ~is_detail)
    found += _search(uses, plan, has_plan & is_detail, has_plan)
    if (levelled := is_new & has_height & ~has_plan).any():
        # Heights agree by chance so often that only the loose ends of a levelling, and idle control, are looked at.
        ends, idle = levelled & uses.has_one_neighbour & ~is_detail, has_height & uses.is_idle
        found += _search(uses, heights, ends, has_height & ~is_detail) + _search(uses, heights, ends, idle)
        found += _search(uses, heights, levelled, idle)
    return list(dict.fromkeys((min(first, second), max(first, second)) for *_, first, second in sorted(found)))


def _search(uses: Uses, places: Floats, seeking: Flags, sought: Flags) -> list[tuple[bool, float, int, int]]:
    points, others = np.flatnonzero(seeking), np.flatnonzero(sought)
    if not (len(points) and len(others)):
        return []
    observed = places[~np.isnan(places[:, 0] + places[:, -1]) & ~uses.is_idle]
    rivals = len(points) * max(len(others) - int(uses.is_idle[others].sum()), 1)
    reach_m = float(np.ptp(observed, axis=0).max()) * (_CHANCE_PAIRS / rivals) ** (1 / places.shape[1])
    reach_m = max(reach_m, _LEAST_REACH_M if places.shape[1] > 1 else _LEAST_HEIGHT_REACH_M)
    seeker, found = _within(places[points], places[others], reach_m)
    first, second = points[seeker], others[found]
    gap_m = np.linalg.norm(places[first] - places[second], axis=1)
    first, second, gap_m = (column[(gap_m < reach_m) & (first != second)] for column in (first, second, gap_m))
    are_shots = uses.is_side_shot[first] & uses.is_side_shot[second]
    kept = (uses.seen_from[first] != second) & (uses.seen_from[second] != first)
    kept &= ~are_shots | (uses.seen_from[first] != uses.seen_from[second])
    return list(zip(*(column[kept].tolist() for column in (are_shots, gap_m, first, second)), strict=True))


def _within(places: Floats, others: Floats, reach_m: float) -> tuple[Ints, Ints]:
    """Pairs of indices that include those within reach: the others in a strip through each place."""
    across = _OBLIQUE if places.shape[1] > 1 else np.ones(1)
    order = np.argsort(along := others @ across)
    along, own = along[order], places @ across
    most = max(_MOST_LOOKED_AT, _MOST_LOOKED_AT * len(others) // len(places))
    middle = np.searchsorted(along, own)
    first = np.maximum(np.searchsorted(along, own - reach_m), middle - most)
    counts = np.minimum(np.searchsorted(along, own + reach_m), middle + most) - first
    seeker = np.repeat(np.arange(len(places)), counts)
    return seeker, order[np.arange(len(seeker)) - np.repeat(np.cumsum(counts) - counts - first, counts)]
