"""How a table is shown as it was understood."""

import pytest

from neupunkt.formats.import_context import ImportContext
from neupunkt.formats.table.columns import ANSWERS, AXES, HEADINGS, MEASURED, Column
from neupunkt.formats.table.reader import read_table_text


def test_each_meaning_has_a_heading():
    assert {*ANSWERS, *AXES, *MEASURED} <= set(HEADINGS)


@pytest.mark.parametrize(("answers", "unit"), [({}, "?"), ({"sd_length_unit": "mm"}, "mm")])
def test_a_column_is_headed_by_its_meaning_and_its_unit(answers, unit):
    context = ImportContext(answers)
    read_table_text("von;nach;Schrägstrecke [m];σ\nA;B;10;2\n", ";", context)
    (preview,) = context.previews
    sd = Column(3, "σ", "slope", is_sd=True).heading
    assert preview.headers == [
        f"{HEADINGS['station']}",
        f"{HEADINGS['target']}",
        f"{HEADINGS['slope']} [m]",
        f"{sd} [{unit}]",
    ]
    assert preview.rows[-1] == ["A", "B", "10", "2"]
