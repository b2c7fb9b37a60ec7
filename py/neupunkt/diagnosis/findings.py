"""What a result gives reason to say: blunders, unchecked observations and weak points."""

import numpy as np

from neupunkt.adjustment.approximation import Approximation
from neupunkt.adjustment.cofactors import Cofactors
from neupunkt.adjustment.control import used_axes
from neupunkt.adjustment.reliability import UNCHECKED, design_rows, predict, weighted_residual_columns
from neupunkt.adjustment.result import Result, Suspect, Use
from neupunkt.arrays import Ints
from neupunkt.diagnosis.mistakes import FACE_TWO
from neupunkt.diagnosis.remedies import switch_off
from neupunkt.diagnosis.undetermined import OFF_THE_CIRCLE, near_danger_circle
from neupunkt.messages import listing
from neupunkt.model.ellipse import ellipse_axes
from neupunkt.model.kinds import DIRECTION, KINDS, USES_AXIS, written_signs
from neupunkt.model.network import Role
from neupunkt.model.problems import Problem, Remedy, counted
from neupunkt.model.units import EAST, HEIGHT
from neupunkt.numerics import quantiles

# Two rows cannot be told apart when their test values are correlated this closely.
_TWIN_CORRELATION = 0.99
_MOST_NAMED = 20
# A point is weak when its a priori ellipse is this thin, and this long against its longest sight.
_WEAK_THINNESS, _WEAK_SHARE = 20.0, 0.005
_FAR_OFF_SHARE = 0.05
_PERFECT_FIT = 0.01


def find_suspect(result: Result, measured: Cofactors) -> Suspect | None:
    """`measured` gives planned rows no say."""
    rows, in_use = result.statistics, measured.solution.system.rows
    for use in (Use.SET_ASIDE, Use.REJECTED):
        if len(excluded := np.flatnonzero(rows.use == use)):
            row = int(excluded[np.argmax(np.nan_to_num(np.abs(rows.residual / rows.sd)[excluded]))])
            return Suspect(row, _only_checked_by(result, measured, row))
    sizes = np.nan_to_num(np.abs(rows.standardized_residual))
    row = int(np.argmax(sizes))
    on_its_own = quantiles.normal((1 + result.network.settings.confidence) / 2)
    if not (result.outliers[row] or (result.global_test and result.global_test.too_large and sizes[row] > on_its_own)):
        return None
    covariances = weighted_residual_columns(measured, np.searchsorted(in_use, [row]))[:, 0]
    correlations = np.abs(covariances) * rows.blunder_sd[in_use] * rows.blunder_sd[row]
    twins = in_use[(correlations > _TWIN_CORRELATION) & (rows.use[in_use] == Use.USED) & (in_use != row)]
    return Suspect(row, tuple(twins.tolist()))


def _only_checked_by(result: Result, measured: Cofactors, row: int) -> tuple[int, ...]:
    """The rows in use that this excluded one alone would check, so that the error may as well be theirs."""
    prediction, in_use = predict(measured.solution, np.array([row])), measured.solution.system.rows
    design = design_rows(prediction.equations, np.nan_to_num(prediction.linearised.derivatives), np.array([0]))
    shifts = measured.times(design)
    variance = prediction.sds[0] ** 2 + (design * shifts).sum()
    gained = (measured.design_times(shifts)[:, 0] / measured.solution.sds) ** 2 / variance
    alone = (gained > UNCHECKED) & (result.statistics.redundancy_number[in_use] < 0.02 * gained)
    return tuple(in_use[alone & (result.statistics.use[in_use] == Use.USED)].tolist())


