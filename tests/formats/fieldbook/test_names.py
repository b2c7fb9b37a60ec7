from neupunkt.formats.fieldbook.book import LevelRun, LevelSetup, Position, StaffReading
from support.field_books import book, network_of, setup
from support.problems import the, values


def naming(*names):
    return network_of(book(setup("X", *((name, 1) for name in names))))


def test_every_kind_of_record_takes_the_zeros():
    level = LevelSetup([StaffReading(4, "7", 1.5)], [StaffReading(5, "8", 1.0)], [StaffReading(6, "8", 1.1)])
    field_book = book(
        setup("7", ("8", 1), ("9", 2)),
        level_runs=[LevelRun([level])],
        positions=[Position(2, "8", (1, 2, 3), "shot")],
        unpadded_names={"7": {1, 4}, "8": {2, 5, 6}, "9": {3}},
    )
    other = naming("007", "08")
    network = network_of(field_book, other)
    assert sorted(network.names) == ["007", "08", "9"]
    note = the(network.problems, "leading-zeros-restored")
    assert (note.line, note.severity, values(note)) == (1, "note", {"count": 5, "format": "Notebook"})
    assert field_book.setups[0].station == "7" and not field_book.remarks


def test_a_name_stays_if_the_other_files_spell_it_in_two_ways():
    field_book = book(setup("7", ("8", 1)), unpadded_names={"7": {1}, "8": {2}})
    network = network_of(field_book, naming("07", "007", "8", "08"))
    assert network.names == ["7", "8"] and not network.problems


def test_a_format_that_keeps_its_zeros_is_believed():
    network = network_of(book(setup("7", ("8", 1))), naming("007"))
    assert network.names == ["7", "8"] and not network.problems
