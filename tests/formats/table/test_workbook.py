"""Sheets and cells of an .xlsx file."""

import datetime
import io
import zipfile

import pytest

from support.samples import (
    DEGREE,
    read,
    refusal,
    rows,
    said,
    site_workbook,
    workbook,
)


def test_cells_of_a_workbook_are_read_as_they_are_shown():
    angle = (datetime.timedelta(hours=317, minutes=4, seconds=49), "[h]:mm:ss")
    data = workbook(
        Job=[["Title"], [], ["from", "to", "dir", "dist"], [(7, "000"), (1.1, "0.00"), angle, 1.234]], Log=[["rain"]]
    )
    assert rows(read(data), DEGREE) == [("dir", "007 1.10", 317.0802778), ("dist", "007 1.10", 1.234)]
    assert "sheet Log: This sheet is left out" in said(read(data))


@pytest.mark.parametrize(
    ("cell", "words"),
    [((datetime.date(2049, 4, 12), "d-m-yy"), "line 2: The spreadsheet has turned"), ("=1+1", "cell C2")],
)
def test_cells_of_a_workbook_that_hold_no_value(cell, words):
    assert words in refusal(workbook(Job=[["from", "to", "dir [gon]", "dist"], ["A", "B", cell, 5]]))


def repacked(data, change):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return content.getvalue()


def test_a_hidden_sheet_is_left_out_and_named():
    shown = b'name="Observations" sheetId="2" state="visible"'
    network = read(repacked(site_workbook(), lambda _, part: part.replace(shown, shown.replace(b"visible", b"hidden"))))
    assert len(network.observations) == 0 and "sheet Observations: This sheet is left out: it is hidden" in said(
        network
    )


def test_hostile_and_broken_workbooks(monkeypatch):
    data = site_workbook()
    entity = b'<!DOCTYPE a [<!ENTITY b "c">]>'
    assert "entity" in refusal(repacked(data, lambda name, part: entity + part if "sheet1" in name else part))
    assert "damaged" in refusal(data[: len(data) // 2])
    monkeypatch.setattr("neupunkt.model.limits.MAX_WORKBOOK_BYTES", 10**6)
    assert "larger than 1 MB" in refusal(repacked(data, lambda name, part: part + b" " * 10**6 * ("sheet1" in name)))