def blunder_warnings(result: Result) -> list[Problem]:
    network, rows, suspect = result.network, result.statistics, result.suspect
    excluded = np.flatnonzero(rows.use >= Use.SET_ASIDE).tolist()
    named = list(dict.fromkeys([*([suspect.row] if suspect else []), *excluded]))
    problems = []
    for row in named[:_MOST_NAMED]:
        message = _blunder_sentence(result, row)
        if suspect and row == suspect.row and suspect.inseparable:
            others = listing((f"the {network.describe(twin)}" for twin in suspect.inseparable), 5, "or")
            message += f" It cannot be told apart from an error in {others}, so check these too, or measure more."
            message += " Until then their points may be wrong." if row in excluded else ""
        problems.append(network.row_problem(row, message, remedies=switch_off(network, row)))
    if len(named) > _MOST_NAMED:
        message = (
            f"{counted(len(named) - _MOST_NAMED, 'more observation')} did not fit and took no part; see the table."
        )
        problems.append(Problem(message, severity="warning"))
    return problems


def _blunder_sentence(result: Result, row: int) -> str:
    network, rows = result.network, result.statistics
    kind, units = KINDS[network.observations.kind[row]], network.settings.units
    error = rows.blunder[row] if rows.use[row] == Use.USED else -rows.residual[row]
    error *= written_signs(units)[kind.code]
    size = f"about {units.show_small(abs(error), angular=kind.angular)} too {'large' if error > 0 else 'small'}"
    if rows.use[row] == Use.USED:
        return f"The likeliest blunder is the {network.describe(row)}: it seems {size}. It is still in the adjustment."
    if rows.sight_m[row] < 1e-3:
        return f"The {network.describe(row)} was set aside, since its points coincide. Check their coordinates."
    size = "contradicts the others" if np.isnan(error) else f"is {size}"
    if rows.use[row] == Use.REJECTED:
        return f"The robust run rejected the {network.describe(row)}, which {size}."
    remedy = FACE_TWO if kind is DIRECTION and abs(abs(error) - np.pi) < 0.01 else "Correct it."
    return f"Gross error: the {network.describe(row)} {size}. It was set aside, and the result is without it. {remedy}"


def fit_warnings(result: Result) -> list[Problem]:
    test, problems = result.global_test, []
    if test and test.too_large:
        message = (
            f"The global test fails: sigma0 is {test.ratio:.2f} times what was stated, and should be below "
            f"{test.upper:.2f}. Look for a blunder or a wrong control point, or state larger standard deviations."
        )
        problems.append(Problem(message, severity="warning"))
    if test and result.is_scaled and test.ratio < min(test.lower, _PERFECT_FIT):
        message = (
            "The observations fit almost perfectly, so the ellipses, which are scaled by that fit, nearly vanish. "
            "For the precision that the stated standard deviations give, use 'scaling apriori'."
        )
        remedy = Remedy("Scale a priori", {"op": "set", "line": "scaling apriori"})
        problems.append(Problem(message, severity="warning", remedies=(remedy,)))
    unchecked = np.flatnonzero((result.statistics.use == Use.USED) & np.isnan(result.statistics.blunder_sd))
    if len(unchecked) and test:
        names = str(listing(map(result.network.describe, unchecked[:5]), None)) + (
            " and others" if len(unchecked) > 5 else ""
        )
        message = (
            f"Nothing checks {counted(len(unchecked), 'observation')}, so an error there would go unseen: {names}."
        )
        problems.append(result.network.row_problem(int(unchecked[0]), message, "note"))
    return problems


def point_warnings(result: Result, approximation: Approximation) -> list[Problem]:
    network = result.network
    problems = _weak_points(result, result.solution.system.rows) + _datum_warnings(result)
    named = used_axes(network, np.arange(len(network.observations)))
    idle = ~used_axes(network, np.flatnonzero(result.statistics.use != Use.OFF)).any(axis=1)
    idle &= ~(network.roles == Role.FIXED).any(axis=1)
    told = {name for problem in network.problems for name in problem.points}
    if points := [point for point in np.flatnonzero(idle).tolist() if network.names[point] not in told]:
        names = listing(network.names[point] for point in points)
        reason = "No observation in use" if named[points].any() else "No observation"
        problems.append(
            network.point_problem(points, f"{reason} reaches {names}, so there is nothing to adjust there.")
        )
    if guessed := approximation.guessed:
        names = listing(network.names[point] for point in guessed)
        message = (
            f"Distances alone do not prove on which side of their base lines these lie: {names}. "
            "The triangles were laid out flat, and fit. Check the map, or give rough coordinates."
        )
        problems.append(network.point_problem(guessed, message))
    if approximation.doubtful:
        message = (
            f"There are two solutions, mirror images, for {listing(network.names[point] for point in approximation.doubtful)}, "
            "and the given coordinates are near neither. The nearer was taken. Check the map, and give better ones."
        )
        problems.append(network.point_problem(approximation.doubtful, message))
    if approximation.may_be_mirrored:
        message = (
            "Distances alone fix a figure only up to its mirror image, and one of the two was chosen. "
            "Give rough coordinates for three points, or add an angle."
        )
        problems.append(Problem(message, severity="warning"))
    for name in dict.fromkeys(name for pair in network.settings.relative_pairs for name in pair):
        if name not in network.indices or np.isnan(result.coordinates[network.indices[name]]).all():
            message = (
                f"{name} has no coordinates, so it has no relative ellipse. Check the name on the 'relative' line."
            )
            problems.append(Problem(message, severity="warning"))
    return problems


