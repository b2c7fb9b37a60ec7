"""What only STAR*NET's project file would say is assumed aloud, or asked."""

import pytest

import neupunkt
from neupunkt.formats.import_context import ImportContext
from neupunkt.formats.reading import read_files
from neupunkt.messages import verbatim
from support.problems import refused, the, values
from support.samples import DEGREE, STARNET, STARNET_HEAD, read, rows


def test_what_was_assumed_stands_in_the_converted_text():
    data = "C A 1 2 ! !\nM A-B-C 10-00-00 5\n"
    text = neupunkt.parse(data).text
    for words in ["units  m dms", "order  north east", "sd     distance 2mm+2ppm", "sd     angle", "scaling apriori"]:
        assert f"\n{words}" in text
    context = ImportContext()
    problems = read_files([(None, data.encode())], context).problems
    assumed = {question.key: question.assumed for question in context.questions.values()}
    assert assumed == {"length_unit": "m", "order": "north-east", "starnet_angles": "at-from-to"}
    assert values(the(problems, "starnet-layout-inferred")) == {"layout": "2D"}
    assert [words.split()[0] for words in values(the(problems, "defaults-outside-file"))["defaults"]] == [
        "angle",
        "distance",
    ]
    comments = " ".join(" ".join(line.lstrip("#") for line in text.splitlines() if line.startswith("#")).split())
    for code in [
        "length-unit-unstated",
        "axis-order-unstated",
        "starnet-angle-order-unstated",
        "starnet-layout-inferred",
    ]:
        assert str(the(problems, code).message) in comments


@pytest.mark.parametrize(
    ("text", "code", "option"),
    [
        ("A A-B-C 10.3\n", "angle-unit-unstated", "--angle-unit gon|deg|packed"),
        (".UNITS DMS\nA A-B-C 10.3\n", "starnet-decimals-under-dms", "--angle-unit deg|packed"),
        (".UNITS Feet\nD A-B 10\n", "foot-unstated", "--foot international|us"),
        ("D A-B 10\n", "starnet-layout-ambiguous", "--starnet-layout 2d|3d"),
    ],
)
def test_what_cannot_be_assumed_is_asked(text, code, option):
    with refused(code, option=verbatim(option)):
        read(text)


def test_an_answer_settles_it():
    assert rows(read("D A-B 10\n", starnet_layout="3d")) == [("slope", "A B", 10)]
    network = read("A A-B-C 10.3\nA A-B-D 20.3\n", angle_unit="packed")
    assert rows(network, DEGREE) == [("angle", "A B C", 10.5), ("angle", "A B D", 20.5)]


def test_options_without_effect_are_named():
    problems = read(STARNET_HEAD + ".INST TS16\n.REL A-B\nD A-B 5\n").problems
    instrument, unused = the(problems, "starnet-instrument-unknown"), the(problems, "starnet-option-unused")
    assert (instrument.line, values(instrument)) == (4, {"instrument": "'TS16'"})
    assert (unused.line, values(unused)) == (5, {"option": ".RELATIVE"})


def test_the_preview_counts_every_kind():
    context = ImportContext()
    read_files([("job.dat", (STARNET + "E Z 5 0.01\nD A-B 400\n.2D\nD A-B 400\n").encode())], context)
    counts = [int(cell.split()[0]) for _, cell in context.previews[0].rows[3:]]
    assert counts == [6, 2, 1, 4, 1, 5, 4, 1, 1, 1, 1]
