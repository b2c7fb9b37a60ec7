"""Surveys with azimuth marks, trigonometric levelling and plumb sights."""

from support.surveys import Survey

TRAVERSE = {"A": (0, 0, 100), "T1": (180, 130, 104), "T2": (400, 40, 97), "B": (610, 140, 108)}
MARKS = {"M": (-3000, 2800, 160), "N": (5000, 1700, 190)}
LINE = {"BM": (0, 0, 50), "S1": (40, 9, 52), "TP1": (80, 30, 55), "S2": (75, 80, 58), "TP2": (40, 110, 61)}
LINE |= {"S3": (5, 60, 54), "END": (-60, 90, 49)}
LEAP_FROG = ("S1", "BM", "TP1"), ("S2", "TP1", "TP2")
LOOP = (*LEAP_FROG, ("S3", "TP2", "BM"))


def traverse(seed=0, fixed="AB", axes=2):
    survey = Survey({name: at[:axes] for name, at in (TRAVERSE | MARKS).items()}, fixed, seed, noise=0.5)
    survey.polar("T1", ["A", "T2"]).polar("T2", ["T1", "B"])
    return survey


def by_angles(survey):
    return survey.azimuth("A", "M").angle("A", "M", "T1").azimuth("B", "N").angle("B", "T2", "N")


def by_sets(survey):
    return survey.azimuth("A", "M").directions("A", ["M", "T1"]).azimuth("B", "N").directions("B", ["T2", "N"])


def by_reverse_azimuths(survey):
    return survey.azimuth("M", "A").directions("A", ["M", "T1"]).azimuth("N", "B").angle("B", "N", "T2")


def from_several_setups(survey):
    by_sets(survey).stations["A"].append("station A")
    survey.zeros["A"] += 123.4
    return survey.directions("A", ["T1", "M"]).azimuth("A", "M")


def from_mark_to_mark(survey):
    return survey.azimuth("A", "M").angle("A", "M", "N").angle("A", "N", "T1")


def at_a_new_point(survey):
    return survey.azimuth("T1", "M").directions("T1", ["M"]).azimuth("T2", "N").angle("T2", "N", "B")


def levelling(*runs, kinds=("slope", "zenith"), seed=1):
    survey = Survey(LINE, seed=seed, noise=0.5)
    for station, *targets in runs:
        survey.spatial(station, targets, kinds)
        if "slope" not in kinds:
            survey.distances(station, targets)
    return survey


def shafts(with_directions):
    true = {"A": (0, 0, 100), "B": (300, 40, 101), "S": (90, 60, 100), "T": (210, 110, 102)}
    true |= {"s": (90, 60, 20), "u": (140, 30, 21), "v": (190, 50, 19), "t": (210, 110, 18)}
    survey = Survey(true, "AB", 3)
    survey.directions("A", "BST").spatial("A", "ST").directions("B", "AST").spatial("B", "ST")
    survey.directions("u", "sv").spatial("u", "sv").directions("v", "ut").spatial("v", "ut")
    for top, foot in ("Ss", "Tt"):
        survey.spatial(top, foot, ["slope"]).stations[top].append(f"zenith {foot} 200 hi 1.5 ht 1.3")
        if with_directions:
            survey.directions(top, "A").stations[top].append(f"dir {foot} 12.3")
            survey.directions(foot, "u" if foot == "s" else "v").stations[foot].append(f"dir {top} 345.6")
    return survey