def _datum_warnings(result: Result) -> list[Problem]:
    network, problems = result.solution.system.network, []
    if result.defect and result.in_plan.any():
        shifts = np.nan_to_num(np.hypot(*(result.coordinates - network.given)[:, :HEIGHT].T))
        shifts[(network.roles[:, :HEIGHT] != Role.DATUM).all(axis=1)] = 0.0
        point = int(np.argmax(shifts))
        if shifts[point] > _FAR_OFF_SHARE * np.ptp(result.coordinates[result.in_plan, :HEIGHT], axis=0).max() + 1:
            far = network.settings.units.show_length(shifts[point], 1)
            message = (
                f"The datum point {network.names[point]} is given {far} "
                "from where it comes to lie, and drags the whole network along. Correct or remove its coordinates."
            )
            problems.append(network.point_problem([point], message))
    unplaced = np.isnan(network.given[:, :HEIGHT].sum(axis=1))
    half_fixed = np.flatnonzero(unplaced & result.in_plan & result.fixed[:, :HEIGHT].any(axis=1)).tolist()
    if half_fixed and np.count_nonzero(~unplaced) < 2:
        message = (
            f"One fixed coordinate of {network.names[half_fixed[0]]} allows two rotations of the network, and one was "
            "chosen. Give its other coordinate roughly."
        )
        problems.append(network.point_problem(half_fixed, message))
    return problems


def _weak_points(result: Result, rows: Ints) -> list[Problem]:
    network, observations = result.network, result.network.observations
    major, minor, _ = ellipse_axes(result.cofactors.point_blocks())
    thin = result.in_plan & (major > _WEAK_THINNESS * minor) & result.adjusted[:, :2].all(axis=1)
    if not thin.any():
        return []
    sights = rows[np.isfinite(result.statistics.sight_m[rows]) & USES_AXIS[observations.kind[rows], EAST]]
    longest = np.zeros(len(thin))
    np.maximum.at(longest, observations.ends[sights], result.statistics.sight_m[sights, None])
    # Far along a corridor the ellipses are long and thin too, but so are those of the neighbours.
    best_neighbour = major.copy()
    np.minimum.at(
        best_neighbour, observations.ends[sights], major[observations.ends[sights]].min(axis=1, keepdims=True)
    )
    thin &= major > _WEAK_THINNESS / 4 * best_neighbour
    problems = []
    for point, ties, _ in near_danger_circle(result.solution, thin):
        message = f"{network.names[point]} lies near {ties.danger_circle()}, so it is weak along it. {OFF_THE_CIRCLE}."
        problems.append(network.point_problem([point], message))
        thin[point] = False
    if weak := np.flatnonzero(thin & (major > _WEAK_SHARE * longest) & (longest > 0)).tolist():
        size = network.settings.units.show_small_length(major[weak].max())
        message = (
            f"The sights to {listing(network.names[point] for point in weak)} cut at a glancing angle, which leaves "
            f"an uncertainty of up to {size} in one direction. Add an observation across it."
        )
        problems.append(network.point_problem(weak, message))
    return problems
