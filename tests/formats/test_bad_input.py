import pytest

from neupunkt.formats.reading import load
from neupunkt.model.problems import ProblemError
from support import mutation
from support.samples import GAMA, OBSERVATIONS, POINTS, read, refusal, rows

PROJECT = "units m gon\norder east north\npoint Tür -5.5 2 fixed\nstation Tür\n dist 007 10.25\n"


@pytest.mark.parametrize("reader", mutation.SAMPLES)
def test_a_damaged_file_gives_a_network_or_our_own_error(reader):
    originals, outcomes = mutation.SAMPLES[reader](), set()
    for seed in range(60 if reader == "xlsx" else 400):
        try:
            outcomes.add(mutation.is_read(*mutation.case(originals, seed)))
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"\xef\xbb\xbf \r\n", "empty"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0", "picture"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old or password-protected"),
        (b"PK\x03\x04broken", "damaged"),
        (b"\x7fELF\x02\x01\0\0\0\x01\xff", "not a text file"),
        ("Dear colleague,\nhere are the points.\n", "not a kind of file"),
        ('{"format": 1, "points": {}}', "not a kind of file"),
        ("<html><body>Points</body></html>", "not Gama's input"),
        ("<gama-local><network/></gama-local>", "no points"),
        (GAMA[:400], "XML is broken"),
        (
            GAMA.replace("<gama-local>", '<!DOCTYPE x [<!ENTITY a "b">]><gama-local>'),
            "line 2: The XML declares an entity",
        ),
        (GAMA.replace("9 2 16", "9 20 16"), "not positive definite"),
        (GAMA.replace('"234.309"', '"NaN"'), "line 10: Expected a number"),
        (GAMA.replace('stdev="3"', 'stdev="0"'), "above zero"),
        (GAMA.replace("254-05", "254-61"), "61 minutes"),
        (PROJECT + "point Tür 1 2\n", "line 6: Point Tür was given before"),
    ],
)
def test_bad_files(content, words):
    assert words in refusal(content)


def test_files_that_contradict_or_repeat_each_other():
    assert "The first is in file0" in refusal(POINTS, POINTS.replace("1400.000", "1400.010"))
    assert "given twice" in refusal(OBSERVATIONS, OBSERVATIONS)


def test_a_file_past_the_stated_size_is_not_read(tmp_path, monkeypatch):
    monkeypatch.setattr("neupunkt.model.limits.MAX_FILE_BYTES", 10**6)
    (tmp_path / "big").write_bytes(bytes(10**6 + 1))
    with pytest.raises(ProblemError, match="larger than 1 MB"):
        load(str(tmp_path / "big"))


@pytest.mark.parametrize("text", [PROJECT, GAMA.replace('"B"', '"Tür"')], ids=["npt", "gama"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_the_project_text_and_xml_are_as_tolerant_as_tables(text, encoding):
    odd = "\n\n" + text.replace("-5.5", "–5,5").replace(" -3 ", " –3 ").replace("\n", "\r")
    plain, network = read(text), read(odd.encode(encoding))
    assert rows(network) == rows(plain) and network.given == pytest.approx(plain.given, nan_ok=True)
