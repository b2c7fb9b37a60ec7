"""Every reader survives seeded damage to its samples."""

import pytest

from support import mutation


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
