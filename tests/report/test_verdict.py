"""The verdict. It is the one text whose words the tests hold fixed, since lessons quote it."""

import pytest

from neupunkt.report.summary import verdict
from support.small_projects import POLAR, TRILATERATION
from support.surveys import solved

VERDICTS = [
    (TRILATERATION, "passed", "Passed: σ₀ ratio "),
    (TRILATERATION.replace("2mm", "200mm"), "passed", "Fits better than stated: σ₀ ratio "),
    (TRILATERATION.replace("2mm", "0.1mm"), "failed", "Test failed: σ₀ ratio "),
    (TRILATERATION + "dist A 60\n", "failed", "Gross error: σ₀ ratio "),
    (TRILATERATION + "station A\ndist Lost 5\n", "failed", "Incomplete: σ₀ ratio "),
    (TRILATERATION + "tolerance 0.5mm\n", "failed", "Over tolerance: σ₀ ratio "),
    (POLAR, "unchecked", "Unchecked: no redundancy, worst point P "),
    (POLAR + "dist P ?\n", "unchecked", "Planned: precision from the stated errors, worst point P "),
]


@pytest.mark.parametrize(
    ("text", "status", "opening"), VERDICTS, ids=[opening.split(":")[0] for *_, opening in VERDICTS]
)
def test_the_outcome_comes_first_and_then_that_the_network_is_free(text, status, opening):
    result = solved(text)
    plain, free = verdict(result), verdict(result, free=True)
    assert plain.status == free.status == status and plain.text.startswith(opening)
    assert free.text == plain.text.replace(": ", ": free network, ", 1)


def test_faults_are_counted():
    assert verdict(solved(TRILATERATION + "station A\ndist Lost 5\n")).text.endswith(", 1 observation left out")
    assert verdict(solved(TRILATERATION + "station A\ndist Lost 5\ndist Gone 6\n")).text.endswith(
        ", 2 observations left out"
    )


def test_a_number_as_a_name_is_kept_apart_from_the_size():
    assert "worst point 7 with " in verdict(solved(POLAR.replace("P", "7"))).text
